package org.qpblu.python;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qpblu.Batch;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.io.ProblemFiles;

/** The solves that keep no solver. */
public final class Solves {
    private Solves() {}

    /** The answer to one problem. */
    public static double[] once(Problem problem, Settings settings) {
        return Answers.of(solve(problem, settings, null));
    }

    /** The answer to a packet for {@link Problems#ofQp} that ends with a starting point, if any. */
    public static double[] qp(double[] packet, Settings settings) {
        Packet in = new Packet(packet);
        Problem problem = Problems.ofQp(in);
        return Answers.of(solve(problem, settings, in.vector("initvals", problem.variables())));
    }

    private static Solution solve(Problem problem, Settings settings, double @Nullable [] start) {
        return Interruptible.solve(problem, settings, Interruptible.SMALL, () -> {
            if (start == null) {
                return Solver.solveOnce(problem, settings);
            }
            try (Solver solver = Solver.create(problem, settings)) {
                solver.startFrom(start);
                return solver.solve();
            }
        });
    }

    /** An answer or a throwable for each input, which is a problem or the name of a file. */
    public static Object[] batch(Batch batch, Object[] inputs) {
        return Interruptible.call(() -> {
            try (Stream<Batch.Result<Object>> results = batch.solve(
                    Arrays.stream(inputs),
                    input -> input instanceof Problem problem
                            ? problem
                            : ProblemFiles.read(Path.of(input.toString())))) {
                return results.takeWhile(result -> !Thread.currentThread().isInterrupted())
                        .map(result ->
                                result.error().isPresent() ? result.error().get() : Answers.of(result.solution()))
                        .toArray();
            }
        });
    }
}
