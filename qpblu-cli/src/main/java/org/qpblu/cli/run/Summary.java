package org.qpblu.cli.run;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.qpblu.Problem;
import org.qpblu.Residuals;
import org.qpblu.Solution;
import org.qpblu.Statistics;
import org.qpblu.Status;
import org.qpblu.cli.answer.Answer;
import org.qpblu.cli.answer.NonlinearAnswer;
import org.qpblu.cli.answer.SemidefiniteAnswer;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.system.Terminal;
import org.qpblu.sdp.SemidefiniteBound;

/** Prints what a solve or a sequence came to. */
public final class Summary {
    private final Terminal terminal;
    private final boolean profiled;
    private int steps;

    /** A summary that, if {@code profiled}, also splits the time among tasks. */
    public Summary(Terminal terminal, boolean profiled) {
        this.terminal = terminal;
        this.profiled = profiled;
    }

    /** Logs what is about to be solved. */
    public void announce(List<Problem> problems) {
        Problem first = problems.get(0);
        String name = problems.size() > 1 ? "first of " + problems.size() + " steps" : first.name();
        terminal.log((name.isEmpty() ? "" : name + ": ") + first.variables() + " variables, " + first.rows() + " rows, "
                + first.rowMatrix().nonzeros() + " entries in A, "
                + first.hessian().lowerTriangle().nonzeros() + " in a triangle of H");
    }

    /** Prints the answer to a single problem. */
    public void single(Answer answer) {
        Solution solution = answer.solution();
        Status status = answer.status();
        terminal.result("status", status.label());
        if (status != Status.INFEASIBLE && status != Status.UNBOUNDED) {
            objective(solution.objective(), solution.residuals());
        }
        SemidefiniteBound bound = answer.bound();
        if (bound != null) {
            terminal.result("bound", bound.bound());
            terminal.result("gap", Terminal.format("%.1e", bound.gap()));
        }
        if (!answer.problem().isContinuous()) {
            terminal.result("bound", solution.bound());
            terminal.result("nodes", solution.statistics().nodes());
        }
        if (status == Status.LOCAL_OPTIMUM) {
            terminal.result("strict", solution.isProvenStrict() ? "proven" : "not proven");
        }
        if (solution.hessianShift() != 0) {
            terminal.result("hessian shift", solution.hessianShift());
        }
        if (solution.statistics().starts() > 1) {
            terminal.result("starts", solution.statistics().starts());
        }
        costs(List.of(answer));
    }

    /** Prints the answer to a nonlinear program. */
    public void single(NonlinearAnswer answer) {
        terminal.result("status", answer.label());
        if (answer.status() != Status.INFEASIBLE && answer.status() != Status.UNBOUNDED) {
            terminal.result("objective", answer.objective());
            terminal.result("error", Terminal.format("%.1e", answer.error()));
        }
        terminal.result("iterations", answer.iterations());
        terminal.result("evaluations", answer.solution().evaluations());
        terminal.result("factorizations", answer.factorizations());
        terminal.result("seconds", Terminal.format("%.6f", answer.seconds()));
    }

    /** Prints the answer to a semidefinite program. */
    public void single(SemidefiniteAnswer answer) {
        terminal.result("status", answer.label());
        if (answer.status() != Status.INFEASIBLE && answer.status() != Status.UNBOUNDED) {
            objective(answer.objective(), answer.residuals());
        }
        terminal.result("iterations", answer.iterations());
        terminal.result("seconds", Terminal.format("%.6f", answer.seconds()));
    }

    private void objective(double value, Residuals errors) {
        terminal.result("objective", value);
        terminal.result(
                "errors",
                Terminal.format("primal %.1e, dual %.1e, gap %.1e", errors.primal(), errors.dual(), errors.gap()));
    }

    /** Prints the line of the next step of a sequence. */
    public void step(Answer answer) {
        if (steps == 0) {
            terminal.result(
                    "step status                   objective   error iterations factorizations   seconds reused");
        }
        Solution solution = answer.solution();
        List<String> reused =
                solution.reused().stream().sorted().map(Flag::spelling).toList();
        terminal.result(Terminal.format(
                "%4d %-17s %16.9e %7.1e %10d %14d %9.6f %s",
                steps++,
                solution.status().label(),
                solution.objective(),
                solution.residuals().worst(),
                solution.statistics().iterations(),
                solution.statistics().factorizations(),
                answer.seconds(),
                reused.isEmpty() ? "-" : String.join(",", reused)));
    }

    /** Prints the totals of a sequence. */
    public void totals(List<Answer> answers) {
        Map<Status, Integer> statuses = new EnumMap<>(Status.class);
        for (Answer answer : answers) {
            statuses.merge(answer.solution().status(), 1, Integer::sum);
        }
        List<String> parts = new ArrayList<>();
        statuses.forEach((status, count) -> parts.add(count + " " + status.label()));
        terminal.result("");
        terminal.result("steps", String.join(", ", parts));
        costs(answers);
    }

    private void costs(List<Answer> answers) {
        long interior = (long) sum(answers, Statistics::interiorIterations);
        long inner = (long) sum(answers, Statistics::innerIterations);
        long repairs = (long) sum(answers, Statistics::repairs);
        long fallbacks = (long) sum(answers, Statistics::kernelFallbacks);
        terminal.result(
                "iterations",
                (long) sum(answers, Statistics::iterations)
                        + (interior == 0 ? "" : " (and " + interior + " interior)"));
        if (inner > 0) {
            terminal.result("inner", inner + " iterations in the kernel");
        }
        terminal.result(
                "factorizations",
                (long) sum(answers, Statistics::factorizations) + (repairs == 0 ? "" : " (" + repairs + " repaired)"));
        Map<String, Long> cures = new LinkedHashMap<>();
        for (Answer answer : answers) {
            answer.solution().statistics().cures().forEach((name, count) -> cures.merge(name, count, Long::sum));
        }
        if (!cures.isEmpty()) {
            List<String> parts = new ArrayList<>();
            cures.forEach((name, count) -> parts.add(count + " " + name));
            terminal.result("cures", String.join(", ", parts));
        }
        if (fallbacks > 0) {
            terminal.result("fallbacks", fallbacks + " on a built-in kernel");
        }
        terminal.result("updates", (long) sum(answers, Statistics::updates));
        String seconds = Terminal.format("%.6f", Job.seconds(answers));
        if (answers.size() > 1) {
            seconds += Terminal.format(" (%.6f after the first step)", Job.seconds(answers.subList(1, answers.size())));
        }
        terminal.result("seconds", seconds);
        if (profiled) {
            terminal.result(
                    "profile",
                    Terminal.format(
                            "factor %.6f, solve %.6f, update %.6f, pricing %.6f",
                            sum(answers, Statistics::factorSeconds),
                            sum(answers, Statistics::solveSeconds),
                            sum(answers, Statistics::updateSeconds),
                            sum(answers, Statistics::pricingSeconds)));
        }
    }

    private static double sum(List<Answer> answers, ToDoubleFunction<Statistics> figure) {
        double sum = 0;
        for (Answer answer : answers) {
            sum += figure.applyAsDouble(answer.solution().statistics());
        }
        return sum;
    }
}
