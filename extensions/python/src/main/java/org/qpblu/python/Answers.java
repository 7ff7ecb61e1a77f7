package org.qpblu.python;

import java.nio.DoubleBuffer;
import org.qpblu.Solution;
import org.qpblu.Statistics;
import org.qpblu.WorkingSet;

/** Puts a solution into the one array that {@code _solution.py} reads. */
@SuppressWarnings("EnumOrdinal") // Both halves ship together, and a test compares their lists of constants.
final class Answers {
    private static final int HEADER = 18;

    private Answers() {}

    static double[] of(Solution solution) {
        WorkingSet held = solution.workingSet();
        Statistics statistics = solution.statistics();
        int n = held.variables();
        int m = held.rows();
        double[] ray = solution.ray();
        int reused = 0;
        for (Solution.Reuse reuse : solution.reused()) {
            reused |= 1 << reuse.ordinal();
        }
        DoubleBuffer out = DoubleBuffer.allocate(HEADER + 3 * n + 2 * m + ray.length)
                .put(n)
                .put(m)
                .put(solution.status().ordinal())
                .put(solution.objective())
                .put(solution.residuals().primal())
                .put(solution.residuals().dual())
                .put(solution.residuals().gap())
                .put(solution.unitFreeError())
                .put(solution.isProvenStrict() ? 1 : 0)
                .put(solution.hessianShift())
                .put(reused)
                .put(solution.bound())
                .put((double) statistics.nodes())
                .put((double) statistics.iterations())
                .put((double) statistics.interiorIterations())
                .put((double) statistics.factorizations())
                .put((double) statistics.updates())
                .put(statistics.seconds())
                .put(solution.x())
                .put(solution.y())
                .put(solution.z());
        for (int k = 0; k < n + m; k++) {
            out.put((k < n ? held.variable(k) : held.row(k - n)).ordinal());
        }
        return out.put(ray).array();
    }
}
