package org.qpblu.cli.report;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.qpblu.cli.answer.Check.Verdict;

/**
 * What came of giving one problem to one solver.
 *
 * @param status the solver's status, or why there is none, such as {@code crashed}
 * @param note the details of a failure, or empty
 * @param growth the sizes of Y and Z along the traced solve, if there was one
 */
public record Outcome(Verdict verdict, String status, String note, Map<Figure, Double> figures, List<Sample> growth) {
    /** The most nonzeros in the block factors over a stretch of iterations that ends at this one. */
    public record Sample(long iteration, int y, int z) {}

    /** A run that gave no answer. */
    public static Outcome failure(String status, String note) {
        return new Outcome(Verdict.UNSOLVED, status, note, Map.of(), List.of());
    }

    /** One of the figures, or NaN if it was not recorded. */
    public double figure(Figure figure) {
        return figures.getOrDefault(figure, Double.NaN);
    }

    /** A copy with the findings of a traced solve of the same problem. */
    public Outcome withTrace(Outcome trace) {
        Map<Figure, Double> all = new EnumMap<>(Figure.class);
        all.putAll(trace.figures);
        all.putAll(figures);
        String failure = trace.note.isEmpty() ? note : "the traced solve failed: " + trace.note;
        return new Outcome(verdict, status, failure, all, trace.growth);
    }

    /** A copy with another verdict. */
    Outcome judged(Verdict other) {
        return new Outcome(other, status, note, figures, growth);
    }
}
