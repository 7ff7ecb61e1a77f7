package org.qpblu.cli.bench;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.qpblu.cli.answer.Check.Verdict;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.report.Figure;
import org.qpblu.cli.report.Outcome;

/** Makes the outcome of a sequence from those of its steps. */
final class StepOutcomes {
    private static final List<Verdict> BEST_FIRST =
            List.of(Verdict.SOLVED, Verdict.FEASIBLE, Verdict.INEXACT, Verdict.UNSOLVED, Verdict.WRONG);

    private StepOutcomes() {}

    /**
     * The verdict is the worst one, and the status that of the first step to have it. Figures add up, except that the
     * error and the degrees of freedom are the largest. Steps that end early give no times of steps.
     */
    static Outcome combined(List<Outcome> steps, int length) {
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        int worst = 0;
        for (int k = 0; k < steps.size(); k++) {
            worst = rank(steps.get(k)) > rank(steps.get(worst)) ? k : worst;
            steps.get(k).figures().forEach((figure, value) -> {
                if (!value.isNaN()) {
                    boolean largest = figure == Figure.ERROR || figure == Figure.DEGREES_OF_FREEDOM;
                    figures.merge(figure, value, largest ? Math::max : Double::sum);
                }
            });
        }
        figures.put(Figure.STEPS, (double) length);
        double[] seconds =
                steps.stream().mapToDouble(step -> step.figure(Figure.SECONDS)).toArray();
        if (steps.size() == length && Arrays.stream(seconds).allMatch(Double::isFinite)) {
            addTimes(seconds, figures);
        }
        Outcome decisive = steps.get(worst);
        boolean sound = decisive.verdict() == Verdict.SOLVED || decisive.verdict() == Verdict.FEASIBLE;
        String finding =
                decisive.note().isEmpty() ? " is " + Flag.spelling(decisive.verdict()) : ": " + decisive.note();
        return new Outcome(
                decisive.verdict(), decisive.status(), sound ? "" : "step " + worst + finding, figures, List.of());
    }

    private static int rank(Outcome step) {
        return BEST_FIRST.indexOf(step.verdict());
    }

    private static void addTimes(double[] seconds, Map<Figure, Double> figures) {
        figures.put(Figure.FIRST_STEP_SECONDS, seconds[0]);
        double[] later = Arrays.stream(seconds).skip(1).sorted().toArray();
        if (later.length > 0) {
            figures.put(Figure.MEDIAN_STEP_SECONDS, percentile(later, 50));
            figures.put(Figure.P99_STEP_SECONDS, percentile(later, 99));
            figures.put(Figure.WORST_STEP_SECONDS, percentile(later, 100));
        }
    }

    /** By nearest rank: the least time that so many percent of the steps do not exceed. */
    private static double percentile(double[] sorted, long percent) {
        return sorted[(int) ((percent * sorted.length + 99) / 100) - 1];
    }
}
