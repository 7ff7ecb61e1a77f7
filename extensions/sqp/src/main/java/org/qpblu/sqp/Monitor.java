package org.qpblu.sqp;

import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows one solve: tells the listener and the log, keeps the best point, and says when to stop. */
final class Monitor implements NonlinearProgress {
    /** The solver aims at this share of the tolerance, for so many steps after it has met the tolerance. */
    private static final double AIM = 1e-2;

    private static final int POLISHING_STEPS = 3;

    /**
     * A flat f meets the tolerance well above its least value. So the steps go on while each lowers f by more than the
     * tolerance, and by less than this share of the last fall.
     */
    private static final double FADING = 0.9;

    /** Beyond the first lines, the log has one when the steps have doubled, the phase is new, or time has passed. */
    private static final int FIRST_LINES = 32;

    private static final double LINE_SECONDS = 5;

    /** Progress has ceased when for so many steps f stays level to rounding, and the error falls by under a tenth. */
    private static final int PATIENCE = 100;

    private static final double LEVEL = 1e-12;

    private final Stagnation stagnation = new Stagnation(PATIENCE, 0.1);
    private final ScaledProgram program;
    private final NonlinearSettings settings;
    private final Budget budget;
    private Iterate current;
    private Optimality.Errors errors;
    private Phase phase = Phase.FILTER;
    private @Nullable Iterate best;
    private double bestError;
    private long deadline = Long.MAX_VALUE;
    private long pause = Long.MAX_VALUE;
    private double lastFall;
    private boolean converging;
    private @Nullable NonlinearStatus end;
    private boolean sawFeasible;
    private double level;
    private double lastLine;

    Monitor(ScaledProgram program, NonlinearSettings settings, Budget budget, Iterate start) {
        this.program = program;
        this.settings = settings;
        this.budget = budget;
        current = start;
        errors = Optimality.errors(program, start);
    }

    /** Reports the start. */
    void begin(Phase first) {
        settings.log()
                .ifPresent(log ->
                        log.accept("phase       iterations evaluations        objective  primal    dual seconds"));
        report(first, current);
    }

    /** Counts and reports a step. */
    void step(Phase of, Iterate next) {
        budget.counts().iterations++;
        report(of, next);
    }

    private void report(Phase of, Iterate next) {
        boolean newPhase = of != phase;
        double fall = (current.at().f() - next.at().f()) / program.objectiveScale();
        phase = of;
        current = next;
        converging = fall > settings.tolerance() * Math.max(1, Math.abs(objective())) && fall < FADING * lastFall;
        lastFall = fall;
        errors = Optimality.errors(program, next);
        consider(next, errors);
        sawFeasible |= errors.violation() <= settings.tolerance();
        if (newPhase
                || Math.abs(next.at().f() - level)
                        > LEVEL * Math.max(Math.min(1, program.objectiveScale()), Math.abs(level))) {
            level = next.at().f();
            stagnation.reset();
        }
        stagnation.add(next.at().h() + errors.firstOrder());
        if (errors.violation() <= settings.tolerance() && objective() <= -Ranges.INFINITE) {
            end = NonlinearStatus.UNBOUNDED;
        }
        long steps = iterations();
        if (steps < FIRST_LINES || Long.bitCount(steps) == 1 || newPhase || seconds() > lastLine + LINE_SECONDS) {
            settings.log().ifPresent(this::writeLine);
        }
        if (!settings.listener().map(listener -> listener.proceed(this)).orElse(true) && end == null) {
            end = NonlinearStatus.CANCELLED;
        }
    }

    private void writeLine(Consumer<String> log) {
        lastLine = seconds();
        log.accept(String.format(
                Locale.ROOT,
                "%-11s %10d %11d %16.9e %7.1e %7.1e %7.2f",
                phase.name().toLowerCase(Locale.ROOT),
                iterations(),
                evaluations(),
                objective(),
                violation(),
                firstOrderError(),
                lastLine));
    }

    /** Tries other multipliers for a point, which may make it the answer. */
    void consider(Iterate candidate) {
        consider(candidate, Optimality.errors(program, candidate));
    }

    private void consider(Iterate candidate, Optimality.Errors plain) {
        if (plain.worst() > settings.tolerance()) {
            return;
        }
        double error = Optimality.strictErrors(program, candidate).worst();
        if (best == null || error < bestError) {
            best = candidate;
            bestError = error;
        }
        if (error <= settings.tolerance()) {
            deadline = Math.min(deadline, iterations() + (error <= AIM * settings.tolerance() ? 0 : POLISHING_STEPS));
        }
    }

    boolean mustStop() {
        if (end == null) {
            if (iterations() >= deadline && !converging) {
                end = NonlinearStatus.FIRST_ORDER_POINT;
            } else if (budget.isSpent()) {
                end = Thread.currentThread().isInterrupted() ? NonlinearStatus.CANCELLED : NonlinearStatus.TIME_LIMIT;
            } else if (iterations() >= settings.iterationLimit()) {
                end = NonlinearStatus.ITERATION_LIMIT;
            }
        }
        return end != null || (iterations() >= pause && !hasAnswer());
    }

    /** Runs a method, and stops it after so many steps unless it has met the tolerance by then. */
    Iterate within(long steps, Supplier<Iterate> method) {
        pause = iterations() + steps;
        Iterate last = method.get();
        pause = Long.MAX_VALUE;
        return last;
    }

    /** Whether there is no call for another method. */
    boolean isSettled() {
        return mustStop() || hasAnswer();
    }

    /** Whether a long run of steps in this phase has brought no progress. */
    boolean isStagnant(Phase of) {
        return of == phase && stagnation.hasSetIn();
    }

    /** Whether a point has met the tolerance. */
    boolean hasAnswer() {
        return deadline < Long.MAX_VALUE;
    }

    boolean isFeasible(Linearization at) {
        return Optimality.violation(program, at) <= settings.tolerance();
    }

    /** Whether the point passes the check for {@link NonlinearStatus#LOCALLY_INFEASIBLE}. */
    boolean isLeastViolation(Linearization at) {
        return !isFeasible(at) && Optimality.violationSlope(program, at) <= settings.tolerance();
    }

    Iterate current() {
        return current;
    }

    /** The result, where {@code last} is the point at which the methods have ended. */
    NonlinearSolution solution(Iterate last) {
        NonlinearStatus status = end;
        Iterate answer = last;
        if (status == NonlinearStatus.UNBOUNDED) {
            answer = current;
        } else if (best != null && (status == null || hasAnswer())) {
            status = NonlinearStatus.FIRST_ORDER_POINT;
            answer = best;
        } else if (status == null) {
            status = NonlinearStatus.STALLED;
            if (!sawFeasible && isLeastViolation(last.at())) {
                status = NonlinearStatus.LOCALLY_INFEASIBLE;
                answer = new Iterate(
                        last.at(), program.rowBounds().shortfall(last.at().c()));
            }
        }
        return new NonlinearSolution(status, program, answer, budget.counts(), seconds());
    }

    @Override
    public Phase phase() {
        return phase;
    }

    @Override
    public long iterations() {
        return budget.counts().iterations;
    }

    @Override
    public long evaluations() {
        return budget.counts().evaluations;
    }

    @Override
    public double seconds() {
        return budget.seconds();
    }

    @Override
    public double[] x() {
        return current.at().x().clone();
    }

    @Override
    public double objective() {
        return current.at().f() / program.objectiveScale();
    }

    @Override
    public double violation() {
        return errors.violation();
    }

    @Override
    public double firstOrderError() {
        return errors.firstOrder();
    }
}
