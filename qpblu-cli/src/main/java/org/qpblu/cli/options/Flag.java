package org.qpblu.cli.options;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Every option of every command, in the order of the help. */
public enum Flag {
    ADD_HESSIAN(Group.PROBLEM, "D", "add D times the identity to H"),
    HESSIAN(Group.PROBLEM, "FILE", "take H from a Matrix Market or Rutherford-Boeing file"),
    RELAX_INTEGRALITY(Group.PROBLEM, "", "treat integer variables as continuous"),
    LENIENT(Group.PROBLEM, "", "read on, with warnings, past undeclared names and crossed bounds"),
    STANDARD_FORM(Group.PROBLEM, "", "give each row a slack, so that all rows are equalities"),

    SOLUTION(Group.OUTPUT, "FILE", "write the answer; - is standard output"),
    FORMAT(Group.OUTPUT, "json|csv|text", "the form of the answer (default: by the file's ending, else text)"),
    EXPLAIN(Group.OUTPUT, "", "say why the problem is infeasible or unbounded"),
    BOUND(Group.OUTPUT, "", "bound the global optimum of a nonconvex QP by its semidefinite relaxation"),
    SAVE_START(Group.OUTPUT, "FILE", "save the final working set"),
    DUMP_KKT(Group.OUTPUT, "FOLDER", "write each matrix that is factored, in Matrix Market form"),
    TO(Group.OUTPUT, "qps|lp", "the format to write (default: by the file's ending, else qps)"),

    WARM_START(Group.RUN, "FILE", "start from a saved working set"),
    START(Group.RUN, "hot|warm|cold", "carry over all that can be, the working set, or nothing (default: hot)"),
    SHIFT(Group.RUN, "VARIABLES,ROWS", "move what is carried over by a stage of this size, as a horizon recedes"),
    REPEAT_FOR(Group.RUN, "S", "repeat each job for S seconds and report its fastest run"),

    SEQUENCES(Group.BENCHMARK, "", "each PATH is a sequence, or a folder of them; time every step"),
    OUT(Group.BENCHMARK, "FOLDER", "where results.csv and report.html go (default: bench)"),
    EXTERNAL(
            Group.BENCHMARK, "NAME=COMMAND", "also run a shell command with {problem} and {solution}; may be repeated"),
    TRACE(Group.BENCHMARK, "on|off", "solve once more for the time split and the growth plots (default: on)"),
    WARM_UP(Group.BENCHMARK, "S", "repeat a job for up to S seconds while the JIT works (default: 2)"),
    GRACE(Group.BENCHMARK, "S", "end a run that is S seconds over its time limit (default: 20)"),
    RESTART(Group.BENCHMARK, "", "repeat the runs that the folder already holds"),

    TOLERANCE(Group.SOLVER, "T", "the largest error that counts as optimal (default: 1e-9 for a QP, else 1e-6)"),
    GAP(Group.SOLVER, "G", "with integer variables, the relative gap that counts as optimal (default: 1e-6)"),
    TIME_LIMIT(Group.SOLVER, "S", "seconds for one solve"),
    ITERATION_LIMIT(Group.SOLVER, "N", "iterations for one solve; for a QP, active-set ones"),
    CRASH(Group.SOLVER, "auto|basis|interior", "how a cold start finds its first working set (default: auto)"),
    REPAIR(Group.SOLVER, "pivoting|regularization", "the cure for singular KKT matrices (default: pivoting)"),
    UPDATE_LIMIT(Group.SOLVER, "N", "the most block-LU updates between factorizations"),
    SCALING(Group.SOLVER, "on|off", "scale by powers of two (default: on)"),
    PRESOLVE(Group.SOLVER, "on|off", "simplify the problem for the interior crash (default: on)"),
    CONVEXIFY(Group.SOLVER, "", "add to the diagonal of an indefinite H until it is definite"),
    ASSUME_CONVEX(Group.SOLVER, "", "take H to be convex, and skip the test"),
    STARTS(Group.SOLVER, "N", "solve a nonconvex problem from N starts and keep the best (default: 1)"),
    SEED(Group.SOLVER, "N", "the seed of those starts (default: 0)"),
    PROFILE(Group.SOLVER, "", "split the time among factor, solve, update and pricing"),

    CURVATURE(Group.NONLINEAR, "auto|exact|products|bfgs", "second derivatives; bfgs needs gradients alone"),
    METHOD(Group.NONLINEAR, "auto|filter|regularized", "how the SQP solver finds its steps (default: auto)"),

