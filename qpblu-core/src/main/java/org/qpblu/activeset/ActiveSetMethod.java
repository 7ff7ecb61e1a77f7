package org.qpblu.activeset;

import org.jspecify.annotations.Nullable;
import org.qpblu.control.Stage;
import org.qpblu.control.Termination;

/** The active-set method: from any repaired working set to one whose values and multipliers are all in range. */
public final class ActiveSetMethod {
    /** Each phase cleans up after the other. The first few may perturb; after the last, the final check decides. */
    private static final int PERTURBING_PHASES = 6;

    private static final int MOST_PHASES = 24;

    /** Searches behind several zero multipliers at once may go in circles at a degenerate point. */
    private static final int MOST_SEARCHES = 20;

    /** A round of looking for curvature may take no step. After so many, each counts as one, so that limits apply. */
    private static final int FREE_ROUNDS = 100;

    private final WorkingState point;
    private final Supervisor supervisor;
    private final InertiaControl inertia;
    private @Nullable Steps steps;

    /** What takes the steps. Many solves need none, so it is made on demand. */
    private record Steps(ActiveSetLoop loop, BlockExchanges exchanges, NegativeCurvatureSearch curvature) {}

    /** The method at work on this iterate. */
    public ActiveSetMethod(WorkingState point, Supervisor supervisor) {
        this.point = point;
        this.supervisor = supervisor;
        inertia = new InertiaControl(point);
    }

    private Steps steps() {
        if (steps == null) {
            Direction direction = new Direction(point);
            ActiveSetLoop loop = new ActiveSetLoop(point, inertia, direction, supervisor);
            steps = new Steps(
                    loop,
                    new BlockExchanges(point, inertia, supervisor),
                    new NegativeCurvatureSearch(point, inertia, direction, loop, supervisor));
        }
        return steps;
    }

    /** What factors and repairs the working set. */
    public InertiaControl inertia() {
        return inertia;
    }

    /** Improves the working set by block exchanges, for as long as they help. */
    public Termination exchangeBlocks(boolean warm) {
        return warm ? steps().exchanges.runWarm() : steps().exchanges.runCold();
    }

    /** Whether the last {@link #exchangeBlocks} left everything in range. */
    public boolean exchangesSufficed() {
        return steps().exchanges.succeeded();
    }

    /** Solves a convex problem: dual steps to feasibility, then primal steps to optimality. */
    public Termination minimize() {
        for (int count = 0; count < MOST_PHASES; count++) {
            Termination outcome = run(count % 2 == 1, count < PERTURBING_PHASES);
            if (outcome != Termination.DONE || (count > 0 && !steps().loop.acted())) {
                return outcome;
            }
        }
        return Termination.DONE;
    }

    /**
     * Tries to reach a feasible point by adding constraints alone, whatever H is.
     *
     * @param mayRepair whether a dependent one is worth a factorization, or else a breakdown
     */
    public Termination addViolated(boolean mayRepair) {
        return steps().exchanges.addViolated(mayRepair);
    }

    /**
     * Removes violations of the size of rounding by dual steps, whatever H is. Unlike {@link #addViolated}, those can
     * exchange a dependent constraint. They do not guard the inertia, so a factorization follows.
     */
    public Termination exchangeViolated() {
        Termination outcome = run(false, false);
        return outcome == Termination.DONE && !point.kkt.isFresh() ? inertia.refactor() : outcome;
    }

    /** Puts the working constraints back on their bounds, and keeps the point feasible whatever H is. */
    public Termination returnToBounds() {
        Termination outcome = steps().loop.returnToBounds();
        point.resetRanges();
        return outcome;
    }

    /** Whether every working inequality has a multiplier that is clearly inside its range. */
    public boolean isStrictlyComplementary() {
        return NegativeCurvatureSearch.isStrictlyComplementary(point);
    }

    /** From a feasible point, reaches one that meets the second-order necessary conditions, whatever H is. */
    public Termination descend() {
        Termination outcome = run(true, false);
        int searches = 0;
        NegativeCurvatureSearch curvature = steps().curvature;
        curvature.begin();
        for (int round = 0; outcome == Termination.DONE; round++) {
            if (round >= FREE_ROUNDS && !supervisor.allows(Stage.PRIMAL)) {
                return supervisor.refusal();
            }
            outcome = curvature.run(false);
            if (outcome == Termination.DONE
                    && !curvature.moved()
                    && !curvature.isConvex()
                    && searches++ < MOST_SEARCHES) {
                outcome = curvature.run(true);
            }
            point.resetRanges();
            if (outcome != Termination.DONE || !curvature.moved()) {
                break;
            }
            outcome = run(true, false);
        }
        return outcome;
    }

    private Termination run(boolean primal, boolean perturbing) {
        ActiveSetLoop loop = steps().loop;
        Termination outcome = loop.run(primal, perturbing);
        if (loop.began()) {
            point.resetRanges();
        }
        return outcome;
    }
}
