package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Named.named;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Named;
import org.qpblu.Settings.Crash;
import org.qpblu.Settings.Repair;
import org.qpblu.control.WorkCounter;

/** Settings and shorthands that the tests of the solver share. */
final class Solves {
    /** The defaults, but a solve that cycles ends. */
    static final Settings DEFAULT = Settings.defaults().withIterationLimit(50_000);

    /** The general method as it runs by default. Any update limit of the caller's rules out the dense method. */
    static final Settings GENERAL = DEFAULT.withUpdateLimit(1001);

    static final Settings BASIS = DEFAULT.withCrash(Crash.BASIS);

    static final Settings INTERIOR = DEFAULT.withCrash(Crash.INTERIOR);
    private static final List<String> KERNELS = List.of("dense", "ldl", "lu");

    private Solves() {}

    /** The default, under which the dense method takes a small and strictly convex problem, and the general method. */
    static List<Named<Settings>> methods() {
        return List.of(named("default", DEFAULT), named("general", GENERAL));
    }

    /** One of {@link #methods()}. */
    static Settings eitherMethod(Random random) {
        return random.nextBoolean() ? DEFAULT : GENERAL;
    }

    /** The default, and each main way through the solver. */
    static List<Named<Settings>> routes() {
        return List.of(
                named("default", DEFAULT),
                named("general", GENERAL),
                named("basis, ldl", BASIS.withKernel("ldl")),
                named("basis, lu", BASIS.withKernel("lu")),
                named("interior", INTERIOR),
                named("interior, ldl", INTERIOR.withKernel("ldl")),
                named("regularization", BASIS.withRepair(Repair.REGULARIZATION)));
    }

    /** Every combination of built-in kernel, crash and repair. */
    static List<Named<Settings>> combinations() {
        return KERNELS.stream()
                .flatMap(kernel -> List.of(Crash.values()).stream().flatMap(crash -> List.of(Repair.values()).stream()
                        .map(repair -> named(
                                kernel + ", " + crash + ", " + repair,
                                DEFAULT.withKernel(kernel).withCrash(crash).withRepair(repair)))))
                .toList();
    }

    /** The settings with the minor switches set at random. */
    static Settings varied(Random random, Settings settings) {
        int[] updateLimits = {0, 1, 5, 1000};
        return settings.withScaling(random.nextBoolean())
                .withPresolve(random.nextBoolean())
                .withProfiling(random.nextBoolean())
                .withUpdateLimit(updateLimits[random.nextInt(updateLimits.length)]);
    }

    static Solution cold(Problem problem, Settings settings) {
        try (Solver solver = Solver.create(problem, settings)) {
            return solver.solve();
        }
    }

    static void assertSameBits(Solution expected, Solution actual) {
        assertEquals(expected.status(), actual.status());
        assertArrayEquals(expected.x(), actual.x());
        assertArrayEquals(expected.y(), actual.y());
        assertArrayEquals(expected.z(), actual.z());
        assertEquals(expected.workingSet(), actual.workingSet());
        assertEquals(expected.statistics().iterations(), actual.statistics().iterations());
        assertEquals(expected.statistics().factorizations(), actual.statistics().factorizations());
    }

    static double work(Solution solution) {
        WorkCounter counter = new WorkCounter();
        solution.statistics().addTo(counter);
        return counter.work();
    }
}
