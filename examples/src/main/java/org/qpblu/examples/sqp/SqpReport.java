package org.qpblu.examples.sqp;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import org.qpblu.sqp.NonlinearSettings;
import org.qpblu.sqp.NonlinearSettings.Hessian;
import org.qpblu.sqp.NonlinearSolution;
import org.qpblu.sqp.NonlinearSolver;
import org.qpblu.sqp.NonlinearStatus;

/** Runs the SQP solver on each problem with warm and cold QPs and with both Hessians, and prints the costs. */
public final class SqpReport {
    private SqpReport() {}

    /** Returns whether every published optimum was reached. */
    public static boolean hockSchittkowski(PrintStream out) {
        out.println("problem         objective      published  steps  evaluations   warm   cold  exact steps");
        List<HockSchittkowski.Case> cases = HockSchittkowski.all();
        long warmIterations = 0;
        long coldIterations = 0;
        int reached = 0;
        for (HockSchittkowski.Case problem : cases) {
            NonlinearSolution warm = problem.solve(settings(Hessian.BFGS, true));
            NonlinearSolution cold = problem.solve(settings(Hessian.BFGS, false));
            NonlinearSolution exact = problem.solve(settings(Hessian.EXACT, true));
            boolean solved = problem.isReachedBy(warm) && problem.isReachedBy(cold) && problem.isReachedBy(exact);
            out.printf(
                    Locale.ROOT,
                    "%-10s %14.7f %14.7f %6d %12d %6d %6d %12d%s%n",
                    problem.name(),
                    warm.objective(),
                    problem.optimum(),
                    warm.iterations(),
                    warm.evaluations(),
                    warm.qpIterations(),
                    cold.qpIterations(),
                    exact.iterations(),
                    solved ? "" : "  missed: " + warm + "; " + cold + "; " + exact);
            warmIterations += warm.qpIterations();
            coldIterations += cold.qpIterations();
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
                "H     QPs   outcome             integral  violation  steps  QP iterations  factorizations  seconds");
        boolean converged = true;
        for (Hessian hessian : List.of(Hessian.BFGS, Hessian.EXACT)) {
            converged &= report(program, settings(hessian, true), out);
            converged &= report(program, settings(hessian, false), out);
        }
        return reportChange(program, out) && converged;
    }

    /** One solver serves a program whose data change. */
    private static boolean reportChange(VanDerPol program, PrintStream out) {
        try (NonlinearSolver solver = NonlinearSolver.create(program, NonlinearSettings.defaults())) {
            solver.startFrom(program.start());
            NonlinearSolution first = solver.solve();
            program.setFirstPosition(1.001);
            NonlinearSolution second = solver.solve();
            out.printf(
                    Locale.ROOT,
                    "solved again from p = 1.001: %d steps and %d factorizations, in %.2f of the first solve's time%n",
                    second.iterations(),
                    second.factorizations(),
                    second.seconds() / first.seconds());
            return second.status() == NonlinearStatus.FIRST_ORDER_POINT;
        }
    }

    private static boolean report(VanDerPol program, NonlinearSettings settings, PrintStream out) {
        NonlinearSolution solution = NonlinearSolver.solveOnce(program, program.start(), settings);
        out.printf(
                Locale.ROOT,
                "%-5s %-5s %-17s %10.7f %10.1e %6d %14d %15d %8.2f%n",
                settings.hessian().name().toLowerCase(Locale.ROOT),
                settings.warmSubproblems() ? "warm" : "cold",
                solution.status().label(),
                program.integral(solution.x()),
                solution.violation(),
                solution.iterations(),
                solution.qpIterations(),
                solution.factorizations(),
                solution.seconds());
        return solution.status() == NonlinearStatus.FIRST_ORDER_POINT;
    }

    private static NonlinearSettings settings(Hessian hessian, boolean warm) {
        return NonlinearSettings.defaults().withHessian(hessian).withWarmSubproblems(warm);
    }
}
