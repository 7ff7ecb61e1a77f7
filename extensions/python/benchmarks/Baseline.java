import java.util.List;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solver;

/** What overhead.py does from Python, done in Java. Each method returns its seconds. */
public final class Baseline {
    private Baseline() {}

    /** The steps after the first, by the vector setters. */
    public static double resolve(List<Problem> steps) {
        List<double[][]> vectors = steps.stream()
                .skip(1)
                .map(p -> new double[][] {p.linear(), p.lower(), p.upper(), p.rowLower(), p.rowUpper()})
                .toList();
        try (Solver solver = Solver.create(steps.get(0), Settings.defaults())) {
            solver.solve();
            long start = System.nanoTime();
            for (double[][] step : vectors) {
                solver.setLinear(step[0]);
                solver.setBounds(step[1], step[2]);
                solver.setRowBounds(step[3], step[4]);
                requireOptimum(solver.solve().status().isOptimum());
            }
            return (System.nanoTime() - start) * 1e-9;
        }
    }

    /** Cold solves of a problem that is already built. */
    public static double solve(Problem problem, int times) {
        long start = System.nanoTime();
        for (int k = 0; k < times; k++) {
            requireOptimum(Solver.solveOnce(problem, Settings.defaults()).status().isOptimum());
        }
        return (System.nanoTime() - start) * 1e-9;
    }

    private static void requireOptimum(boolean found) {
        if (!found) {
            throw new IllegalStateException("no optimum");
        }
    }
}
