package org.qpblu;

import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;

/**
 * What a serialized stream holds in place of the value classes. Reading rebuilds each value through the checks that a
 * caller's data meet.
 *
 * <p>The names of the records and of their components are part of the stored format. Records are read by those names,
 * and a missing component is zero or null, so a later release adds components and removes none. A value that needs a
 * new one to keep its meaning, as a problem with integer variables does, takes a higher version, which
 * earlier releases refuse. Every other value keeps the version that it has.
 */
final class StoredForms {
    static final int VERSION = 1;

    /** The version of a problem that is not continuous. */
    static final int WITH_DOMAINS = 2;

    /** The letter of each activity, and the activities in the same order. */
    private static final String LETTERS = "ILUT";

    private static final List<Activity> ACTIVITIES =
            List.of(Activity.INACTIVE, Activity.LOWER, Activity.UPPER, Activity.TEMPORARY);

    private StoredForms() {}

    /** The refusal of a stream that holds the fields of a value, which nothing has checked. */
    static InvalidObjectException bypassed(String what) {
        return new InvalidObjectException(what + " is only read from its stored form");
    }

    private static Object restored(String what, int version, Supplier<Object> value) throws InvalidObjectException {
        if (version != VERSION) {
            throw new InvalidObjectException("the stored form of " + what + " has version " + version
                    + ", but this release of QPBLU reads only version " + VERSION);
        }
        try {
            return value.get();
        } catch (RuntimeException e) {
            throw new InvalidObjectException("the stored form of " + what + " cannot be used: " + e.getMessage());
        }
    }

    /** Names that were not given are empty arrays. */
    record ProblemForm(
            int version,
            String name,
            boolean maximization,
            SymmetricMatrix hessian,
            double[] linear,
            double offset,
            SparseMatrix rowMatrix,
            double[] rowLower,
            double[] rowUpper,
            double[] lower,
            double[] upper,
            String[] variableNames,
            String[] rowNames,
            String @Nullable [] domains)
            implements Serializable {
        @Serial
        private Object readResolve() throws InvalidObjectException {
            return restored(
                    "a problem", version == WITH_DOMAINS && domains != null ? VERSION : version, () -> Problem.builder(
                                    linear.length)
                            .name(name)
                            .maximize(maximization)
                            .hessian(hessian)
                            .linear(linear)
                            .offset(offset)
                            .rows(rowMatrix, rowLower, rowUpper)
                            .bounds(lower, upper)
                            .variableNames(List.of(variableNames))
                            .rowNames(List.of(rowNames))
                            .domains(readDomains())
                            .build());
        }

        private Domain[] readDomains() {
            if (domains == null) {
                return new Domain[0];
            }
            Checks.length("domains", domains.length, linear.length);
            return Stream.of(domains).map(Domain::valueOf).toArray(Domain[]::new);
        }
    }

    /** One letter for each variable and each row. */
    record WorkingSetForm(int version, String variables, String rows) implements Serializable {
        WorkingSetForm(Activity[] variables, Activity[] rows) {
            this(VERSION, letters(variables), letters(rows));
        }

        private static String letters(Activity[] activities) {
            StringBuilder letters = new StringBuilder(activities.length);
            for (Activity activity : activities) {
                letters.append(LETTERS.charAt(ACTIVITIES.indexOf(activity)));
            }
            return letters.toString();
        }

        private static Activity[] activities(String what, String letters) {
            Activity[] activities = new Activity[letters.length()];
            for (int k = 0; k < activities.length; k++) {
                int index = LETTERS.indexOf(letters.charAt(k));
                if (index < 0) {
                    throw new IllegalArgumentException(
                            what + "[" + k + "] is '" + letters.charAt(k) + "', but must be one of " + LETTERS);
                }
                activities[k] = ACTIVITIES.get(index);
            }
            return activities;
        }

        @Serial
        private Object readResolve() throws InvalidObjectException {
            return restored(
                    "a working set",
                    version,
                    () -> new WorkingSet(activities("variables", variables), activities("rows", rows)));
        }
    }

