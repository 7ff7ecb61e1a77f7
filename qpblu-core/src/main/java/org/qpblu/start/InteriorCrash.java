package org.qpblu.start;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Supervisor;
import org.qpblu.activeset.WorkingState;
import org.qpblu.arrays.Dense;
import org.qpblu.control.Backoff;
import org.qpblu.control.Stage;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.ScaledQp;
import org.qpblu.factor.NewtonFactorizer;
import org.qpblu.interior.FarkasEstimate;
import org.qpblu.interior.InteriorMethod;
import org.qpblu.interior.InteriorProblem;
import org.qpblu.interior.Presolve;

/**
 * Proposes the working set that an interior method points to. The method stops as soon as that set hardly changes, and
 * can go on if the proposal turns out to be poor. With the built-in kernel, sweeps on the same
 * pattern try to <em>settle</em> the proposal, that is to make it an exact solution.
 *
 * <p>The analysis and the workspace last from solve to solve.
 */
public final class InteriorCrash implements AutoCloseable {
    /** The errors at which the method stops if only a few constraints are undecided, and in any case. */
    private static final double ROUGH = 1e-3;

    private static final int FEW = 2;
    private static final int FEW_FOR_SWEEPS = 10;
    private static final double FINE = 1e-9;
    private static final double FINEST = 1e-15;

    /** Once y is this much larger than x it may be a proof of infeasibility, and at last it can be nothing else. */
    private static final double DIVERGING = 1e4;

    private static final double HOPELESS = 1e40;

    /** So many steps without halving the error are a stall; fewer without convexity, or once the error is small. */
    private static final int PATIENCE = 50;

    private static final int LOCAL_PATIENCE = 15;
    private static final int LATE_PATIENCE = 4;
    private static final int MOST_STALLS = 2;
    private static final int MOST_ITERATIONS = 300;

    /** Without convexity, an iterate this many times larger than the first is taken to be following a ray. */
    private static final double RUNAWAY = 1e4;

    /** A proposal with this share of all constraints out of range needs the interior method, and not sweeps. */
    private static final double FAR_OFF = 0.2;

    /** Without convexity, an error that grows so much shows a saddle whose curvature is too faint to be clear. */
    private static final double ESCAPE = 100;

    private static final int LONGEST_PAUSE = 3;

    /** If a warm start was right but for so many constraints, the next one is worth its sweeps. */
    private static final int NEAR = 8;

    private final ScaledQp qp;
    private final Supervisor supervisor;
    private final BooleanSupplier maySweep;
    private final Presolve presolve;
    private final NewtonFactorizer factorizer;
    private final WorkCounter counter;
    private final Backoff firstSweeps = new Backoff(LONGEST_PAUSE);
    private @Nullable InteriorSpace space;
    private @Nullable FarkasEstimate farkas;
    private double bestError;
    private double far;
    private int iterations;
    private int stalls;
    private boolean builtIn;
    private boolean convex;
    private boolean warm;
    private boolean proposed;
    private boolean sweeping;
    private boolean settled;
    private boolean exacting;
    private boolean stalled;
    private boolean exhausted;
    private boolean infeasible;

    /** A crash for the scaled problem, less the updates of its H. */
    public InteriorCrash(ScaledQp qp, NewtonFactorizer factorizer, WorkCounter counter, Supervisor supervisor) {
        this.qp = qp;
        this.supervisor = supervisor;
        this.factorizer = factorizer;
        this.counter = counter;
        presolve = new Presolve(qp);
        maySweep = () -> supervisor.allows(Stage.SWEEP);
    }

    /**
     * Takes the scaled problem as it is now.
     *
     * @param isBuiltIn whether the kernel is the solver's own choice
     * @param isWarm whether {@link #startFrom} follows
     */
    public void load(boolean simplify, boolean isConvex, boolean isBuiltIn, boolean isWarm) {
        presolve.run(simplify, isWarm && space != null);
        InteriorSpace last = space;
        InteriorProblem problem =
                last != null && last.problem.fits(qp, presolve) ? last.problem : new InteriorProblem(qp, presolve);
        problem.load(qp, presolve, isConvex);
        if (last == null || problem != last.problem || !last.method.fits()) {
            space = new InteriorSpace(qp, presolve, problem, factorizer, counter);
        }
        space().system.reset();
        factorizer.beginSeries(isConvex && isBuiltIn);
        builtIn = isBuiltIn;
        space().forgetSweeps();
        if (!isWarm) {
            space().sweeps.reset();
            exacting = false;
        }
        convex = isConvex;
        farkas = null;
        bestError = Double.POSITIVE_INFINITY;
        iterations = 0;
        stalls = 0;
        warm = isWarm;
        proposed = false;
        sweeping = false;
        settled = false;
        exhausted = false;
        infeasible = false;
    }

    private InteriorSpace space() {
        return Objects.requireNonNull(space);
    }

    /** Takes the state from which a warm start sets out. */
    public void startFrom(WorkingState point) {
        space().take(point);
    }

    /**
     * Sweeps from the warm start itself, unless that has lately been in vain. Returns the fewest violations that it
     * has met with, or a huge number.
     */
    public int sweep() {
        if (space().problem.size == 0 || !firstSweeps.allows()) {
            return Integer.MAX_VALUE;
        }
        firstSweeps.note(settle());
        return space().sweeps.fewestViolations();
    }

    /** What one factorization is expected to cost. */
    public double factorWork() {
        return space().system.forecast();
    }

