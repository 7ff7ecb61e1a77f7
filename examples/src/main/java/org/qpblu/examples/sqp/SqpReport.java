package org.qpblu.examples.sqp;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import org.qpblu.examples.sqp.HessianModel.Kind;
import org.qpblu.examples.sqp.Sqp.Result;

/** Runs the SQP solver on each problem with warm and cold QPs and with both Hessians, and prints the costs. */
public final class SqpReport {
    private SqpReport() {}

    /** Returns whether every published optimum was reached. */
    public static boolean hockSchittkowski(PrintStream out) {
        out.println(
                "problem         objective      published  steps  elastic  stabilized  QPs   warm   cold  exact steps");
        List<HockSchittkowski.Case> cases = HockSchittkowski.all();
        long warmIterations = 0;
        long coldIterations = 0;
        int reached = 0;
        for (HockSchittkowski.Case problem : cases) {
            Result warm = Sqp.solve(problem.program(), Kind.BFGS, true);
            Result cold = Sqp.solve(problem.program(), Kind.BFGS, false);
            Result exact = Sqp.solve(problem.program(), Kind.EXACT, true);
            boolean solved = problem.isReachedBy(warm) && problem.isReachedBy(cold) && problem.isReachedBy(exact);
            out.printf(
                    Locale.ROOT,
                    "%-10s %14.7f %14.7f %6d %8d %11d %4d %6d %6d %12d%s%n",
                    problem.name(),
                    warm.point().objective(),
                    problem.optimum(),
                    warm.steps(),
                    warm.elastic(),
                    warm.stabilized(),
                    warm.cost().solves(),
                    warm.cost().iterations(),
                    cold.cost().iterations(),
                    exact.steps(),
                    solved ? "" : "  missed: " + warm.outcome() + ", " + cold.outcome() + ", " + exact.outcome());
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

    /** Returns whether all runs converged. */
    public static boolean optimalControl(int stages, PrintStream out) {
        VanDerPol program = new VanDerPol(stages);
        out.printf(Locale.ROOT, "Van der Pol oscillator: %d variables, %d constraints%n", 3 * stages, 2 * stages);
        out.println(
                "H     QPs   outcome      integral  violation  steps  QPs  QP iterations  factorizations  QP seconds");
        boolean converged = true;
        for (Kind kind : Kind.values()) {
            converged &= report(program, kind, true, out);
            converged &= report(program, kind, false, out);
        }
        return converged;
    }

    private static boolean report(VanDerPol program, Kind kind, boolean warm, PrintStream out) {
        Result result = Sqp.solve(program, kind, warm);
        out.printf(
                Locale.ROOT,
                "%-5s %-5s %-10s %10.7f %10.1e %6d %4d %14d %15d %11.2f%n",
                kind.name().toLowerCase(Locale.ROOT),
                warm ? "warm" : "cold",
                result.outcome().name().toLowerCase(Locale.ROOT),
                program.integral(result.point().x()),
                result.point().violation(),
                result.steps(),
                result.cost().solves(),
                result.cost().iterations(),
                result.cost().factorizations(),
                result.cost().seconds());
        return result.outcome() == Sqp.Outcome.CONVERGED;
    }
}
