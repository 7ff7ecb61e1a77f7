package org.qpblu.start;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Iterate;
import org.qpblu.activeset.Supervisor;
import org.qpblu.arrays.Dense;
import org.qpblu.kkt.Effort;
import org.qpblu.kkt.Series;
import org.qpblu.prepare.Model;

/**
 * Proposes the working set that an interior method points to. The method stops as soon as that set has settled, and
 * can go on if the proposal turns out to be poor.
 */
public final class InteriorCrash implements AutoCloseable {
    /** The errors at which the method stops if only a few constraints are undecided, and in any case. */
    private static final double ROUGH = 1e-3;

    private static final int FEW = 2;
    private static final double FINE = 1e-9;
    private static final double FINEST = 1e-15;

    /** Once y is this much larger than x it may be a proof of infeasibility, and at last it can be nothing else. */
    private static final double DIVERGING = 1e4;

    private static final double HOPELESS = 1e40;

    /** So many steps without halving the error are a stall; fewer once the error is small. */
    private static final int PATIENCE = 50;

    private static final int LATE_PATIENCE = 4;
    private static final int MOST_STALLS = 2;
    private static final int MOST_ITERATIONS = 300;

    private static final int MOST_LOCAL_ITERATIONS = 80;

    /** Without convexity, an iterate this many times larger than the first is taken to be following a ray. */
    private static final double RUNAWAY = 1e4;

    private final Model model;
    private final Supervisor supervisor;
    private final Presolve presolve;
    private final Reduced problem;
    private final Series series;
    private final NewtonSystem system;
    private final InteriorMethod method;
    private final double[] best;
    private final byte[] bestSegment;
    private final Effort effort;
    private @Nullable FarkasEstimate farkas;
    private double bestError = Double.POSITIVE_INFINITY;
    private int iterations;
    private int stalls;
    private boolean exhausted;
    private boolean infeasible;

    /** A crash for the model as it is now, less the updates of its H. */
    public InteriorCrash(Model model, boolean simplify, Series series, Effort effort, Supervisor supervisor) {
        this.model = model;
        this.supervisor = supervisor;
        this.series = series;
        this.effort = effort;
        presolve = new Presolve(model, simplify);
        problem = new Reduced(model, presolve);
        system = new NewtonSystem(problem, series, effort);
        method = new InteriorMethod(problem, system);
        best = new double[problem.size];
        bestSegment = new byte[problem.size];
    }

    /**
     * Runs the method for an H that may be indefinite, and returns whether that has given a proposal. On the way down
     * from a saddle the error need not fall, so the last iterate is taken, if it is nearly feasible.
     */
    public boolean approachLocally() {
        system.allowIndefinite();
        if (problem.size == 0 || !method.start()) {
            return false;
        }
        double far = RUNAWAY * (1 + Dense.largest(method.u, 0, problem.n));
        for (int step = 0; step < MOST_LOCAL_ITERATIONS && supervisor.allows(Supervisor.Stage.INTERIOR); step++) {
            if (!method.iterate() || Dense.largest(method.u, 0, problem.n) > far) {
                return false;
            }
            if (method.error() < FINE || (method.error() < ROUGH && method.undecided() <= FEW)) {
                break;
            }
        }
        System.arraycopy(method.u, 0, best, 0, best.length);
        method.classify(bestSegment);
        return method.primalResidual() < ROUGH;
    }

    /** Runs the method, or takes it further, and returns whether that has given a better proposal. */
    public boolean improve() {
        double before = bestError;
        if (problem.size == 0) {
            bestError = 0;
            return before > 0;
        }
        exhausted |= iterations == 0 && !method.start();
        double rough = Math.min(ROUGH, before / 100);
        double fine = Math.min(FINE, before / 1000);
        double mark = bestError;
        int idle = 0;
        while (!exhausted && supervisor.allows(Supervisor.Stage.INTERIOR)) {
            exhausted = !method.iterate();
            if (exhausted) {
                break;
            }
            if (method.balance() > DIVERGING && provesInfeasible()) {
                infeasible = true;
                exhausted = true;
            }
            double error = method.error();
            if (error < bestError) {
                bestError = error;
                System.arraycopy(method.u, 0, best, 0, best.length);
                method.classify(bestSegment);
            }
            idle = error < mark / 2 ? 0 : idle + 1;
            mark = idle == 0 ? error : mark;
            exhausted |= ++iterations >= MOST_ITERATIONS || error < FINEST || method.balance() > HOPELESS;
            if (idle >= (bestError < FINE * 10 ? LATE_PATIENCE : PATIENCE)) {
                exhausted |= idle >= PATIENCE || ++stalls > MOST_STALLS;
                break;
            }
            if (error < fine || (error < rough && method.undecided() <= FEW)) {
                break;
            }
        }
        return bestError < before;
    }

    private boolean provesInfeasible() {
        if (farkas == null) {
            farkas = new FarkasEstimate(problem, series, effort);
        }
        if (!farkas.isFoundIn(method.u)) {
            return false;
        }
        double[] u = new double[model.size];
        for (int k = model.n; k < model.size; k++) {
            u[k] = problem.position[k] < 0 ? 0 : farkas.v[problem.position[k]];
        }
        presolve.restoreCertificate(u);
        return supervisor.provesInfeasible(k -> -u[k]);
    }

    /** Whether the supervisor has accepted the method's multipliers as a proof of infeasibility. */
    public boolean hasProvenInfeasibility() {
        return infeasible;
    }

    /** Whether {@link #improve} can do no more. */
    public boolean isExhausted() {
        return exhausted || problem.size == 0;
    }

    /** Places every constraint as the best iterate so far suggests. */
    public void propose(Iterate point) {
        double[] u = new double[model.size];
        byte[] segment = new byte[model.size];
        for (int k = 0; k < model.size; k++) {
            int at = problem.position[k];
            if (at >= 0) {
                segment[k] = bestSegment[at];
                u[k] = k < model.n || segment[k] != Iterate.INSIDE ? best[at] : 0;
            }
        }
        presolve.restore(u, segment);
        for (int k = 0; k < model.size; k++) {
            point.values()[k] = k < model.n ? u[k] : 0;
            point.multipliers()[k] = k < model.n ? 0 : -u[k];
            if (Math.abs(u[k]) > (1 - 1e-6) * model.weight[k]) {
                point.place(k, u[k] < 0 ? Iterate.BELOW : Iterate.ABOVE, false);
            } else {
                point.place(k, segment[k], segment[k] != Iterate.INSIDE);
            }
        }
    }

    /** The x of the current iterate, in a new array. */
    public double[] x() {
        double[] x = new double[model.n];
        Arrays.setAll(x, j -> problem.position[j] < 0 ? presolve.lower[j] : method.u[problem.position[j]]);
        return x;
    }

    /** The relative violation of the constraints by the current iterate. */
    public double primalResidual() {
        return method.primalResidual();
    }

    /** The relative dual residual of the current iterate. */
    public double dualResidual() {
        return method.dualResidual();
    }

    @Override
    public void close() {
        series.close();
    }
}
