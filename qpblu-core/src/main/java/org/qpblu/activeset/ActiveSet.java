package org.qpblu.activeset;

/** The active-set method: from any repaired working set to one whose values and multipliers are all in range. */
public final class ActiveSet {
    /** Each phase cleans up after the other. The first few may perturb; after the last, the final check decides. */
    private static final int PERTURBING_PHASES = 6;

    private static final int MOST_PHASES = 24;

    /** Searches behind several zero multipliers at once may go in circles at a degenerate point. */
    private static final int MOST_SEARCHES = 20;

    /** A round of looking for curvature may take no step. After so many, each counts as one, so that limits apply. */
    private static final int FREE_ROUNDS = 100;

    private final Iterate point;
    private final Supervisor supervisor;
    private final Upkeep upkeep;
    private final Phase phase;
    private final Sweeps sweeps;
    private final Curvature curvature;
    private final Additions additions;

    /** The method at work on this iterate. */
    public ActiveSet(Iterate point, Supervisor supervisor) {
        this.point = point;
        this.supervisor = supervisor;
        upkeep = new Upkeep(point);
        Direction direction = new Direction(point);
        phase = new Phase(point, upkeep, direction, supervisor);
        sweeps = new Sweeps(point, upkeep, supervisor);
        curvature = new Curvature(point, upkeep, direction, phase, supervisor);
        additions = new Additions(point, upkeep, supervisor);
    }

    /** What factors and repairs the working set. */
    public Upkeep upkeep() {
        return upkeep;
    }

    /** Improves the working set by block exchanges, for as long as they help. */
    public Outcome sweep(boolean warm) {
        return warm ? sweeps.runWarm() : sweeps.runCold();
    }

    /** Whether the last {@link #sweep} left everything in range. */
    public boolean sweptClean() {
        return sweeps.succeeded();
    }

    /** Solves a convex problem: dual steps to feasibility, then primal steps to optimality. */
    public Outcome minimize() {
        for (int count = 0; count < MOST_PHASES; count++) {
            Outcome outcome = run(count % 2 == 1, count < PERTURBING_PHASES);
            if (outcome != Outcome.DONE || (count > 0 && !phase.acted())) {
                return outcome;
            }
        }
        return Outcome.DONE;
    }

    /** Reaches a feasible point of a convex problem. */
    public Outcome reachFeasibility() {
        return run(false, false);
    }

    /** Tries to reach a feasible point by adding constraints alone, whatever H is. */
    public Outcome addViolated() {
        return additions.run();
    }

    /** Whether every working inequality has a multiplier that is clearly inside its range. */
    public boolean isStrictlyComplementary() {
        return curvature.isStrictlyComplementary();
    }

    /** From a feasible point, reaches one that meets the second-order necessary conditions, whatever H is. */
    public Outcome descend() {
        Outcome outcome = run(true, false);
        int searches = 0;
        for (int round = 0; outcome == Outcome.DONE; round++) {
            if (round >= FREE_ROUNDS && !supervisor.allows(Supervisor.Stage.PRIMAL)) {
                return Outcome.STOPPED;
            }
            outcome = curvature.run(false);
            if (outcome == Outcome.DONE && !curvature.moved() && searches++ < MOST_SEARCHES) {
                outcome = curvature.run(true);
            }
            point.resetRanges();
            if (outcome != Outcome.DONE || !curvature.moved()) {
                break;
            }
            outcome = run(true, false);
        }
        return outcome;
    }

    private Outcome run(boolean primal, boolean perturbing) {
        Outcome outcome = phase.run(primal, perturbing);
        if (phase.began()) {
            point.resetRanges();
        }
        return outcome;
    }
}
