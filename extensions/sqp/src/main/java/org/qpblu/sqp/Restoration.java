package org.qpblu.sqp;

import java.util.Random;
import java.util.function.Predicate;
import org.qpblu.sqp.NonlinearProgress.Phase;

/** Feasibility restoration: minimizes the sum of the squared violations within the bounds on x. */
final class Restoration {
    /**
     * While steps cut the violation to this share, the model leaves out the curvature of the rows (Fletcher and Xu).
     */
    private static final double FAST = 0.8;

    /** A stationary point may be a saddle. To find out, each variable is moved by up to this share of its size. */
    private static final double NUDGE = 1e-3;

    /** A fall of the violation by a smaller share, in so many steps, is no progress. */
    private static final double NEGLIGIBLE = 1e-3;

    private static final int PATIENCE = 50;

    private final ScaledProgram program;
    private final HessianModel hessians;
    private final Monitor monitor;
    private final PenaltyDescent descent;
    private final double[] none;

    Restoration(ScaledProgram program, HessianModel hessians, Subproblem subproblem, Monitor monitor) {
        this.program = program;
        this.hessians = hessians;
        this.monitor = monitor;
        descent = new PenaltyDescent(program, subproblem, monitor);
        none = new double[program.m];
    }

    /** Returns the first point that is good enough, or else the one of least violation. */
    Linearization run(Linearization start, Predicate<Linearization> isEnough) {
        Random random = new Random(0);
        Linearization least = descend(start, isEnough);
        while (!isEnough.test(least) && !monitor.isFeasible(least) && !monitor.mustStop()) {
            Linearization other;
            try {
                other = descend(nudged(least, random), isEnough);
            } catch (EvaluationException outsideTheDomain) {
                break;
            }
            if (!(norm(other) < (1 - NEGLIGIBLE) * norm(least))) {
                break;
            }
            least = other;
        }
        return least;
    }

    private Linearization descend(Linearization start, Predicate<Linearization> isEnough) {
        Stagnation stagnation = new Stagnation(PATIENCE, NEGLIGIBLE);
        Model model = model(start, Double.POSITIVE_INFINITY);
        while (!isEnough.test(model.at()) && model.at().h() > model.at().violationNoise()) {
            double before = norm(model.at());
            Model next = descent.step(model, reached -> model(reached.at(), before));
            if (next == null) {
                break;
            }
            model = next;
            monitor.step(Phase.RESTORATION, new Iterate(model.at(), none));
            double norm = norm(model.at());
            stagnation.add(norm);
            if (stagnation.hasSetIn() || (norm > (1 - NEGLIGIBLE) * before && monitor.isLeastViolation(model.at()))) {
                break;
            }
        }
        return model.at();
    }

    /** With the norm of the violations as delta, the multipliers have length 1 however small that is. */
    private Model model(Linearization at, double normBefore) {
        double norm = Math.max(Double.MIN_NORMAL, norm(at));
        double[] y = Vectors.times(1 / norm, program.rowBounds().shortfall(at.c()));
        Curvature curvature = hessians.at(at, 0, norm < FAST * normBefore ? none : y);
        return new Model(at, 0, curvature, norm, none, y);
    }

    private double norm(Linearization at) {
        double[] shortfall = program.rowBounds().shortfall(at.c());
        return Math.sqrt(Vectors.dot(shortfall, shortfall));
    }

    private Linearization nudged(Linearization at, Random random) {
        double[] d = new double[program.n];
        for (int j = 0; j < d.length; j++) {
            double x = at.x()[j];
            d[j] = NUDGE * TrustRegion.size(x) * (2 * random.nextDouble() - 1);
            d[j] = program.bounds().nearest(j, x + d[j]) == x ? -d[j] : d[j];
        }
        return new Trial(program, at, d).linearization();
    }
}
