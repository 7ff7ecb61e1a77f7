package org.qpblu.control;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

/**
 * The caller's settings, under their names in the API.
 *
 * @param kernel null if the choice is left to the solver
 * @param regularizes whether proximal terms take the place of repair by pivoting
 */
public record Options(
        double tolerance,
        double timeLimit,
        long iterationLimit,
        Crash crash,
        boolean regularizes,
        int updateLimit,
        boolean scaling,
        boolean presolve,
        boolean convexify,
        boolean assumeConvex,
        int starts,
        long seed,
        double gap,
        @Nullable Kernel kernel,
        KernelOptions kernelOptions,
        boolean profiling) {

    /** How a cold start finds its first working set. */
    public enum Crash {
        AUTO,
        BASIS,
        INTERIOR
    }

    /** The {@link #updateLimit} of a caller who has not set one. */
    public static final int DEFAULT_UPDATE_LIMIT = 1000;

    /** Whether none of these options asks for something that only the general method has. */
    public boolean leavesMethodOpen() {
        return kernel == null
                && crash == Crash.AUTO
                && !regularizes
                && updateLimit == DEFAULT_UPDATE_LIMIT
                && scaling
                && !convexify;
    }

    /** These options for a part of a longer solve. */
    public Options limited(Crash start, double seconds, long iterations) {
        return forPart(start, seconds, iterations, assumeConvex, kernelOptions);
    }

    /** These options for a part that is known to be convex, and whose failure has a better cure than a fallback. */
    public Options forConvexPart() {
        return forPart(crash, timeLimit, iterationLimit, true, kernelOptions.withFallback(false));
    }

    /** These options for the convex problems of branch and bound, whose iterations the whole solve limits. */
    public Options forNodes(double seconds) {
        return forPart(crash, seconds, Long.MAX_VALUE, true, kernelOptions);
    }

    private Options forPart(Crash start, double seconds, long iterations, boolean convex, KernelOptions requests) {
        return new Options(
                tolerance,
                seconds,
                iterations,
                start,
                regularizes,
                updateLimit,
                scaling,
                presolve,
                convexify && !convex,
                convex,
                starts,
                seed,
                gap,
                kernel,
                requests,
                profiling);
    }

    /** Whether factors that were made under these options serve under the others too. */
    public boolean sharesFactorsWith(Options other) {
        return Objects.equals(kernel, other.kernel)
                && kernelOptions.equals(other.kernelOptions)
                && updateLimit == other.updateLimit
                && scaling == other.scaling
                && assumeConvex == other.assumeConvex
                && regularizes == other.regularizes;
    }

    /** Whether an answer that was found under these options stands under the others too. */
    public boolean sharesAnswerWith(Options other) {
        return other.tolerance >= tolerance
                && convexify == other.convexify
                && starts == other.starts
                && seed == other.seed
                && other.gap >= gap;
    }
}
