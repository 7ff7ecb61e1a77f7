package org.qpblu.cli.run;

import java.util.EnumSet;
import java.util.Set;
import org.qpblu.Progress;
import org.qpblu.Statistics;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.system.Terminal;

/**
 * Prints the course of a solve: every interior step, the first line of each phase, iterations 1, 2, 4, 8 and so on,
 * and a line at least every few seconds. Branch and bound has lines of its own, also for each better point. On a screen
 * a live line fills the gaps.
 */
public final class IterationLog implements Progress.Listener {
    private static final double LINE_SECONDS = 5;
    private static final double LIVE_SECONDS = 0.1;

    private final Terminal terminal;
    private final boolean everyIteration;
    private final Set<Progress.Phase> seen = EnumSet.noneOf(Progress.Phase.class);
    private boolean headed;
    private long nextIteration = 1;
    private long lastNodes;
    private double lastBest;
    private double lastLine;
    private double lastLive;

    /** A log of one solve, or with {@code everyIteration} of any number. */
    public IterationLog(Terminal terminal, boolean everyIteration) {
        this.terminal = terminal;
        this.everyIteration = everyIteration;
    }

    @Override
    public boolean proceed(Progress progress) {
        if (!Double.isNaN(progress.bound())) {
            showTree(progress);
            return true;
        }
        Progress.Phase phase = progress.phase();
        double seconds = progress.seconds();
        if (everyIteration
                || phase == Progress.Phase.INTERIOR
                || !seen.contains(phase)
                || progress.iterations() >= nextIteration
                || seconds >= lastLine + LINE_SECONDS) {
            if (!headed) {
                terminal.log("phase       iterations factorizations        objective  primal    dual seconds");
                headed = true;
            }
            terminal.log(line(progress));
            seen.add(phase);
            nextIteration = Math.max(1, 2 * Long.highestOneBit(progress.iterations()));
            lastLine = seconds;
        } else if (terminal.isInteractive() && seconds >= lastLive + LIVE_SECONDS) {
            terminal.live(line(progress));
            lastLive = seconds;
        }
        return true;
    }

    private void showTree(Progress progress) {
        long nodes = progress.nodes();
        double best = progress.objective();
        double seconds = progress.seconds();
        boolean news = nodes > lastNodes && (everyIteration || nodes >= 2 * Long.highestOneBit(lastNodes));
        boolean printed = news || best != lastBest || seconds >= lastLine + LINE_SECONDS;
        if (!printed && !(terminal.isInteractive() && seconds >= lastLive + LIVE_SECONDS)) {
            return;
        }
        double gap = Math.abs(best - progress.bound()) / Math.max(1, Math.abs(best));
        String line = Terminal.format(
                "%11d %16.9e %16.9e %7s %7.2f",
                nodes, best, progress.bound(), Double.isFinite(gap) ? Terminal.format("%.1e", gap) : "-", seconds);
        if (!printed) {
            terminal.live(line);
            lastLive = seconds;
            return;
        }
        if (!headed) {
            terminal.log("      nodes        objective            bound     gap seconds");
            headed = true;
        }
        terminal.log(line);
        lastNodes = nodes;
        lastBest = best;
        lastLine = seconds;
    }

    private static String line(Progress progress) {
        Statistics counts = progress.statistics();
        return Terminal.format(
                "%-11s %10d %14d %16.9e %7.1e %7.1e %7.2f",
                Flag.spelling(progress.phase()),
                progress.phase() == Progress.Phase.INTERIOR ? counts.interiorIterations() : counts.iterations(),
                counts.factorizations(),
                progress.objective(),
                progress.primalInfeasibility(),
                progress.dualInfeasibility(),
                progress.seconds());
    }
}
