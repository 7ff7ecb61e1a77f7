package org.qpblu.sqp;

import java.util.Random;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qpblu.sqp.NonlinearProgress.Phase;

/** Feasibility restoration: minimizes the sum of the squared violations within the bounds on x. */
final class Restoration {
    /**
     * While steps cut the violation by this factor, the model leaves out the curvature of the rows (Fletcher and Xu).
     */
    private static final double FAST = 0.8;

    /** A stationary point may be a saddle. To find out, each variable is moved by up to this share of its size. */
    private static final double NUDGE = 1e-3;

    /** A fall of the violation by a smaller share is no progress. */
    private static final double NEGLIGIBLE = 1e-6;

    private static final int PATIENCE = 30;

    private final ScaledProgram program;
    private final HessianModel hessians;
    private final Monitor monitor;
    private final PenaltyDescent descent;

    Restoration(ScaledProgram program, HessianModel hessians, Subproblem subproblem, Monitor monitor) {
        this.program = program;
        this.hessians = hessians;
        this.monitor = monitor;
        descent = new PenaltyDescent(program, hessians, subproblem, monitor);
    }

    /** Returns the first point that is good enough, or else the one of least violation. */
    Linearization run(Linearization start, Predicate<Point> isEnough) {
        Random random = new Random(0);
        Linearization least = descend(start, isEnough);
        while (!isEnough.test(least.point()) && !monitor.isFeasible(least) && !monitor.mustStop()) {
            Linearization nudged = nudge(least, random);
            Linearization other = nudged == null ? least : descend(nudged, isEnough);
            if (!(norm(other) < (1 - NUDGE) * norm(least))) {
                break;
            }
            least = other;
        }
        return least;
    }

    private Linearization descend(Linearization start, Predicate<Point> isEnough) {
        double[] none = new double[program.m];
        Stagnation stagnation = new Stagnation(PATIENCE, NEGLIGIBLE);
        Linearization at = start;
        double before = Double.POSITIVE_INFINITY;
        while (!isEnough.test(at.point()) && at.h() > Trial.violationNoise(at) && !monitor.mustStop()) {
            double norm = norm(at);
            if (stagnation.after(norm) || (norm > (1 - NEGLIGIBLE) * before && monitor.isLeastViolation(at))) {
                break;
            }
            // With this delta the multipliers have length 1, however small the violation is.
            double[] y = Vectors.times(1 / norm, program.rowBounds().shortfall(at.c()));
            Curvature curvature = hessians.at(at, 0, norm < FAST * before ? none : y);
            Iterate next = descent.step(new Model(at, 0, curvature, norm, none, y));
            if (next == null) {
                break;
            }
            before = norm;
            at = next.at();
            monitor.step(Phase.RESTORATION, new Iterate(at, none));
        }
        return at;
    }

    private double norm(Linearization at) {
        double[] shortfall = program.rowBounds().shortfall(at.c());
        return Math.sqrt(Vectors.dot(shortfall, shortfall));
    }

    private @Nullable Linearization nudge(Linearization at, Random random) {
        double[] d = new double[program.n];
        for (int j = 0; j < d.length; j++) {
            double x = at.x()[j];
            d[j] = NUDGE * TrustRegion.size(x) * (2 * random.nextDouble() - 1);
            d[j] = program.bounds().nearest(j, x + d[j]) == x ? -d[j] : d[j];
        }
        try {
            return new Trial(program, at, d).linearization();
        } catch (EvaluationException outsideTheDomain) {
            return null;
        }
    }
}
