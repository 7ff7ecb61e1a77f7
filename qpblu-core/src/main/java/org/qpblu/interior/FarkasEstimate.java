package org.qpblu.interior;

import java.util.Arrays;
import org.qpblu.control.WorkCounter;
import org.qpblu.factor.NewtonFactorizer;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KktMatrix;

/**
 * When no point is feasible, the multipliers y of the interior method grow without end along a Farkas certificate.
 * They keep a part that balances the gradient, so z = -A'y has small entries whose sign no bound supports.
 *
 * <p>Affine-scaling steps remove those. A step makes them zero by the least relative change of y and of the other
 * entries of z. An entry that the step nearly wipes out is no part of the certificate, and is zero in the next.
 */
public final class FarkasEstimate {
    /** The steps are tried once y shows that no point within this multiple of x is feasible. */
    private static final double FIRST_REACH = 10;

    /** After a failure they are tried again when that multiple has grown by this factor. */
    private static final double REACH_GROWTH = 100;

    private static final double WIPED_OUT = 0.1;
    private static final int MOST_STEPS = 12;
    private static final int MOST_SOLVES = 4;

    /** A step stalls unless it drops a row or shrinks the residual by this factor. */
    private static final double PROGRESS = 10;

    private static final int MOST_STALLS = 2;

    /** Keeps the matrix quasi-definite. Further solves remove its effect. */
    private static final double PROXIMAL = 1e-13;

    /** A smaller entry of z could not change beside the proximal term, so it has to vanish too. */
    private static final double SMALLEST_SHARE = 10 * Math.sqrt(PROXIMAL);

    /** An entry of z this small beside its terms is zero. */
    private static final double ROUNDING = 4e-15;

    /** The unknowns (0, -y). */
    public final double[] v;

    private final InteriorProblem problem;
    private final NewtonFactorizer factorizer;
    private final WorkCounter counter;
    private final KktMatrix matrix = new KktMatrix();
    private final int n;
    private final double[] z;
    private final double[] terms;
    private final double[] before;
    private final double[] unit;
    private final double[] step;
    private final boolean[] vanishes;
    private boolean droppedRows;
    private double neededReach = FIRST_REACH;

    public FarkasEstimate(InteriorProblem problem, NewtonFactorizer factorizer, WorkCounter counter) {
        this.problem = problem;
        this.factorizer = factorizer;
        this.counter = counter;
        n = problem.n;
        v = new double[problem.size];
        z = new double[n];
        terms = new double[n];
        before = new double[problem.size];
        unit = new double[problem.size];
        step = new double[problem.size];
        vanishes = new boolean[n];
    }

    /** Whether the iterate u = (x, -y) has given a likely certificate in {@link #v}. */
    public boolean isFoundIn(double[] u) {
        System.arraycopy(u, n, v, n, problem.size - n);
        multiply();
        double unsupported = 0;
        for (int j = 0; j < n; j++) {
            vanishes[j] = !isSupported(j, z[j]);
            unsupported += vanishes[j] ? Math.abs(z[j]) * Math.max(1, Math.abs(u[j])) : 0;
        }
        double contradiction = contradiction();
        if (!(contradiction > neededReach * unsupported)) {
            return false;
        }
        neededReach = Math.max(neededReach, Math.min(contradiction / unsupported, 1 / PROXIMAL)) * REACH_GROWTH;
        double last = Double.POSITIVE_INFINITY;
        int stalls = 0;
        for (int count = 0; count < MOST_STEPS && contradiction() > 0; count++) {
            double residual = findResidual();
            if (residual <= ROUNDING) {
                return true;
            }
            if (!droppedRows && residual > last / PROGRESS && ++stalls > MOST_STALLS) {
                return false;
            }
            for (int j = 0; j < n; j++) {
                boolean frozen = stalls > 0 && !isBoxed(j) && Math.abs(z[j]) < SMALLEST_SHARE * terms[j];
                vanishes[j] |= frozen;
            }
            last = residual;
            if (!takeStep()) {
                return false;
            }
        }
        return false;
    }

    private boolean isSupported(int k, double multiplier) {
        return Double.isFinite(multiplier > 0 ? problem.lower[k] : problem.upper[k]) || multiplier == 0;
    }

    private boolean isBoxed(int k) {
        return isSupported(k, 1) && isSupported(k, -1);
    }

