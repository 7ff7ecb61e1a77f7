package org.qpblu.cli;

import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.qpblu.cli.bench.Benchmark;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.system.Interruption;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;

/** The commands, with their operands and options. */
enum Command {
    SOLVE("FILE...", "Solve a problem, or many side by side. The FILE - is standard input."),
    SEQUENCE("FOLDER", "Solve related problems in order, each started from the one before."),
    INFO("FILE", "Describe a problem: sizes, ranges, convexity and scaling."),
    CHECK("FILE SOLUTION", "Check a solution file against a problem."),
    CONVERT("FILE OUTPUT", "Write a problem as QPS or LP. The OUTPUT - is standard output."),
    NEAREST_CORRELATION("FILE", "Repair a correlation or covariance matrix in CSV or Matrix Market form."),
    KERNELS("", "List the factorization kernels, their abilities and whether they load."),
    BENCH("PATH...", "Compare kernels and options on problem files, folders of them, or sequences.");

    private final String operands;
    private final String summary;

    Command(String operands, String summary) {
        this.operands = operands;
        this.summary = summary;
    }

    String synopsis() {
        return (Flag.spelling(this) + " " + operands).strip();
    }

    String summary() {
        return summary;
    }

    Set<Flag> flags() {
        Set<Flag> flags =
                switch (this) {
                    case SOLVE, SEQUENCE ->
                        EnumSet.of(Flag.SOLUTION, Flag.FORMAT, Flag.SAVE_START, Flag.DUMP_KKT, Flag.WARM_START);
                    case INFO -> EnumSet.noneOf(Flag.class);
                    case CHECK -> EnumSet.of(Flag.TOLERANCE);
                    case CONVERT -> EnumSet.of(Flag.TO, Flag.STANDARD_FORM);
                    case NEAREST_CORRELATION ->
                        EnumSet.of(
                                Flag.SOLUTION,
                                Flag.FLOOR,
                                Flag.FIXED,
                                Flag.UNIT_DIAGONAL,
                                Flag.TIME_LIMIT,
                                Flag.ITERATION_LIMIT);
                    case KERNELS -> EnumSet.of(Flag.KERNEL_JAR);
                    case BENCH -> Flag.Group.BENCHMARK.flags();
                };
        if (this == SOLVE || this == SEQUENCE || this == BENCH) {
            flags.addAll(SolverOptions.flags());
            flags.add(Flag.REPEAT_FOR);
        }
        if (this != KERNELS && this != NEAREST_CORRELATION) {
            flags.addAll(List.of(Flag.ADD_HESSIAN, Flag.HESSIAN, Flag.RELAX_INTEGRALITY, Flag.LENIENT));
        }
        if (this == SOLVE || this == SEQUENCE) {
            flags.add(Flag.EXPLAIN);
        }
        if (this == SOLVE) {
            flags.addAll(Flag.Group.NONLINEAR.flags());
            flags.add(Flag.BOUND);
        }
        if (this == SEQUENCE || this == BENCH) {
            flags.addAll(List.of(Flag.START, Flag.SHIFT));
        }
        if (this == BENCH) {
            flags.remove(Flag.PROFILE);
            flags.remove(Flag.CONVEXIFY);
            flags.remove(Flag.ASSUME_CONVEX);
        }
        flags.addAll(Flag.Group.GENERAL.flags());
        return flags;
    }

    /** Returns the exit status. */
    int run(Arguments arguments, Terminal terminal, Interruption interruption) throws IOException {
        int given = arguments.operands().size();
        int needed = operands.isEmpty() ? 0 : operands.contains(" ") ? 2 : 1;
        if (given < needed || given > needed && !operands.endsWith("...")) {
            String cause = given < needed
                    ? "too few arguments"
                    : "\"" + arguments.operands().get(needed) + "\" is one argument too many";
            throw new UserException(cause + "; usage: qpblu " + synopsis() + " [options]");
        }
        return switch (this) {
            case SOLVE, SEQUENCE ->
                given > 1
                        ? new BatchCommand(arguments, terminal, interruption).run()
                        : new SolveCommand(arguments, terminal, interruption, this == SEQUENCE).run();
            case INFO -> InfoCommand.run(arguments, terminal);
            case CHECK -> CheckCommand.run(arguments, terminal);
            case CONVERT -> ConvertCommand.run(arguments, terminal);
            case NEAREST_CORRELATION -> CorrelationCommand.run(arguments, terminal, interruption);
            case KERNELS -> KernelsCommand.run(arguments, terminal);
            case BENCH -> new Benchmark(arguments, terminal, interruption).run() ? ExitStatus.DONE : ExitStatus.STOPPED;
        };
    }
}
