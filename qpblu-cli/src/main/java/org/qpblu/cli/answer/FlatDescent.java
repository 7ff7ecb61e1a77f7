package org.qpblu.cli.answer;

import java.util.Arrays;

/**
 * What the objective may gain along directions without curvature. A slope that is within the tolerance of its terms is
 * harmless where curvature soon ends it, but on a flat face it may go on for ever.
 */
final class FlatDescent {
    private final Equations equations;
    private final Residuals point;

    FlatDescent(Equations equations, Residuals point) {
        this.equations = equations;
        this.point = point;
    }

    /** Whether the point can move downhill along a flat direction that keeps its working set. */
    boolean exists() {
        return new Refinement(equations, point, Refinement.Rank.OF_EXACT_DATA)
                .flatDirections()
                .anyMatch(this::descends);
    }

    /** The most that the residual r_j can gain: itself times the room that the bounds leave x_j to move against it. */
    double mostGain(int j) {
        int bounds = equations.order - equations.n + j;
        double residual = point.overLower()[j];
        return Math.abs(residual * (residual > 0 ? point.overLower() : point.overUpper())[bounds]);
    }

    private boolean descends(double[] direction) {
        Sums rates = equations.times(Arrays.copyOf(direction, equations.order));
        double slope = 0;
        double terms = 0;
        for (int j = 0; j < equations.n; j++) {
            if (rates.share(j) > Sums.VANISHED) {
                return false;
            }
            // The direction keeps the held constraints, so the residual has the same slope as the gradient.
            slope += point.overLower()[j] * direction[j];
            terms += point.terms()[j] * Math.abs(direction[j]);
        }
        for (int e = equations.n; e < equations.order; e++) {
            double room = slope * rates.value(e) > 0 ? point.overLower()[e] : -point.overUpper()[e];
            if (rates.share(e) > Sums.VANISHED && room <= Sums.UNCLEAR * point.terms()[e]) {
                return false;
            }
        }
        return Math.abs(slope) > Sums.VANISHED * terms;
    }
}
