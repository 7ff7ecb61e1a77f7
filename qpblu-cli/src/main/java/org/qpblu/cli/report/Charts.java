package org.qpblu.cli.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.qpblu.cli.report.Chart.Section;
import org.qpblu.cli.report.Outcome.Sample;

/** Draws the charts of a benchmark. */
public final class Charts {
    /** The instances whose Y and Z grew most get a plot each. */
    static final int GROWTH_PLOTS = 6;

    /** More lines than this cannot be told apart. */
    static final int SHIFT_LINES = 14;

    private final Results results;
    private final List<String> shifts;
    private final List<Chart> charts = new ArrayList<>();

    private Charts(Results results) {
        this.results = results;
        shifts = results.runs().stream()
                .map(run -> run.instance().shift())
                .distinct()
                .sorted(Comparator.comparingDouble(Double::parseDouble))
                .toList();
    }

    /** The charts for which there are data. */
    public static List<Chart> of(Results results) throws IOException {
        Charts drawing = new Charts(results);
        if (results.solvers().size() > 1) {
            drawing.profile(Figure.SECONDS, "time");
            drawing.profile(Figure.ITERATIONS, "iterations");
        }
        if (drawing.shifts.size() > 1) {
            drawing.byShift(Figure.SECONDS, "seconds");
            drawing.byShift(Figure.DEGREES_OF_FREEDOM, "degrees of freedom");
        }
        List<List<Run>> grown = results.contests().stream()
                .filter(rivals -> peak(rivals) > 0)
                .sorted(Comparator.comparingDouble(rivals -> -peak(rivals)))
                .limit(GROWTH_PLOTS)
                .toList();
        for (int k = 0; k < grown.size(); k++) {
            drawing.growth(grown.get(k), "growth-" + (k + 1));
        }
        return drawing.charts;
    }

    private void profile(Figure cost, String noun) throws IOException {
        int instances = results.contests().size();
        List<double[]> ratios = results.solvers().stream()
                .map(solver -> results.ratios(solver, cost))
                .toList();
        double worst = ratios.stream().flatMapToDouble(Arrays::stream).max().orElse(0);
        if (worst == 0) {
            return;
        }
        double end = Math.max(2, Math.floor(log2(worst)) + 1);
        Plot plot = new Plot(
                "Performance profile: " + noun,
                noun + " over that of the best solver",
                "percent of " + instances + " problems");
        for (int s = 0; s < ratios.size(); s++) {
            double[] own = ratios.get(s);
            double[] x = new double[own.length + 2];
            double[] y = new double[x.length];
            Arrays.setAll(x, k -> k == 0 ? 0 : k > own.length ? end : log2(own[k - 1]));
            Arrays.setAll(y, k -> 100.0 * Math.min(k, own.length) / instances);
            plot.line(results.solvers().get(s), x, y, s, 0).setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Step);
        }
        plot.powersX(end);
        plot.style().setYAxisMin(0.0).setYAxisMax(100.0);
        charts.add(plot.finish(Section.PROFILES, "profile-" + noun));
    }

    /** The shifts are evenly spaced, because they usually include 0 and span orders of magnitude. */
    private void byShift(Figure figure, String noun) throws IOException {
        Map<String, List<Run>> lines = new LinkedHashMap<>();
        for (Run run : results.runs()) {
            if (run.isSolved() && run.outcome().figure(figure) >= (figure == Figure.SECONDS ? Double.MIN_VALUE : 0)) {
                String name = run.instance().problem() + (results.solvers().size() > 1 ? ", " + run.solver() : "");
                lines.computeIfAbsent(name, unused -> new ArrayList<>()).add(run);
            }
        }
        Plot plot = new Plot("Hessian shift: " + noun, "multiple of the identity added to H", noun);
        List<String> names = lines.keySet().stream()
                .skip(Math.max(0, lines.size() - SHIFT_LINES))
                .sorted()
                .toList();
        for (int k = 0; k < names.size(); k++) {
            List<Run> runs = new ArrayList<>(lines.getOrDefault(names.get(k), List.of()));
            ToDoubleFunction<Run> position =
                    run -> shifts.indexOf(run.instance().shift());
            runs.sort(Comparator.comparingDouble(position));
            plot.line(
                            names.get(k),
                            column(runs, position),
                            column(runs, run -> run.outcome().figure(figure)),
                            k,
                            0)
                    .setMarker(SeriesMarkers.CIRCLE);
        }
        plot.ticksX(shifts);
        plot.style().setYAxisLogarithmic(figure == Figure.SECONDS);
        if (!plot.isEmpty()) {
            charts.add(plot.finish(Section.SHIFTS, "shift-" + noun.replace(' ', '-')));
        }
    }

    private void growth(List<Run> rivals, String name) throws IOException {
        Run.Instance instance = rivals.get(0).instance();
        String title = instance.problem() + (shifts.size() > 1 ? ", shift " + instance.shift() : "");
        Plot plot = new Plot("Growth of Y and Z: " + title, "iteration", "nonzeros");
        for (Run run : rivals) {
            List<Sample> samples = run.outcome().growth();
            if (samples.isEmpty()) {
                continue;
            }
            int colour = results.solvers().indexOf(run.solver());
            double[] iterations = column(samples, Sample::iteration);
            plot.line("Y, " + run.solver(), iterations, column(samples, Sample::y), colour, 0);
            if (run.outcome().figure(Figure.PEAK_Z) > 0) {
                plot.line("Z, " + run.solver(), iterations, column(samples, Sample::z), colour, 2);
            }
        }
        plot.style().setXAxisMin(0.0).setYAxisMin(0.0).setDecimalPattern("#,##0.#");
        charts.add(plot.finish(Section.GROWTH, name));
    }

    private static double peak(List<Run> rivals) {
        return rivals.stream()
                .flatMap(run -> run.outcome().growth().stream())
                .mapToDouble(sample -> (double) sample.y() + sample.z())
                .max()
                .orElse(0);
    }

    private static <T> double[] column(List<T> items, ToDoubleFunction<T> value) {
        return items.stream().mapToDouble(value).toArray();
    }

    private static double log2(double value) {
        return Math.log(value) / Math.log(2);
    }
}
