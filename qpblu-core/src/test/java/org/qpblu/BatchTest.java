package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.Batch.Result;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.spi.KernelOptions;

@Timeout(120)
class BatchTest {
    private static final Batch BATCH = Batch.of(Solves.DEFAULT);

    /** Its optimum is x = k. */
    private static Problem numbered(int k) {
        return Problem.builder(1)
                .hessian(SymmetricMatrix.diagonal(new double[] {1}))
                .linear(new double[] {-k})
                .bounds(new double[1], new double[] {1e9})
                .build();
    }

    /** Problems of every status in a few patterns, which are interleaved and have new values each time. */
    private static List<Problem> mixed(Random random, int count) {
        List<Problem> kinds = new ArrayList<>();
        for (Shape shape : Shape.values()) {
            kinds.add(RandomProblems.arbitrary(random, 6, 4, shape, shape == Shape.INDEFINITE)
                    .problem());
        }
        kinds.add(
                RandomProblems.planted(random, 70, 50, Shape.SEMIDEFINITE).qp().problem());
        List<Problem> problems = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            Problem kind = kinds.get(random.nextInt(kinds.size()));
            double[] rowLower = kind.rowLower();
            double[] rowUpper = kind.rowUpper();
            int shift = random.nextInt(8) == 0 ? 20 : 0;
            rowLower[0] += shift;
            rowUpper[0] += shift;
            int factor = random.nextInt(1, 3);
            var h = kind.hessian().lowerTriangle();
            problems.add(kind.toBuilder()
                    .linear(RandomProblems.integers(random, kind.variables(), kind.variables()))
                    .offset(k)
                    .hessian(SymmetricMatrix.fromLowerTriangle(h.withValues(
                            Arrays.stream(h.values()).map(v -> factor * v).toArray())))
                    .rows(kind.rowMatrix(), rowLower, rowUpper)
                    .build());
        }
        return problems;
    }

    @Test
    void answersAreThoseOfSingleSolvesAndHaveTheSameBitsOnAnyThreads() {
        Seeds.check(3, random -> {
            List<Problem> problems = mixed(random, 400);
            List<Result<Problem>> alone = BATCH.withThreads(1).solve(problems);
            List<Result<Problem>> two = BATCH.withThreads(2).solve(problems);
            List<Result<Problem>> streamed =
                    BATCH.withThreads(7).solve(problems.stream(), p -> p).toList();
            assertEquals(problems, two.stream().map(Result::problem).toList());
            for (int k = 0; k < problems.size(); k++) {
                Solution solution = alone.get(k).solution();
                Solves.assertSameBits(solution, two.get(k).solution());
                Solves.assertSameBits(solution, streamed.get(k).solution());
                Optimality.assertProved(problems.get(k), solution);
                Solution single = Solver.solveOnce(problems.get(k), Solves.DEFAULT);
                assertEquals(single.status(), solution.status());
                if (single.status().isOptimum()) {
                    Optimality.assertClose(single.objective(), solution.objective(), "objective " + k);
                }
            }
        });
    }

    @Test
    void problemsOfOnePatternShareTheAnalysisEvenBetweenOthers() {
        Random random = new Random(1);
        Problem plant = ControlProblem.random(random, 40).problem();
        List<Problem> problems = IntStream.range(0, 400)
                .mapToObj(k -> k % 2 == 0
                        ? numbered(k)
                        : plant.toBuilder()
                                .linear(RandomProblems.gaussian(random, plant.variables(), 0.01))
                                .build())
                .toList();
        long shared = BATCH.solve(problems).stream()
                .filter(result -> result.problem().variables() > 1)
                .filter(result -> result.solution().reused().contains(Solution.Reuse.ANALYSIS))
                .count();
        assertTrue(shared > 130, shared + " of 200");
    }

    @Test
    void aLocalOptimumDoesNotDependOnTheProblemBefore() {
        Problem convex = Problem.builder(1)
                .hessian(SymmetricMatrix.diagonal(new double[] {1}))
                .bounds(new double[] {-1}, new double[] {1})
                .build();
        Problem concave = convex.toBuilder()
                .hessian(SymmetricMatrix.diagonal(new double[] {-1}))
                .build();
        try (ReusedSolver solver = ReusedSolver.create(Solves.DEFAULT)) {
            for (double pull : new double[] {-5, 5}) {
                solver.solve(convex.toBuilder().linear(new double[] {pull}).build());
                Solves.assertSameBits(Solver.solveOnce(concave, Solves.DEFAULT), solver.solve(concave));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aBadProblemFailsAlone(int threads) {
        List<Result<Integer>> results = BATCH.withThreads(threads)
                .solve(IntStream.range(0, 600).boxed(), k -> switch (k % 7) {
                    case 1 -> throw new IOException("no file " + k);
                    case 3 ->
                        Problem.builder(1).linear(new double[] {Double.NaN}).build();
                    case 4 -> null;
                    default -> numbered(k);
                })
                .toList();
        assertEquals(600, results.size());
        for (int k = 0; k < 600; k++) {
            Result<Integer> result = results.get(k);
            assertEquals(k, result.input());
            if (List.of(1, 3, 4).contains(k % 7)) {
                Exception refusal = assertThrows(IllegalStateException.class, result::solution);
                assertSame(result.error().orElseThrow(), refusal.getCause());
            } else {
                assertEquals(k, result.solution().x()[0], 1e-12);
            }
        }
        assertEquals("no file 8", results.get(8).error().orElseThrow().getMessage());
    }

    @Test
    void aSolveThatThrowsLeavesTheNextOneSound() {
        AtomicInteger calls = new AtomicInteger();
        Settings faulty = Solves.GENERAL.withListener(progress -> 1 / (calls.incrementAndGet() % 10) < 2);
        List<Problem> problems = IntStream.range(0, 300)
                .mapToObj(k -> numbered(k % 2 == 0 ? k : -k))
                .toList();
        List<Result<Problem>> results = Batch.of(faulty).withThreads(1).solve(problems);
        assertTrue(results.stream().anyMatch(result -> result.error().isPresent()));
        for (Result<Problem> result : results) {
            result.error()
                    .ifPresentOrElse(
                            error -> assertInstanceOf(ArithmeticException.class, error),
                            () -> Optimality.assertOptimal(result.problem(), result.solution()));
        }
    }

    @Test
    void allThreadsWorkAtOnce() {
        CyclicBarrier meeting = new CyclicBarrier(3);
        Batch.Loader<Integer> waiting = k -> {
            meeting.await();
            return numbered(k);
        };
        assertEquals(
                List.of(1.0, 2.0, 3.0),
                BATCH.withThreads(3)
                        .solve(Stream.of(1, 2, 3), waiting)
                        .map(result -> result.solution().x()[0])
                        .toList());
    }

    @Test
    void anEndlessStreamIsReadABoundedWayAheadAndItsPastIsFreed() {
        AtomicInteger read = new AtomicInteger();
        AtomicBoolean closed = new AtomicBoolean();
        Stream<Integer> endless = Stream.generate(read::getAndIncrement).onClose(() -> closed.set(true));
        try (Stream<Result<Integer>> results = BATCH.withThreads(2).solve(endless, BatchTest::numbered)) {
            assertEquals(0, read.get());
            Iterator<Result<Integer>> iterator = results.iterator();
            WeakReference<Problem> first = new WeakReference<>(iterator.next().problem());
            for (int k = 1; k < 50_000; k++) {
                assertEquals(k, iterator.next().input());
                assertTrue(read.get() - k <= 2 * 1024 + 1);
            }
            System.gc();
            assertTrue(first.refersTo(null));
        }
        assertTrue(closed.get());
    }

    @Test
    void failingInputsEndTheResultsAfterThoseBeforeThem() {
        Stream<Integer> inputs = IntStream.range(0, 500).mapToObj(k -> k + 0 / (k - 333));
        List<Integer> seen = new ArrayList<>();
        Stream<Result<Integer>> results = BATCH.withThreads(2).solve(inputs, BatchTest::numbered);
        assertThrows(ArithmeticException.class, () -> results.forEach(result -> seen.add(result.input())));
        assertEquals(IntStream.range(0, 333).boxed().toList(), seen);
    }

    @Test
    void anInterruptCancelsWhatRemainsAndLosesNoResult() {
        Thread caller = Thread.currentThread();
        AtomicBoolean once = new AtomicBoolean();
        Settings stuck = Solves.GENERAL.withListener(progress -> {
            if (!once.getAndSet(true)) {
                caller.interrupt();
            }
            while (!Thread.currentThread().isInterrupted()) {
                Thread.yield();
            }
            return true;
        });
        Problem plant = ControlProblem.random(new Random(1), 40).problem();
        List<Result<Problem>> results = Batch.of(stuck).withThreads(2).solve(Collections.nCopies(50, plant));
        assertTrue(Thread.interrupted());
        assertEquals(
                Collections.nCopies(50, Status.CANCELLED),
                results.stream().map(result -> result.solution().status()).toList());
    }

    @Test
    void closingTheResultsInterruptsWhatIsRunning() throws InterruptedException, BrokenBarrierException {
        CyclicBarrier begun = new CyclicBarrier(2);
        CountDownLatch stopped = new CountDownLatch(1);
        Batch.Loader<Integer> loader = k -> {
            try {
                if (k == 1) {
                    begun.await();
                    new CountDownLatch(1).await();
                }
            } catch (InterruptedException e) {
                stopped.countDown();
            }
            return numbered(k);
        };
        try (Stream<Result<Integer>> results = BATCH.withThreads(2).solve(Stream.of(0, 1), loader)) {
            assertEquals(0, results.iterator().next().input());
            begun.await();
        }
        stopped.await();
        assertFalse(Thread.interrupted());
    }

    @Test
    void badChoicesAreRefusedBeforeAnySolve() {
        assertThrows(IllegalArgumentException.class, () -> BATCH.withThreads(0));
        Settings unsuited =
                Settings.defaults().withKernelOptions(KernelOptions.defaults().withOwnOption("a", "b"));
        assertThrows(IllegalArgumentException.class, () -> Batch.of(unsuited));
        assertEquals(List.of(), BATCH.solve(List.of()));
    }
}
