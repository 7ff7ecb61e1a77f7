package org.qpblu.examples.sqp;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import org.qpblu.examples.sqp.Sqp.Result;

/** Runs the SQP solver twice on each problem, with warm and with cold QPs, and prints what the QPs cost. */
public final class SqpReport {
    private SqpReport() {}

    /** Returns whether every published optimum was reached. */
    public static boolean hockSchittkowski(PrintStream out) {
        out.println("problem         objective      published  steps  elastic  stabilized  QPs   warm   cold");
        List<HockSchittkowski.Case> cases = HockSchittkowski.all();
        long warmIterations = 0;
        long coldIterations = 0;
        int reached = 0;
        for (HockSchittkowski.Case problem : cases) {
            Result warm = Sqp.solve(problem.program(), true);
            Result cold = Sqp.solve(problem.program(), false);
            boolean solved = problem.isReachedBy(warm) && problem.isReachedBy(cold);
            out.printf(
                    Locale.ROOT,
                    "%-10s %14.7f %14.7f %6d %8d %11d %4d %6d %6d%s%n",
                    problem.name(),
                    warm.point().objective(),
                    problem.optimum(),
                    warm.steps(),
                    warm.elastic(),
                    warm.stabilized(),
                    warm.cost().solves(),
                    warm.cost().iterations(),
                    cold.cost().iterations(),
                    solved ? "" : "  missed: " + warm.outcome() + ", " + cold.outcome());
            warmIterations += warm.cost().iterations();
            coldIterations += cold.cost().iterations();
            reached += solved ? 1 : 0;
        }
        out.printf(
                Locale.ROOT,
                "%d of %d optima reached; QP iterations: %d warm, %d cold%n",
                reached,
                cases.size(),
                warmIterations,
                coldIterations);
        return reached == cases.size();
    }

    /** Returns whether both runs converged. */
    public static boolean optimalControl(int stages, PrintStream out) {
        VanDerPol program = new VanDerPol(stages);
        out.printf(Locale.ROOT, "Van der Pol oscillator: %d variables, %d constraints%n", 3 * stages, 2 * stages);
        out.println("QPs   outcome      integral  violation  steps  QPs  QP iterations  factorizations  QP seconds");
        boolean converged = true;
        for (boolean warm : new boolean[] {true, false}) {
            Result result = Sqp.solve(program, warm);
            out.printf(
                    Locale.ROOT,
                    "%-5s %-10s %10.7f %10.1e %6d %4d %14d %15d %11.2f%n",
                    warm ? "warm" : "cold",
                    result.outcome().name().toLowerCase(Locale.ROOT),
                    program.integral(result.point().x()),
                    result.point().violation(),
                    result.steps(),
                    result.cost().solves(),
                    result.cost().iterations(),
                    result.cost().factorizations(),
                    result.cost().seconds());
            converged &= result.outcome() == Sqp.Outcome.CONVERGED;
        }
        return converged;
    }
}
