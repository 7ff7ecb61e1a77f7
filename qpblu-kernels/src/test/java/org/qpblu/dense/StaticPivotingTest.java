package org.qpblu.dense;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class StaticPivotingTest {
    private final StaticPivoting pivoting = new StaticPivoting();

    @Test
    void theRoundingErrorOfADependentRowCountsAsItsNegativePivot() {
        pivoting.reset(1, false);
        assertTrue(pivoting.safe(1, 3e-15, 1) < -1e-12);
        assertEquals(1, pivoting.negatives());
    }

    @Test
    void aClearPivotOfTheOtherSignTellsTheInertia() {
        pivoting.reset(1, false);
        assertEquals(1e-12, pivoting.safe(1, 1e-12, 1));
        assertEquals(0, pivoting.negatives());
        assertEquals(-3e-15, pivoting.safe(0, -3e-15, 1));
        assertEquals(1, pivoting.negatives());
    }
}