    FLOOR(Group.CORRELATION, "E", "the least eigenvalue allowed (default: 0)"),
    FIXED(Group.CORRELATION, "FILE", "keep the entries at which this matrix is not zero"),
    UNIT_DIAGONAL(Group.CORRELATION, "", "set the diagonal to 1; by default any other is kept, as variances"),

    KERNEL(Group.KERNEL, "NAME", "the factorization kernel; see \"qpblu kernels\" (default: auto)"),
    KERNEL_JAR(Group.KERNEL, "FILE", "load more kernels from a jar or class folder; may be repeated"),
    KERNEL_OPTION(Group.KERNEL, "NAME=VALUE", "set an option of the kernel's own; may be repeated"),
    FALLBACK(Group.KERNEL, "on|off", "let ldl or extended precision stand in where the kernel fails (default: on)"),
    THREADS(Group.KERNEL, "N", "use at most N threads (default: 1; for several files, all cores)"),
    PIVOT_TOLERANCE(Group.KERNEL, "T", "the least ratio of a pivot to its rivals, in (0, 1]"),
    PIVOTING(Group.KERNEL, "auto|partial|rook|complete", "where a pivot must be large"),
    ORDERING(Group.KERNEL, "NAME", "auto, minimum-degree, nested-dissection or natural"),
    RANK_TOLERANCE(Group.KERNEL, "T", "the relative size below which a column is dependent"),
    REFINEMENT_STEPS(Group.KERNEL, "N", "the most steps of refinement inside the kernel"),
    SEPARATE_SOLVES(Group.KERNEL, "on|off", "solve with L and U apart where the kernel can (default: on)"),
    PIVOT_REUSE(Group.KERNEL, "on|off", "ldl: keep the last pivots while they are stable (default: on)"),
    MATCHING(Group.KERNEL, "on|off", "ldl, lu: scale and pivot by a weighted matching (default: off)"),
    BLOCK_TRIANGULAR(Group.KERNEL, "on|off", "lu: factor only the irreducible blocks (default: off)"),
    PRECONDITIONER(Group.KERNEL, "NAME", "auto, identity, diagonal, exact, incomplete, state-control or active-set"),
    INNER_TOLERANCE(Group.KERNEL, "T", "the share of the residual at which an iterative solve ends"),
    INNER_LIMIT(Group.KERNEL, "N", "the most iterations of one iterative solve"),
    KEEP_FACTORS(Group.KERNEL, "N", "keep a preconditioner while solves take at most N iterations (default: 0)"),

    OPTIONS(Group.GENERAL, "FILE", "read options from lines of \"name = value\""),
    QUIET(Group.GENERAL, "", "print no log"),
    VERBOSE(Group.GENERAL, "", "log every iteration, and show stack traces"),
    HELP(Group.GENERAL, "", "show this help");

    /** The headings of the help. */
    public enum Group {
        PROBLEM,
        OUTPUT,
        RUN,
        BENCHMARK,
        SOLVER,
        NONLINEAR,
        CORRELATION,
        KERNEL,
        GENERAL;

        /** The options under this heading. */
        public Set<Flag> flags() {
            Set<Flag> flags = EnumSet.noneOf(Flag.class);
            for (Flag flag : Flag.values()) {
                if (flag.group == this) {
                    flags.add(flag);
                }
            }
            return flags;
        }
    }

    private final Group group;
    private final String placeholder;
    private final String help;

    Flag(Group group, String placeholder, String help) {
        this.group = group;
        this.placeholder = placeholder;
        this.help = help;
    }

    /** How users write a constant, such as {@code time-limit}. */
    public static String spelling(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The option with this {@link #key()}. */
    public static Optional<Flag> withKey(String key) {
        for (Flag flag : values()) {
            if (flag.key().equals(key)) {
                return Optional.of(flag);
            }
        }
        return Optional.empty();
    }

    /** The name without dashes in front. */
    public String key() {
        return spelling(this);
    }

    /** The name as it is typed. */
    public String dashed() {
        return "--" + key();
    }

    /** The heading under which the help lists this option. */
    public Group group() {
        return group;
    }

    /** Whether a value follows the option. */
    public boolean takesValue() {
        return !placeholder.isEmpty();
    }

    /** The option with a placeholder for its value. */
    public String synopsis() {
        return takesValue() ? dashed() + " " + placeholder : dashed();
    }

    /** One line that says what the option does. */
    public String help() {
        return help;
    }
}
