package org.qpblu.cli.options;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.ServiceConfigurationError;
import java.util.Set;
import org.qpblu.Settings;
import org.qpblu.cli.system.UserException;
import org.qpblu.sdp.SemidefiniteSettings;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.sqp.NonlinearSettings;

/** Turns options into {@link Settings}. */
public final class SolverOptions {
    /** The value of {@code --kernel} that leaves the choice to the solver. */
    private static final String AUTOMATIC_KERNEL = "auto";

    private SolverOptions() {}

    /** The options that {@link #settings} reads. */
    public static Set<Flag> flags() {
        Set<Flag> flags = EnumSet.copyOf(Flag.Group.SOLVER.flags());
        flags.addAll(Flag.Group.KERNEL.flags());
        return flags;
    }

    /** The default settings, changed by the given options. */
    public static Settings settings(Arguments arguments) throws IOException {
        List<Kernel> kernels =
                arguments.has(Flag.KERNEL) || arguments.has(Flag.KERNEL_JAR) ? kernels(arguments) : List.of();
        Settings settings = Settings.defaults();
        for (Flag flag : flags()) {
            if (arguments.has(flag)) {
                try {
                    settings = apply(settings, arguments, flag, kernels);
                } catch (IllegalArgumentException e) {
                    throw arguments.refusal(flag, e);
                }
            }
        }
        if (arguments.isOn(Flag.BOUND) && settings.convexify()) {
            throw new UserException("--bound cannot be combined with --convexify, which solves another problem");
        }
        return settings;
    }

    /** The default settings of the SQP solver, changed by the options, of which some have made those of a QP. */
    public static NonlinearSettings nonlinearSettings(Arguments arguments, Settings qp) {
        NonlinearSettings plain = NonlinearSettings.defaults();
        return plain.withHessian(arguments.choice(Flag.CURVATURE, plain.hessian()))
                .withMethod(arguments.choice(Flag.METHOD, plain.method()))
                .withTolerance(arguments.has(Flag.TOLERANCE) ? qp.tolerance() : plain.tolerance())
                .withIterationLimit(arguments.has(Flag.ITERATION_LIMIT) ? qp.iterationLimit() : plain.iterationLimit())
                .withTimeLimit(qp.timeLimit())
                .withScaling(qp.scaling());
    }

    /** The default settings of the semidefinite solvers, changed by the options. */
    public static SemidefiniteSettings semidefiniteSettings(Arguments arguments) {
        SemidefiniteSettings settings = SemidefiniteSettings.defaults()
                .withTimeLimit(arguments.seconds(Flag.TIME_LIMIT, Double.POSITIVE_INFINITY));
        if (arguments.has(Flag.ITERATION_LIMIT)) {
            settings = settings.withIterationLimit(arguments.count(Flag.ITERATION_LIMIT, Long.MAX_VALUE));
        }
        try {
            return arguments.has(Flag.TOLERANCE)
                    ? settings.withTolerance(arguments.number(Flag.TOLERANCE, 0))
                    : settings;
        } catch (IllegalArgumentException e) {
            throw arguments.refusal(Flag.TOLERANCE, e);
        }
    }

    /** The installed kernels and those of {@code --kernel-jar}. */
    public static List<Kernel> kernels(Arguments arguments) throws IOException {
        List<String> jars = arguments.texts(Flag.KERNEL_JAR);
        if (jars.isEmpty()) {
            return Kernels.installed();
        }
        URL[] urls = new URL[jars.size()];
        for (int k = 0; k < urls.length; k++) {
            urls[k] = Path.of(jars.get(k)).toRealPath().toUri().toURL();
        }
        String source = String.join(", ", jars);
        List<Kernel> kernels;
        try {
            // The loader stays open: a kernel loads its classes as it runs.
            kernels = Kernels.visibleTo(new URLClassLoader(urls, Kernel.class.getClassLoader()));
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new UserException("cannot load the kernels of " + source + ": " + e.getMessage(), e);
        }
        if (kernels.size() == Kernels.installed().size()) {
            throw new UserException(
                    "found no kernel in " + source + ": name its class in META-INF/services/" + Kernel.class.getName());
        }
        List<String> names = kernels.stream().map(Kernel::name).toList();
        for (String name : names) {
            if (names.indexOf(name) != names.lastIndexOf(name)) {
                throw new UserException("with " + source + ", two kernels are named \"" + name + "\"; rename one");
            }
        }
        return kernels;
    }