    /** Constants are held by name. The counts and the times are in the order of {@link Statistics#restored}. */
    record SolutionForm(
            int version,
            String status,
            double objective,
            boolean provenStrict,
            double hessianShift,
            double[] x,
            double[] y,
            double[] z,
            double[] ray,
            WorkingSet workingSet,
            double primal,
            double dual,
            double gap,
            double unitFreeError,
            String[] reused,
            long[] counts,
            double[] times,
            String[] cureNames,
            long[] cureCounts,
            @Nullable Double bound,
            long nodes)
            implements Serializable {
        static SolutionForm of(Solution solution) {
            Map<String, Long> cures = solution.statistics().cures();
            return new SolutionForm(
                    VERSION,
                    solution.status().name(),
                    solution.objective(),
                    solution.isProvenStrict(),
                    solution.hessianShift(),
                    solution.x(),
                    solution.y(),
                    solution.z(),
                    solution.ray(),
                    solution.workingSet(),
                    solution.residuals().primal(),
                    solution.residuals().dual(),
                    solution.residuals().gap(),
                    solution.unitFreeError(),
                    solution.reused().stream().map(Enum::name).toArray(String[]::new),
                    solution.statistics().counts(),
                    solution.statistics().times(),
                    cures.keySet().toArray(String[]::new),
                    cures.values().stream().mapToLong(Long::longValue).toArray(),
                    solution.bound(),
                    solution.statistics().nodes());
        }

        @Serial
        private Object readResolve() throws InvalidObjectException {
            return restored("a solution", version, () -> {
                Status end = Status.valueOf(status);
                check(end);
                Set<Solution.Reuse> kept = EnumSet.noneOf(Solution.Reuse.class);
                Stream.of(reused).map(Solution.Reuse::valueOf).forEach(kept::add);
                Map<String, Long> cures = new LinkedHashMap<>();
                for (int k = 0; k < cureNames.length; k++) {
                    cures.put(cureNames[k], cureCounts[k]);
                }
                return new Solution(
                        this, end, Statistics.restored(counts, nodes, times, cures), Collections.unmodifiableSet(kept));
            });
        }

        private void check(Status end) {
            int n = workingSet.variables();
            Checks.length("x", x.length, n);
            Checks.length("y", y.length, workingSet.rows());
            Checks.length("z", z.length, n);
            Checks.finite("ray", ray, end == Status.UNBOUNDED ? n : 0);
            Checks.length("cureCounts", cureCounts.length, cureNames.length);
            if (end.isOptimum()) {
                Checks.finite("x", x, n);
                Checks.finite("y", y, y.length);
                Checks.finite("z", z, n);
                Checks.notNegative("the errors", new double[] {primal, dual, gap, unitFreeError}, 4);
            }
        }
    }