    /** Runs the method, or takes it further, and returns whether that has given a better proposal. */
    public boolean improve() {
        settled &= !proposed;
        proposed = true;
        if (space().problem.size == 0) {
            boolean first = bestError > 0;
            bestError = 0;
            return first;
        }
        boolean improved = settled;
        while (!settled && iterate()) {
            improved = true;
            if (infeasible || !maySettle() || supervisor.mustStop() || settle() || stalled || bestError < FINE) {
                break;
            }
        }
        if (warm && improved && space().changes() <= NEAR) {
            firstSweeps.reset();
        }
        return improved;
    }

    /** Iterative solves cannot cope with the huge diagonal entries of a sweep. */
    private boolean maySettle() {
        return !convex || warm || (builtIn && qp.isPlain() && !factorizer.isIterating());
    }

    private boolean settle() {
        InteriorSpace at = space();
        if (!at.startSweeps()) {
            return false;
        }
        sweeping = true;
        settled = at.sweeps.run(maySweep, (int) (FAR_OFF * at.problem.size) + FEW_FOR_SWEEPS, iterations > 0);
        sweeping = false;
        if (settled) {
            at.takeSweeps();
        }
        return settled;
    }

    /** Iterates until the working set is clearer than it was, and returns whether there is a better iterate. */
    private boolean iterate() {
        InteriorMethod method = space().method;
        exhausted |= iterations == 0 && !start();
        double rough = Math.min(ROUGH, bestError / 100);
        double fine = Math.min(FINE, bestError / 1000);
        int few = maySettle() ? FEW_FOR_SWEEPS : FEW;
        double mark = bestError;
        boolean improved = false;
        stalled = false;
        for (int idle = 0; !exhausted && !stalled && supervisor.allows(Stage.INTERIOR); ) {
            if (!method.iterate() || Dense.largest(method.u, 0, convex ? 0 : space().problem.n) > far) {
                exhausted = true;
                improved &= convex;
                break;
            }
            infeasible = method.balance() > DIVERGING && provesInfeasible();
            double error = method.error();
            // On the way down from a saddle the error need not fall.
            boolean descending =
                    space().system.isLifted() || (!convex && error > ESCAPE * bestError && bestError > FINE);
            if (error < bestError || descending) {
                bestError = error;
                improved = true;
                method.keep();
            }
            idle = error < mark / 2 || descending ? 0 : idle + 1;
            mark = idle == 0 ? error : mark;
            stalled = idle >= (bestError < FINE * 10 ? LATE_PATIENCE : convex ? PATIENCE : LOCAL_PATIENCE);
            exhausted = ++iterations >= MOST_ITERATIONS || error < FINEST || method.balance() > HOPELESS;
            exhausted |= infeasible || idle >= PATIENCE || (stalled && ++stalls > MOST_STALLS);
            if (error < fine || (error < rough && method.undecided() <= few && !descending)) {
                break;
            }
        }
        if (improved) {
            space().takeIterate();
        }
        return improved || infeasible;
    }

    private boolean start() {
        InteriorSpace at = space();
        if (warm) {
            at.method.startNear(at.u, at.z);
        } else if (!at.method.start()) {
            return false;
        }
        far = RUNAWAY * (1 + Math.max(Dense.largest(at.method.u, 0, at.problem.n), at.method.largestSlack()));
        return true;
    }

    private boolean provesInfeasible() {
        InteriorProblem problem = space().problem;
        if (farkas == null) {
            farkas = new FarkasEstimate(problem, factorizer, counter);
        }
        if (!farkas.isFoundIn(space().method.u)) {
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
        return exhausted || space().problem.size == 0;
    }

    /** Whether the proposal is the minimizer on its working set, and leaves nothing out of range. */
    public boolean isSettled() {
        return settled;
    }

    /** Whether a settled warm start may go to the check as it is: it looks exact, and that has been enough so far. */
    public boolean looksExact() {
        return warm && !exacting && space().sweeps.isExact();
    }

    /** Takes a settled proposal one step of refinement further, and may then zero what is only noise. */
    public void refine(boolean dropsNoise) {
        exacting |= looksExact();
        space().sweeps.refine();
        if (dropsNoise) {
            space().sweeps.dropNoise();
        }
        space().takeSweeps();
    }

    /**
     * Gives up a settled proposal but for its working set. Each step of refinement has carried the unknowns further
     * along any level direction that has a slope, and their terms would hide it.
     */
    public void unsettle() {
        if (iterations > 0) {
            space().takeUnknownsOfIterate();
        }
    }

    /** Whether the equations of a settled proposal hold to rounding. */
    public boolean isClean() {
        return space().sweeps.isClean();
    }

    /** Whether H is positive definite on the null space of a settled proposal. This is the last use of its factors. */
    public boolean hasPositiveCurvature() {
        return space().problem.isDefinite() || space().sweeps.hasSoundFactors();
    }

    /** Places every constraint as the best iterate so far suggests. */
    public void propose(WorkingState point) {
        space().give(point);
    }

    /** Whether it is in the middle of its sweeps. */
    public boolean isSweeping() {
        return sweeping;
    }

    /** The x of the current iterate, in a new array. */
    public double[] x() {
        int[] position = space().problem.position;
        double[] u = sweeping ? space().sweeps.u : space().method.u;
        double[] x = new double[qp.n];
        Arrays.setAll(x, j -> position[j] < 0 ? presolve.lower[j] : u[position[j]]);
        return x;
    }

    /** The violation of the constraints by the current iterate. */
    public double primalResidual() {
        return sweeping ? space().sweeps.largestViolation(true) : space().method.primalResidual();
    }

    /** The dual residual of the current iterate. */
    public double dualResidual() {
        return sweeping
                ? space().sweeps.largestViolation(false)
                : space().method.dualResidual();
    }

    @Override
    public void close() {
        factorizer.close();
    }
}