    private double contradiction() {
        double sum = 0;
        for (int k = 0; k < problem.size; k++) {
            double multiplier = k < n ? z[k] : -v[k];
            if (multiplier != 0 && isSupported(k, multiplier)) {
                sum += multiplier * (multiplier > 0 ? problem.lower[k] : problem.upper[k]);
            }
        }
        return sum;
    }

    private void multiply() {
        int[] starts = problem.matrix.columnStarts();
        int[] rows = problem.matrix.rowIndices();
        double[] values = problem.matrix.values();
        for (int j = 0; j < n; j++) {
            double sum = 0;
            double size = 0;
            for (int e = starts[j]; e < starts[j + 1]; e++) {
                sum += values[e] * v[rows[e]];
                size += Math.abs(values[e] * v[rows[e]]);
            }
            z[j] = sum;
            terms[j] = size;
        }
        counter.charge(problem.matrix.nonzeros());
    }

    /** Returns the largest entry of z that should vanish, over its terms. */
    private double findResidual() {
        double worst = 0;
        for (int j = 0; j < n; j++) {
            worst = vanishes[j] && terms[j] > 0 ? Math.max(worst, Math.abs(z[j]) / terms[j]) : worst;
        }
        return worst;
    }

    private boolean takeStep() {
        for (int k = 0; k < problem.size; k++) {
            before[k] = k < n ? z[k] : v[k];
            unit[k] = k >= n ? Math.abs(v[k]) : terms[k] > 0 ? 1 / terms[k] : 0;
        }
        assemble();
        if (factorizer.factor(matrix) != Result.FACTORED) {
            return false;
        }
        boolean dropped = false;
        droppedRows = false;
        for (int count = 0; count < MOST_SOLVES && !dropped && findResidual() > ROUNDING; count++) {
            Arrays.setAll(step, k -> k < n && vanishes[k] ? -z[k] * unit[k] : 0);
            factorizer.handle().factors().solve(step);
            counter.charge(factorizer.handle().solveWork());
            for (int k = n; k < problem.size; k++) {
                v[k] += unit[k] * step[k];
            }
            multiply();
            dropped = dropWipedOut();
        }
        return true;
    }

    /** The matrix [Z^2 A'; A -I], with each row of A times its multiplier and each column over its terms. */
    private void assemble() {
        int[] starts = problem.matrix.columnStarts();
        int[] rows = problem.matrix.rowIndices();
        double[] values = problem.matrix.values();
        matrix.reset(n);
        for (int j = 0; j < n; j++) {
            double share = vanishes[j] ? 0 : isBoxed(j) ? 1 : z[j] * unit[j];
            matrix.addColumn(j, share * share + PROXIMAL);
            for (int e = starts[j] + 1; e < starts[j + 1]; e++) {
                matrix.addEntry(rows[e], rows[e] < n ? 0 : values[e] * unit[rows[e]] * unit[j]);
            }
        }
        for (int k = n; k < problem.size; k++) {
            matrix.addColumn(k, -1);
        }
        matrix.markQuasiDefinite();
    }

    /** Returns whether that calls for a new matrix. */
    private boolean dropWipedOut() {
        boolean any = false;
        for (int k = 0; k < problem.size; k++) {
            double kept = (k < n ? z[k] : v[k]) / before[k];
            if (k < n && !vanishes[k] && !isBoxed(k) && kept < WIPED_OUT) {
                vanishes[k] = true;
                any = true;
            } else if (k >= n && (isBoxed(k) ? Math.abs(kept) : kept) < WIPED_OUT) {
                v[k] = 0;
                any = true;
                droppedRows = true;
            }
        }
        for (boolean more = any; more; more = dropUnopposed()) {
            multiply();
        }
        return any;
    }

    /** An entry of z whose terms all have one sign can only vanish with them. Returns whether there was any. */
    private boolean dropUnopposed() {
        int[] starts = problem.matrix.columnStarts();
        int[] rows = problem.matrix.rowIndices();
        boolean any = false;
        for (int j = 0; j < n; j++) {
            vanishes[j] |= !isSupported(j, z[j]);
            if (Math.abs(z[j]) == terms[j] && !isSupported(j, z[j])) {
                for (int e = starts[j]; e < starts[j + 1]; e++) {
                    v[rows[e]] = problem.matrix.values()[e] == 0 ? v[rows[e]] : 0;
                }
                any = true;
            }
        }
        return any;
    }
}