    /** Constants and the kernel are held by name. */
    record SettingsForm(
            int version,
            double tolerance,
            double timeLimit,
            long iterationLimit,
            String crash,
            String repair,
            int updateLimit,
            boolean scaling,
            boolean presolve,
            boolean profiling,
            boolean convexify,
            boolean assumeConvex,
            int starts,
            long seed,
            @Nullable String kernel,
            KernelOptionsForm kernelOptions,
            @Nullable Double gap)
            implements Serializable {
        static SettingsForm of(Settings settings) throws NotSerializableException {
            if (settings.listener().isPresent()) {
                throw new NotSerializableException("settings with a listener; add it after they have been read");
            }
            Kernel kernel = settings.kernel().orElse(null);
            if (kernel != null
                    && Kernels.installed().stream()
                            .noneMatch(other -> other.getClass() == kernel.getClass()
                                    && other.name().equals(kernel.name()))) {
                throw new NotSerializableException(
                        "settings with the kernel \"" + kernel.name() + "\", which is not installed as a service");
            }
            return new SettingsForm(
                    VERSION,
                    settings.tolerance(),
                    settings.timeLimit(),
                    settings.iterationLimit(),
                    settings.crash().name(),
                    settings.repair().name(),
                    settings.updateLimit(),
                    settings.scaling(),
                    settings.presolve(),
                    settings.profiling(),
                    settings.convexify(),
                    settings.assumeConvex(),
                    settings.starts(),
                    settings.seed(),
                    kernel == null ? null : kernel.name(),
                    KernelOptionsForm.of(settings.kernelOptions()),
                    settings.gap());
        }

        @Serial
        private Object readResolve() throws InvalidObjectException {
            return restored("settings", version, () -> {
                Settings settings = Settings.defaults()
                        .withTolerance(tolerance)
                        .withTimeLimit(timeLimit)
                        .withIterationLimit(iterationLimit)
                        .withCrash(Settings.Crash.valueOf(crash))
                        .withRepair(Settings.Repair.valueOf(repair))
                        .withUpdateLimit(updateLimit)
                        .withScaling(scaling)
                        .withPresolve(presolve)
                        .withProfiling(profiling)
                        .withConvexify(convexify)
                        .withAssumeConvex(assumeConvex)
                        .withStarts(starts)
                        .withSeed(seed)
                        .withGap(gap == null ? Settings.defaults().gap() : gap)
                        .withKernelOptions(kernelOptions.options());
                return kernel == null ? settings : settings.withKernel(kernel);
            });
        }
    }

    /** A part of a {@link SettingsForm}. What is left to the kernel is null, and own options are pairs of strings. */
    record KernelOptionsForm(
            @Nullable Double pivotTolerance,
            @Nullable Integer refinementSteps,
            @Nullable Double innerTolerance,
            @Nullable Integer innerLimit,
            String pivoting,
            String ordering,
            String preconditioner,
            int keepFactors,
            double rankTolerance,
            boolean separateSolves,
            boolean pivotReuse,
            boolean matching,
            boolean blockTriangular,
            int threads,
            boolean fallback,
            String[] ownOptions)
            implements Serializable {
        static KernelOptionsForm of(KernelOptions options) {
            return new KernelOptionsForm(
                    options.pivotTolerance().stream().boxed().findAny().orElse(null),
                    options.refinementSteps().stream().boxed().findAny().orElse(null),
                    options.innerTolerance().stream().boxed().findAny().orElse(null),
                    options.innerLimit().stream().boxed().findAny().orElse(null),
                    options.pivoting().name(),
                    options.ordering().name(),
                    options.preconditioner().name(),
                    options.keepFactors(),
                    options.rankTolerance(),
                    options.separateSolves(),
                    options.pivotReuse(),
                    options.matching(),
                    options.blockTriangular(),
                    options.threads(),
                    options.fallback(),
                    options.ownOptions().entrySet().stream()
                            .flatMap(option -> Stream.of(option.getKey(), option.getValue()))
                            .toArray(String[]::new));
        }

        KernelOptions options() {
            KernelOptions options = KernelOptions.defaults()
                    .withPivoting(KernelOptions.Pivoting.valueOf(pivoting))
                    .withOrdering(KernelOptions.Ordering.valueOf(ordering))
                    .withPreconditioner(KernelOptions.Preconditioner.valueOf(preconditioner))
                    .withKeepFactors(keepFactors)
                    .withRankTolerance(rankTolerance)
                    .withSeparateSolves(separateSolves)
                    .withPivotReuse(pivotReuse)
                    .withMatching(matching)
                    .withBlockTriangular(blockTriangular)
                    .withThreads(threads)
                    .withFallback(fallback);
            options = pivotTolerance == null ? options : options.withPivotTolerance(pivotTolerance);
            options = refinementSteps == null ? options : options.withRefinementSteps(refinementSteps);
            options = innerTolerance == null ? options : options.withInnerTolerance(innerTolerance);
            options = innerLimit == null ? options : options.withInnerLimit(innerLimit);
            for (int k = 0; k < ownOptions.length; k += 2) {
                options = options.withOwnOption(ownOptions[k], ownOptions[k + 1]);
            }
            return options;
        }
    }
}
