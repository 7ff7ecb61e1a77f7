package org.qpblu.cli.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Status;
import org.qpblu.WorkingSet;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.cli.answer.Answer;
import org.qpblu.cli.answer.Result;
import org.qpblu.cli.system.UserException;

/**
 * Solves one problem or a sequence against the clock. The clock covers making the solver or handing it the changed
 * data, and the solve into arrays.
 *
 * @param guess the working set from which the first step starts, if any
 * @param shift the stage by which each later start is moved, if any
 */
public record Job(
        List<Step> steps,
        Settings settings,
        Start start,
        @Nullable WorkingSet guess,
        @Nullable Shift shift) {
    /** What a step takes over from the one before. */
    public enum Start {
        /** The solver, with all that it holds. */
        HOT,
        /** The working set, for a new solver. */
        WARM,
        /** Nothing. */
        COLD
    }

    /** The same job with other settings. */
    public Job with(Settings other) {
        return new Job(steps, other, start, guess, shift);
    }

    /** The time of a whole run. */
    public static double seconds(List<? extends Result> run) {
        double sum = 0;
        for (Result result : run) {
            sum += result.seconds();
        }
        return sum;
    }

    /** Runs every step with a new solver, and passes on each answer as it comes. A cancelled step is the last. */
    public List<Answer> run(Consumer<Answer> observer) {
        List<Answer> answers = new ArrayList<>(steps.size());
        Solver solver = null;
        try {
            for (Step step : steps) {
                Problem problem = step.problem();
                Answer answer;
                if ((start == Start.COLD || steps.size() == 1) && (guess == null || !answers.isEmpty())) {
                    answer = solveOnce(problem);
                } else {
                    double[] x = new double[problem.variables()];
                    double[] y = new double[problem.rows()];
                    double[] z = new double[problem.variables()];

                    long began = System.nanoTime();
                    solver = solver == null ? first(problem) : shifted(next(solver, step));
                    solver.solveInto(x, y, z);
                    double seconds = secondsSince(began);
                    answer = new Answer(problem, x, y, z, solver.solution(), seconds);
                }
                answers.add(answer);
                observer.accept(answer);
                if (answer.solution().status() == Status.CANCELLED) {
                    break;
                }
            }
        } catch (IllegalArgumentException e) {
            throw refusal(steps.get(answers.size()).problem(), e);
        } finally {
            if (solver != null) {
                solver.close();
            }
        }
        return answers;
    }

    /** The fastest whole run within about this many seconds. */
    public List<Answer> fastest(double seconds) {
        return Repeats.fastest(() -> run(answer -> {}), seconds);
    }

    /** The solver learns only in solving that it cannot take a problem with integer variables. That is bad input. */
    public static RuntimeException refusal(Problem problem, IllegalArgumentException cause) {
        return problem.isContinuous()
                ? cause
                : new UserException(
                        cause.getMessage() + ". To read integer variables as continuous, use --relax-integrality",
                        cause);
    }

    /** Solves again from a file's initial point if the optimum is only local, and returns the better answer. */
    public static Answer alsoFrom(double[] start, Answer first, Settings settings) {
        if (first.status() != Status.LOCAL_OPTIMUM || Arrays.stream(start).allMatch(value -> value == 0)) {
            return first;
        }
        long began = System.nanoTime();
        Problem problem = first.problem();
        Settings remaining = settings.withTimeLimit(Math.max(0, settings.timeLimit() - first.seconds()));
        try (Solver solver = Solver.create(problem, remaining)) {
            solver.startFrom(start);
            Solution second = solver.solve();
            double gain = (problem.isMaximization() ? -1 : 1) * (first.objective() - second.objective());
            Solution best = second.status().isOptimum() && gain >= 0 ? second : first.solution();
            return new Answer(problem, best.x(), best.y(), best.z(), best, first.seconds() + secondsSince(began));
        }
    }

    private Answer solveOnce(Problem problem) {
        long began = System.nanoTime();
        Solution solution = Solver.solveOnce(problem, settings);
        double seconds = secondsSince(began);
        return new Answer(problem, solution.x(), solution.y(), solution.z(), solution, seconds);
    }

    static double secondsSince(long began) {
        return Math.max(1, System.nanoTime() - began) / 1e9;
    }

    private Solver first(Problem problem) {
        Solver solver = Solver.create(problem, settings);
        if (guess != null) {
            solver.startFrom(guess);
        }
        return solver;
    }

    private Solver next(Solver last, Step step) {
        if (start == Start.HOT) {
            step.handTo(last);
            return last;
        }
        Solver solver = Solver.create(step.problem(), settings);
        WorkingSet set = last.solution().workingSet();
        solver.startFrom(step.isReshaped() ? byName(set, last.problem(), step.problem()) : set);
        last.close();
        return solver;
    }

    private Solver shifted(Solver solver) {
        if (shift != null) {
            solver.shift(shift.variables(), shift.rows());
        }
        return solver;
    }

    private static WorkingSet byName(WorkingSet set, Problem from, Problem to) {
        return WorkingSet.of(
                byName(set::variable, from.variables(), from::variableName, to.variables(), to::variableName),
                byName(set::row, from.rows(), from::rowName, to.rows(), to::rowName));
    }

    private static Activity[] byName(
            IntFunction<Activity> old, int oldCount, IntFunction<String> oldName, int count, IntFunction<String> name) {
        Map<String, Activity> known = new HashMap<>();
        for (int k = 0; k < oldCount; k++) {
            known.put(oldName.apply(k), old.apply(k));
        }
        Activity[] activities = new Activity[count];
        for (int k = 0; k < count; k++) {
            activities[k] = known.getOrDefault(name.apply(k), Activity.INACTIVE);
        }
        return activities;
    }
}
