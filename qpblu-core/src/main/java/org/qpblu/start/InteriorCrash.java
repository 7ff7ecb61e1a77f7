package org.qpblu.start;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Supervisor;
import org.qpblu.activeset.WorkingState;
import org.qpblu.arrays.Dense;
import org.qpblu.control.Stage;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Segment;
import org.qpblu.factor.NewtonFactorizer;
import org.qpblu.interior.FarkasEstimate;
import org.qpblu.interior.InteriorMethod;
import org.qpblu.interior.InteriorProblem;
import org.qpblu.interior.NewtonSystem;
import org.qpblu.interior.Presolve;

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

    private final ScaledQp qp;
    private final Supervisor supervisor;
    private final Presolve presolve;
    private final InteriorProblem problem;
    private final NewtonFactorizer factorizer;
    private final NewtonSystem system;
    private final InteriorMethod method;
    private final double[] best;
    private final byte[] bestSegment;
    private final WorkCounter counter;
    private @Nullable FarkasEstimate farkas;
    private double bestError = Double.POSITIVE_INFINITY;
    private int iterations;
    private int stalls;
    private boolean exhausted;
    private boolean infeasible;

    /** A crash for the scaled problem as it is now, less the updates of its H. */
    public InteriorCrash(
            ScaledQp qp, boolean simplify, NewtonFactorizer factorizer, WorkCounter counter, Supervisor supervisor) {
        this.qp = qp;
        this.supervisor = supervisor;
        this.factorizer = factorizer;
        this.counter = counter;
        presolve = new Presolve(qp, simplify);
        problem = new InteriorProblem(qp, presolve);
        system = new NewtonSystem(problem, factorizer, counter);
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
        for (int step = 0; step < MOST_LOCAL_ITERATIONS && supervisor.allows(Stage.INTERIOR); step++) {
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
        while (!exhausted && supervisor.allows(Stage.INTERIOR)) {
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
            farkas = new FarkasEstimate(problem, factorizer, counter);
        }
        if (!farkas.isFoundIn(method.u)) {
            return false;
        }
        double[] u = new double[qp.size];
        for (int k = qp.n; k < qp.size; k++) {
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
    public void propose(WorkingState point) {
        double[] u = new double[qp.size];
        byte[] segment = new byte[qp.size];
        for (int k = 0; k < qp.size; k++) {
            int at = problem.position[k];
            if (at >= 0) {
                segment[k] = bestSegment[at];
                u[k] = k < qp.n || segment[k] != Segment.INSIDE ? best[at] : 0;
            }
        }
        presolve.restore(u, segment);
        for (int k = 0; k < qp.size; k++) {
            point.values()[k] = k < qp.n ? u[k] : 0;
            point.multipliers()[k] = k < qp.n ? 0 : -u[k];
            if (Math.abs(u[k]) > (1 - 1e-6) * qp.weight[k]) {
                point.place(k, u[k] < 0 ? Segment.BELOW : Segment.ABOVE, false);
            } else {
                point.place(k, segment[k], segment[k] != Segment.INSIDE);
            }
        }
    }

    /** The x of the current iterate, in a new array. */
    public double[] x() {
        double[] x = new double[qp.n];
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
        factorizer.close();
    }
}
