package org.qpblu.cli.bench;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.qpblu.Problem;
import org.qpblu.Statistics;
import org.qpblu.WorkingSet;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.cli.answer.Answer;
import org.qpblu.cli.answer.Check;
import org.qpblu.cli.answer.Claim;
import org.qpblu.cli.report.Figure;
import org.qpblu.cli.report.Outcome;
import org.qpblu.cli.report.Outcome.Sample;
import org.qpblu.cli.run.Job;

/** Solves a problem or a sequence in this JVM and records what happened. */
final class Measurements {
    /** The JIT compiler reports only finished work, and one method can take it a tenth of a second. */
    private static final double WATCH_SECONDS = 0.25;

    /** The compiler counts as idle if it works for less than this share of the time. */
    private static final double IDLE = 0.05;

    private Measurements() {}

    /**
     * Repeats a solve until the JIT compiler is idle, for at most this many seconds. Each problem needs this, for it
     * may take branches that the code compiled for the earlier ones has left out.
     */
    static Outcome warmUp(Job job, double seconds) {
        long began = System.nanoTime();
        double elapsed = 0;
        boolean busy = true;
        while (busy && elapsed < seconds) {
            double compiled = compilingSeconds();
            double before = elapsed;
            job.fastest(Math.min(WATCH_SECONDS, seconds - elapsed));
            elapsed = (System.nanoTime() - began) / 1e9;
            busy = compilingSeconds() - compiled > IDLE * (elapsed - before);
        }
        return new Outcome(Check.Verdict.UNSOLVED, "", "", Map.of(), List.of());
    }

    private static double compilingSeconds() {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        boolean known = compiler != null && compiler.isCompilationTimeMonitoringSupported();
        return known ? compiler.getTotalCompilationTime() / 1e3 : 0;
    }

    /** The steps of the fastest of the runs that fit into this many seconds, with each answer checked. */
    static List<Outcome> timed(Job job, double repeatSeconds) {
        return job.fastest(repeatSeconds).stream()
                .map(answer -> checked(answer, job.settings().tolerance()))
                .toList();
    }

    private static Outcome checked(Answer answer, double tolerance) {
        Statistics counts = answer.solution().statistics();
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        figures.put(Figure.INTERIOR_ITERATIONS, (double) counts.interiorIterations());
        figures.put(Figure.INNER_ITERATIONS, (double) counts.innerIterations());
        figures.put(Figure.UPDATES, (double) counts.updates());
        figures.put(Figure.KERNEL_FALLBACKS, (double) counts.kernelFallbacks());
        figures.put(Figure.EXTENDED_PRECISION, (double) counts.cures().getOrDefault("extended-precision", 0L));
        if (answer.solution().status().isOptimum()) {
            figures.put(Figure.DEGREES_OF_FREEDOM, (double)
                    freedom(answer.solution().workingSet()));
        }
        return checked(answer.problem(), Claim.of(answer), tolerance, figures);
    }

    /** The verdict on any solver's claim. The claim's own figures take the place of those given. */
    static Outcome checked(Problem problem, Claim claim, double tolerance, Map<Figure, Double> given) {
        Check check = Check.of(problem, claim, tolerance);
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        figures.putAll(given);
        figures.put(Figure.ERROR, check.error());
        figures.put(Figure.OBJECTIVE, check.objective());
        for (Figure figure : List.of(Figure.SECONDS, Figure.ITERATIONS, Figure.FACTORIZATIONS)) {
            if (claim.figure(figure.key()) >= 0) {
                figures.put(figure, claim.figure(figure.key()));
            }
        }
        return new Outcome(check.verdict(), claim.status(), "", figures, List.of());
    }

    /** One run with the timers on and with Y and Z watched, which is too disturbed to be the timed one. */
    static Outcome traced(Job job) {
        GrowthRecorder recorder = new GrowthRecorder();
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        job.with(job.settings().withProfiling(true).withListener(recorder)).run(answer -> {
            Statistics times = answer.solution().statistics();
            recorder.endStep(times.iterations());
            figures.merge(Figure.TRACED_SECONDS, answer.seconds(), Double::sum);
            figures.merge(Figure.FACTOR_SECONDS, times.factorSeconds(), Double::sum);
            figures.merge(Figure.SOLVE_SECONDS, times.solveSeconds(), Double::sum);
            figures.merge(Figure.UPDATE_SECONDS, times.updateSeconds(), Double::sum);
            figures.merge(Figure.PRICING_SECONDS, times.pricingSeconds(), Double::sum);
        });
        List<Sample> growth = recorder.finish();
        figures.put(Figure.PEAK_Y, growth.stream().mapToDouble(Sample::y).max().orElse(0));
        figures.put(Figure.PEAK_Z, growth.stream().mapToDouble(Sample::z).max().orElse(0));
        return new Outcome(Check.Verdict.UNSOLVED, "", "", figures, growth);
    }

    private static int freedom(WorkingSet set) {
        int freedom = 0;
        for (int j = 0; j < set.variables(); j++) {
            freedom += set.variable(j) == Activity.INACTIVE ? 1 : 0;
        }
        for (int i = 0; i < set.rows(); i++) {
            freedom -= set.row(i) == Activity.INACTIVE ? 0 : 1;
        }
        return freedom;
    }
}
