package org.qpblu.examples.nmpc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.Status;

class SwingUpTest {
    @ParameterizedTest
    @ValueSource(ints = {30, 40})
    void thePoleIsBroughtUprightAndTheCartBackOntoItsTrack(int horizon) {
        List<SwingUp.Step> log = SwingUp.simulate(horizon, 160);
        assertEquals(160, log.size());
        assertEquals(Math.PI, log.get(0).angle());
        // No force can meet a hard limit one sample after the start.
        assertTrue(log.get(1).position() > Controller.TRACK);
        assertTrue(log.stream().anyMatch(step -> step.status() == Status.LOCAL_OPTIMUM));
        for (SwingUp.Step step : log) {
            assertTrue(step.status().isOptimum() && Math.abs(step.force()) <= Controller.MOST_FORCE, step.toString());
        }
        for (SwingUp.Step step : log.subList(130, 160)) {
            assertEquals(0, step.angle(), 0.02);
            assertEquals(0, step.position(), 0.1);
        }
    }

    @Test
    void theDerivativesAgreeWithDifferences() {
        double[] stage = {0.3, 2, -1, 3, 7};
        double h = 1e-5;
        Jet[] exact = CartPole.advance(stage, 0);
        for (int i = 0; i < CartPole.STAGE; i++) {
            double[] moved = stage.clone();
            moved[i] = stage[i] + h;
            Jet[] ahead = CartPole.advance(moved, 0);
            moved[i] = stage[i] - h;
            Jet[] behind = CartPole.advance(moved, 0);
            for (int s = 0; s < CartPole.STATES; s++) {
                assertEquals((ahead[s].value() - behind[s].value()) / (2 * h), exact[s].gradient(i), 1e-8);
                for (int j = 0; j <= i; j++) {
                    assertEquals(
                            (ahead[s].gradient(j) - behind[s].gradient(j)) / (2 * h), exact[s].hessian(i, j), 1e-8);
                }
            }
        }
    }
}
