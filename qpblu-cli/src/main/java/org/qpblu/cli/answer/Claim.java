package org.qpblu.cli.answer;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qpblu.Solution;
import org.qpblu.Statistics;

/**
 * What some solver says of a problem. An array that it did not give is null; the others have the problem's sizes.
 *
 * @param status a status as files spell it, or empty
 * @param figures whichever of the objective, the seconds and the counts it gave, by their names in a solution file
 */
public record Claim(
        String status,
        Map<String, Double> figures,
        double @Nullable [] x,
        double @Nullable [] y,
        double @Nullable [] z,
        double @Nullable [] ray) {

    /** What our own solver says. */
    public static Claim of(Answer answer) {
        Solution solution = answer.solution();
        Statistics counts = solution.statistics();
        Map<String, Double> figures = Map.of(
                "objective",
                solution.objective(),
                "seconds",
                answer.seconds(),
                "iterations",
                (double) counts.iterations(),
                "factorizations",
                (double) counts.factorizations());
        double[] ray = solution.ray();
        return new Claim(
                solution.status().label(), figures, answer.x(), answer.y(), answer.z(), ray.length == 0 ? null : ray);
    }

    /** One of the figures, or NaN if it was not given. */
    public double figure(String name) {
        return figures.getOrDefault(name, Double.NaN);
    }
}
