package org.qpblu.cli.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qpblu.Status;
import org.qpblu.cli.answer.Check.Verdict;
import org.qpblu.cli.report.Run.Instance;

/** The runs of a benchmark, and the comparisons among them. Those cover the instances on which every solver has run. */
public final class Results {
    /** Added to each time in a geometric mean, so that the shortest solves do not dominate it. */
    public static final double SHIFT_SECONDS = 0.01;

    /** Other tools print the objective with as few as six digits. */
    private static final double SAME_OBJECTIVE = 1e-5;

    private final List<String> solvers;
    private final double timeLimit;
    private final Map<Instance, List<Run>> byInstance = new LinkedHashMap<>();

    /** Takes at most one run for each solver and instance. */
    public Results(List<String> solvers, List<Run> runs, double timeLimit) {
        this.solvers = solvers;
        this.timeLimit = timeLimit;
        for (Run run : runs) {
            byInstance
                    .computeIfAbsent(run.instance(), unused -> new ArrayList<>())
                    .add(run);
        }
        byInstance.replaceAll((instance, rivals) ->
                rivals.stream().map(run -> confirmed(run, rivals)).toList());
    }

    /** The names of the solvers. */
    public List<String> solvers() {
        return solvers;
    }

    /** All runs, those of one instance together. */
    public List<Run> runs() {
        return byInstance.values().stream().flatMap(List::stream).toList();
    }

    /** The runs of each instance on which every solver has run. */
    List<List<Run>> contests() {
        return byInstance.values().stream()
                .filter(rivals -> rivals.size() == solvers.size())
                .toList();
    }

    /** A solver's runs among those that are compared. */
    public List<Run> of(String solver) {
        return contests().stream()
                .flatMap(List::stream)
                .filter(run -> run.solver().equals(solver))
                .toList();
    }

    /** How many of a solver's runs have this verdict. */
    public long count(String solver, Verdict verdict) {
        return of(solver).stream()
                .filter(run -> run.outcome().verdict() == verdict)
                .count();
    }

    /** How many instances a solver solved with nothing standing in for its kernel. */
    public long unaided(String solver) {
        return of(solver).stream()
                .filter(run -> run.isSolved() && !run.wasAided())
                .count();
    }

    /** The runs that went through every step of a sequence. */
    public List<Run> sequences() {
        return runs().stream()
                .filter(run -> run.outcome().figure(Figure.FIRST_STEP_SECONDS) >= 0)
                .toList();
    }

    /** The shifted geometric mean of a solver's times. An unsolved instance is charged the time limit for each step. */
    public double meanSeconds(String solver) {
        double meanLogarithm = of(solver).stream()
                .mapToDouble(run -> run.isSolved() ? run.outcome().figure(Figure.SECONDS) : timeLimit * steps(run))
                .map(seconds -> Math.log(seconds + SHIFT_SECONDS))
                .average()
                .orElse(Double.NaN);
        return Math.exp(meanLogarithm) - SHIFT_SECONDS;
    }

    /**
     * For each instance that a solver solved, its cost over the least cost of any solver, in increasing order. The
     * share of all instances with a ratio of at most t is the performance profile at t (Dolan and More, "Benchmarking
     * optimization software with performance profiles").
     */
    double[] ratios(String solver, Figure cost) {
        return of(solver).stream()
                .filter(run -> Double.isFinite(cost(run, cost)))
                .mapToDouble(run -> cost(run, cost) / leastCost(run.instance(), cost))
                .sorted()
                .toArray();
    }

    /** The sum of a count over a solver's runs; NaN if none has recorded it. */
    public double total(String solver, Figure count) {
        return of(solver).stream()
                .mapToDouble(run -> run.outcome().figure(count))
                .filter(Double::isFinite)
                .reduce(Double::sum)
                .orElse(Double.NaN);
    }

    /** The mean share that one part has in the time of a solver's traced solves; NaN if there are none. */
    double share(String solver, Figure part) {
        return of(solver).stream()
                .mapToDouble(run -> run.outcome().figure(part) / run.outcome().figure(Figure.TRACED_SECONDS))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    /** A run that failed may not know the length of its sequence. */
    private double steps(Run run) {
        return byInstance.getOrDefault(run.instance(), List.of()).stream()
                .mapToDouble(rival -> rival.outcome().figure(Figure.STEPS))
                .filter(Double::isFinite)
                .max()
                .orElse(1);
    }

    private double leastCost(Instance instance, Figure cost) {
        return byInstance.getOrDefault(instance, List.of()).stream()
                .mapToDouble(run -> cost(run, cost))
                .filter(Double::isFinite)
                .min()
                .orElseThrow();
    }

    /** A cost is positive, so that ratios exist. */
    private static double cost(Run run, Figure cost) {
        double least = cost == Figure.SECONDS ? 1e-9 : 1;
        return run.isSolved() ? Math.max(least, run.outcome().figure(cost)) : Double.POSITIVE_INFINITY;
    }

    /** A feasible point without multipliers is a solution if it has the objective of a verified global optimum. */
    private static Run confirmed(Run run, List<Run> rivals) {
        double objective = run.outcome().figure(Figure.OBJECTIVE);
        for (Run rival : rivals) {
            double known = rival.outcome().figure(Figure.OBJECTIVE);
            if (run.outcome().verdict() == Verdict.FEASIBLE
                    && rival.isSolved()
                    && rival.outcome().status().equals(Status.OPTIMAL.label())) {
                boolean same = Math.abs(objective - known) <= SAME_OBJECTIVE * Math.max(1, Math.abs(known));
                return new Run(
                        run.instance(), run.solver(), run.outcome().judged(same ? Verdict.SOLVED : Verdict.WRONG));
            }
        }
        return run;
    }
}
