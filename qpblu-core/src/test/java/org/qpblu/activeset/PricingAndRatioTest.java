package org.qpblu.activeset;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class PricingAndRatioTest {
    /** The values of variables in [0, 1], all of them free but the last. */
    private static RangedVector values(double... entries) {
        boolean[] free = new boolean[entries.length];
        Arrays.fill(free, 0, entries.length - 1, true);
        RangedVector vector = new RangedVector(true, free, entries.length);
        System.arraycopy(entries, 0, vector.value, 0, entries.length);
        Arrays.fill(vector.hi, 1);
        return vector;
    }

    private static RangedVector moving(RangedVector vector, double... rates) {
        vector.clearRates();
        for (int k = 0; k < rates.length; k++) {
            vector.addRate(k, rates[k]);
        }
        return vector;
    }

    @Test
    void pricingTakesTheLargestViolationForItsWeight() {
        RangedVector vector = values(-0.5, 3, 1 + 1e-12, 9);
        Pricing pricing = new Pricing(4);
        assertEquals(2, pricing.rebuild(vector));
        pricing.resetWeights(vector);
        assertEquals(1, pricing.choose(vector));
        pricing.discourage(1, 17);
        assertEquals(0, pricing.choose(vector));
    }

    @Test
    void pricingFollowsTheViolationsThatAStepMakesAndEnds() {
        RangedVector vector = values(-0.5, 0.9, 0);
        Pricing pricing = new Pricing(3);
        pricing.rebuild(vector);
        pricing.resetWeights(vector);
        pricing.advance(moving(vector, 1, 1), 0.5, 1);
        assertEquals(1, pricing.choose(vector));
        pricing.advance(moving(vector, 0, -1), 0.5, 1);
        assertEquals(-1, pricing.choose(vector));
    }

    @Test
    void theFirstBoundBlocksUnlessTheStepIsShorter() {
        RangedVector vector = moving(values(0.5, 0.5, 0), 1, -2);
        RatioTest test = new RatioTest(3);
        assertTrue(test.run(vector, 1, 0));
        assertEquals(1, test.blocker());
        assertEquals(0.25, test.step());
        assertFalse(test.run(vector, 0.2, 0));
    }

    @Test
    void aLargePivotIsWorthAViolationWithinTheTolerance() {
        RatioTest test = new RatioTest(3);
        assertTrue(test.run(moving(values(1e-11, 0.5, 0), -1e-10, -1), 1, 0));
        assertEquals(1, test.blocker());
    }

    @Test
    void aDegenerateStepIsPositiveAndARateBelowTheFloorBlocksNothing() {
        RangedVector vector = moving(values(0, 0), -1e-3);
        RatioTest test = new RatioTest(2);
        assertTrue(test.run(vector, 1, 0));
        assertTrue(test.isDegenerate() && test.step() > 0 && test.step() * 1e-3 < vector.tolerance(0));
        assertFalse(test.run(vector, 1, 1e-2));
    }
}
