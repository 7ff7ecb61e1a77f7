package org.qpblu;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qpblu.Batch.Loader;
import org.qpblu.Batch.Result;

/**
 * Cuts the inputs of a {@link Batch} into runs, each a task for one thread. Only the problems of one run share work,
 * and the cuts depend on the inputs alone, so no answer depends on the number of threads.
 */
final class BatchRuns<T> implements Iterator<Callable<List<Result<T>>>> {
    /** A run is at most this share of what came before it, so that threads end together whatever the length. */
    private static final int GROWTH = 16;

    /** Longer runs would save no more on cold starts and on handing over between threads. */
    private static final int LONGEST = 256;

    /** So many problems take about as much memory as the solver of one, so a run may always hold them. */
    private static final int AFFORDABLE = 8;

    /** A longer run holds about this many entries, going by its first problem. */
    private static final long ENTRIES = 1 << 19;

    private final Iterator<T> inputs;
    private final Loader<? super T> loader;
    private final Settings settings;
    private List<T> ahead = new ArrayList<>();
    private @Nullable RuntimeException failure;
    private boolean ended;
    private long position;

    BatchRuns(Iterator<T> inputs, Loader<? super T> loader, Settings settings) {
        this.inputs = inputs;
        this.loader = loader;
        this.settings = settings;
    }

    @Override
    public boolean hasNext() {
        return !ahead.isEmpty() || readOne() || failure != null;
    }

    /** A failure of the inputs is kept for its turn, so that the problems before it are still answered. */
    private boolean readOne() {
        try {
            ended = ended || !inputs.hasNext();
            return !ended && ahead.add(inputs.next());
        } catch (RuntimeException e) {
            failure = e;
            ended = true;
            return false;
        }
    }

    @Override
    public Callable<List<Result<T>>> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        RuntimeException thrown = failure;
        if (thrown != null && ahead.isEmpty()) {
            failure = null;
            return () -> {
                throw thrown;
            };
        }
        long length = Math.min(LONGEST, 1 + position / GROWTH);
        Result<T> first = length > AFFORDABLE ? load(ahead.get(0)) : null;
        if (first != null) {
            long fitting = first.error().isPresent() ? 0 : ENTRIES / entries(first.problem());
            length = Math.min(length, Math.max(AFFORDABLE, fitting));
        }
        boolean more = true;
        while (more && ahead.size() < length) {
            more = readOne();
        }
        List<T> run = ahead;
        ahead = new ArrayList<>();
        position += run.size();
        return () -> solve(run, first);
    }

    private static long entries(Problem problem) {
        return 1L
                + 3L * (problem.variables() + (long) problem.rows())
                + problem.hessian().lowerTriangle().nonzeros()
                + problem.rowMatrix().nonzeros();
    }

    /** A result that has no solution yet. */
    private Result<T> load(T input) {
        try {
            return new Result<>(input, Objects.requireNonNull(loader.load(input), "problem"), null, null);
        } catch (Exception | OutOfMemoryError e) {
            if (e instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            return new Result<>(input, null, null, e);
        }
    }

    private List<Result<T>> solve(List<T> run, @Nullable Result<T> first) {
        List<Result<T>> results = new ArrayList<>(run.size());
        for (T input : run) {
            results.add(first != null && results.isEmpty() ? first : load(input));
        }
        for (List<Integer> places : byPattern(results)) {
            try (ReusedSolver reused = ReusedSolver.create(settings)) {
                Function<Problem, Solution> solver =
                        places.size() > 1 ? reused::solve : problem -> Solver.solveOnce(problem, settings);
                for (int k : places) {
                    results.set(k, solved(results.get(k), solver));
                }
            }
        }
        return results;
    }

    /** The places of the problems of each pattern. */
    private static <T> List<List<Integer>> byPattern(List<Result<T>> loaded) {
        List<List<Integer>> groups = new ArrayList<>();
        List<Problem> patterns = new ArrayList<>();
        for (int k = 0; k < loaded.size(); k++) {
            if (loaded.get(k).error().isEmpty()) {
                Problem problem = loaded.get(k).problem();
                int group = 0;
                while (group < patterns.size() && !ReusedSolver.haveOnePattern(patterns.get(group), problem)) {
                    group++;
                }
                if (group == patterns.size()) {
                    patterns.add(problem);
                    groups.add(new ArrayList<>());
                }
                groups.get(group).add(k);
            }
        }
        return groups;
    }

    private static <T> Result<T> solved(Result<T> loaded, Function<Problem, Solution> solver) {
        try {
            return new Result<>(loaded.input(), loaded.problem(), solver.apply(loaded.problem()), null);
        } catch (RuntimeException | OutOfMemoryError e) {
            return new Result<>(loaded.input(), loaded.problem(), null, e);
        }
    }
}
