package org.qpblu;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.qpblu.parallel.InOrder;

/**
 * Solves many problems on several threads. It is immutable, and serves any number of calls at once.
 *
 * <p>Results come in the order of the input, with the same bits for any number of threads unless a time limit or a
 * cancellation cuts a solve short. Nearby problems of one pattern share a {@link ReusedSolver}. Limits apply to each
 * problem, and a listener is called from all threads. Once the calling thread is interrupted, the solves that remain
 * end as {@link Status#CANCELLED}.
 */
public final class Batch {
    /** Makes the problem of one input, such as a file. It is called once for each input, from any thread. */
    @FunctionalInterface
    public interface Loader<T> {
        /** The problem of this input. What it throws becomes the {@link Result#error()} of this input alone. */
        Problem load(T input) throws Exception;
    }

    /** What became of one input: a solution with any status, or an error. */
    public static final class Result<T> {
        private final T input;
        private final @Nullable Problem problem;
        private final @Nullable Solution solution;
        private final @Nullable Throwable error;

        Result(T input, @Nullable Problem problem, @Nullable Solution solution, @Nullable Throwable error) {
            this.input = input;
            this.problem = problem;
            this.solution = solution;
            this.error = error;
        }

        /** The input. */
        public T input() {
            return input;
        }

        /** The exception or {@link OutOfMemoryError} that kept the problem from being loaded or solved. */
        public Optional<Throwable> error() {
            return Optional.ofNullable(error);
        }

        /**
         * The problem.
         *
         * @throws IllegalStateException caused by the {@link #error()}, if it could not be loaded
         */
        public Problem problem() {
            return present(problem);
        }

        /**
         * The solution.
         *
         * @throws IllegalStateException caused by the {@link #error()}, if there is one
         */
        public Solution solution() {
            return present(solution);
        }

        private <V> V present(@Nullable V value) {
            if (value == null) {
                throw new IllegalStateException(input + " has failed: " + error, error);
            }
            return value;
        }

        @Override
        public String toString() {
            return input + ": " + (error == null ? solution : error);
        }
    }

    /** A stream is read ahead by so many runs for each thread, which keeps the threads busy behind a slow run. */
    private static final int RUNS_AHEAD = 4;

    private final Settings settings;
    private final int threads;

    private Batch(Settings settings, int threads) {
        this.settings = settings;
        this.threads = threads;
    }

    /** A batch with these settings for every problem, and a thread for every core. */
    public static Batch of(Settings settings) {
        settings.checkedKernelOptions();
        return new Batch(settings, Runtime.getRuntime().availableProcessors());
    }

    /** A copy that solves at most so many problems at once. With 1, the calling thread does all the work. */
    public Batch withThreads(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("the number of threads must be at least 1, but is " + count);
        }
        return new Batch(settings, count);
    }

    /** Solves all the problems. */
    public List<Result<Problem>> solve(List<Problem> problems) {
        try (Stream<Result<Problem>> results = solve(problems.stream(), problem -> problem, Integer.MAX_VALUE)) {
            return results.toList();
        }
    }

    /**
     * Solves a stream of any length while its results are read, in bounded memory. Closing the results cancels what is
     * running, and closes the inputs. If the stream of inputs itself throws, so does that of the results, at the same
     * place.
     */
    public <T> Stream<Result<T>> solve(Stream<T> inputs, Loader<? super T> loader) {
        return solve(inputs, Objects.requireNonNull(loader, "loader"), (int)
                Math.min(Integer.MAX_VALUE, (long) RUNS_AHEAD * threads));
    }

    private <T> Stream<Result<T>> solve(Stream<T> inputs, Loader<? super T> loader, int window) {
        InOrder<List<Result<T>>> runs =
                new InOrder<>(new BatchRuns<>(inputs.iterator(), loader, settings), threads, window);
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(runs, Spliterator.ORDERED), false)
                .flatMap(List::stream)
                .onClose(runs::close)
                .onClose(inputs::close);
    }
}