    private static Settings apply(Settings settings, Arguments arguments, Flag flag, List<Kernel> kernels) {
        return switch (flag) {
            case TOLERANCE -> settings.withTolerance(arguments.number(flag, 0));
            case GAP -> settings.withGap(arguments.number(flag, 0));
            case TIME_LIMIT -> settings.withTimeLimit(arguments.seconds(flag, 0));
            case ITERATION_LIMIT -> settings.withIterationLimit(arguments.count(flag, Long.MAX_VALUE));
            case CRASH -> settings.withCrash(arguments.choice(flag, settings.crash()));
            case REPAIR -> settings.withRepair(arguments.choice(flag, settings.repair()));
            case UPDATE_LIMIT -> settings.withUpdateLimit(small(arguments, flag));
            case SCALING -> settings.withScaling(arguments.isOn(flag));
            case PRESOLVE -> settings.withPresolve(arguments.isOn(flag));
            case CONVEXIFY -> settings.withConvexify(arguments.isOn(flag));
            case ASSUME_CONVEX -> settings.withAssumeConvex(arguments.isOn(flag));
            case STARTS -> settings.withStarts(small(arguments, flag));
            case SEED -> settings.withSeed(arguments.count(flag, Long.MAX_VALUE));
            case PROFILE -> settings.withProfiling(arguments.isOn(flag));
            case KERNEL -> {
                String typed = arguments.text(flag, AUTOMATIC_KERNEL);
                boolean exact =
                        kernels.stream().anyMatch(kernel -> kernel.name().equals(typed));
                String name = exact ? typed : typed.toLowerCase(Locale.ROOT);
                yield name.equals(AUTOMATIC_KERNEL) ? settings : settings.withKernel(Kernels.named(name, kernels));
            }
            case KERNEL_JAR -> settings;
            case KERNEL_OPTION -> withOwnOptions(settings, arguments);
            default -> settings.withKernelOptions(apply(settings.kernelOptions(), arguments, flag));
        };
    }

    /** The kernel is set by now. Only it knows which values are bad, and says so when it is put to work. */
    private static Settings withOwnOptions(Settings settings, Arguments arguments) {
        KernelOptions options = settings.kernelOptions();
        for (OwnOption own : OwnOption.of(arguments)) {
            own.requireKnownTo(settings.kernel().stream().toList());
            options = options.withOwnOption(own.name(), own.value());
        }
        settings.kernel().orElseThrow().create(options).close();
        return settings.withKernelOptions(options);
    }

    private static KernelOptions apply(KernelOptions options, Arguments arguments, Flag flag) {
        return switch (flag) {
            case FALLBACK -> options.withFallback(arguments.isOn(flag));
            case THREADS -> options.withThreads(small(arguments, flag));
            case PIVOT_TOLERANCE -> options.withPivotTolerance(arguments.number(flag, 0));
            case PIVOTING -> options.withPivoting(arguments.choice(flag, options.pivoting()));
            case ORDERING -> options.withOrdering(arguments.choice(flag, options.ordering()));
            case RANK_TOLERANCE -> options.withRankTolerance(arguments.number(flag, 0));
            case REFINEMENT_STEPS -> options.withRefinementSteps(small(arguments, flag));
            case SEPARATE_SOLVES -> options.withSeparateSolves(arguments.isOn(flag));
            case PIVOT_REUSE -> options.withPivotReuse(arguments.isOn(flag));
            case MATCHING -> options.withMatching(arguments.isOn(flag));
            case BLOCK_TRIANGULAR -> options.withBlockTriangular(arguments.isOn(flag));
            case PRECONDITIONER -> options.withPreconditioner(arguments.choice(flag, options.preconditioner()));
            case INNER_TOLERANCE -> options.withInnerTolerance(arguments.number(flag, 0));
            case INNER_LIMIT -> options.withInnerLimit(small(arguments, flag));
            case KEEP_FACTORS -> options.withKeepFactors(small(arguments, flag));
            default -> throw new IllegalStateException(flag.dashed() + " is not a setting");
        };
    }

    private static int small(Arguments arguments, Flag flag) {
        return (int) arguments.count(flag, Integer.MAX_VALUE);
    }
}
