package org.qpblu;

import java.util.SplittableRandom;
import org.qpblu.arrays.Dense;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * Makes up series of feasible problems around a sample, for a {@link WarmUp}. The compiler leaves out each branch that
 * it has not seen taken, and goes back to interpreting when it is. So the series differ in what they change and by how
 * much, and a <em>rough</em> one also makes constraints of every kind active, some of them degenerate.
 */
final class Variants {
    /** The changes of a series are a share of the data between 10 to the minus this and 1. */
    private static final double DECADES = 3;

    /** Matrices change less than vectors do, as between the linearizations of a nonlinear problem. */
    private static final double MATRIX_SHARE = 0.03;

    /** A rough step moves about so many bounds up to the point. */
    private static final double TIGHTENED = 6;

    /** One rough step in so many is at the origin, and one in so many has no cost. Whole equations then vanish. */
    private static final int ODD_STEPS = 4;

    /** What rounding leaves of a bound of zero on a row without entries, as condensed control problems have them. */
    private static final double ROUNDED_ZERO = 0x1p-60;

    private final Problem sample;
    private final SplittableRandom random = new SplittableRandom(1);
    private SparseMatrix a;
    private double size;
    private int emptyRow;
    private boolean rough;
    private boolean changesMatrices;

    Variants(Problem sample) {
        this.sample = sample;
        a = sample.rowMatrix();
    }

    boolean changesMatrices() {
        return changesMatrices;
    }

    /** Begins a series, whose first problem is the sample. */
    void begin(boolean isRough) {
        rough = isRough;
        a = sample.rowMatrix();
        size = Math.pow(10, -DECADES * random.nextDouble());
        changesMatrices = random.nextInt(3) == 0;
        emptyRow = rough && changesMatrices && sample.rows() > 1 ? random.nextInt(sample.rows()) : -1;
    }

    /** Gives the next problem of the series to a solver whose last solution was x. */
    void handNext(Solver solver, double[] x) {
        if (changesMatrices) {
            handMatrices(solver);
        }
        // One step in sixteen changes neither.
        boolean movesCost = changesMatrices || random.nextInt(4) > 0;
        boolean movesBounds = changesMatrices || random.nextInt(4) > 0;
        double[] point = isOdd() ? new double[x.length] : jittered(x.clone(), size);
        if (movesCost) {
            double[] c = jittered(sample.linear(), size);
            double[] hx = sample.hessian().multiply(point);
            for (int j = 0; j < c.length; j++) {
                c[j] += noise(size) * hx[j];
            }
            solver.setLinear(isOdd() ? new double[c.length] : c);
            solver.setOffset(sample.offset() * (1 - size * random.nextDouble()));
        }
        if (rough && random.nextBoolean()) {
            // Where the solution is zero, no share of it would move it.
            double reach = Dense.largest(x, 0, x.length);
            for (int k = 0; k < Math.min(TIGHTENED, point.length); k++) {
                point[random.nextInt(point.length)] += noise(size) * (reach > 0 ? reach : 1);
            }
        }
        if (movesBounds) {
            double[] lower = sample.lower();
            double[] upper = sample.upper();
            admit(point, lower, upper);
            solver.setBounds(lower, upper);
            double[] rowLower = sample.rowLower();
            double[] rowUpper = sample.rowUpper();
            admit(a.multiply(point), rowLower, rowUpper);
            if (emptyRow >= 0) {
                rowLower[emptyRow] = noise(ROUNDED_ZERO);
                rowUpper[emptyRow] = Math.max(rowUpper[emptyRow], rowLower[emptyRow]);
            }
            solver.setRowBounds(rowLower, rowUpper);
        }
    }

    private boolean isOdd() {
        return rough && random.nextInt(ODD_STEPS) == 0;
    }

    private void handMatrices(Solver solver) {
        double[] entries = jittered(sample.rowMatrix().values(), MATRIX_SHARE * size);
        for (int e = 0; e < entries.length; e++) {
            entries[e] = a.rowIndex(e) == emptyRow ? 0 : entries[e];
        }
        a = a.withValues(entries);
        SparseMatrix h = sample.hessian().lowerTriangle();
        // DHD, for a diagonal D near the identity, has the inertia of H.
        double[] d = random.doubles(h.columns(), 1 - MATRIX_SHARE * size, 1 + MATRIX_SHARE * size)
                .toArray();
        double[] values = h.values();
        for (int j = 0; j < d.length; j++) {
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                values[e] *= d[j] * d[h.rowIndex(e)];
            }
        }
        if (random.nextBoolean()) {
            solver.setRowMatrix(a);
            solver.setHessian(SymmetricMatrix.fromLowerTriangle(h.withValues(values)));
        } else {
            solver.setRowMatrixValues(entries);
            solver.setHessianValues(values);
        }
    }

    /** Moves each range as far as it must to hold its value, so that the problem stays feasible to rounding. */
    private void admit(double[] values, double[] lower, double[] upper) {
        double tightened = rough ? TIGHTENED * random.nextDouble() / values.length : 0;
        for (int k = 0; k < values.length; k++) {
            boolean equality = lower[k] == upper[k];
            lower[k] = equality || random.nextDouble() < tightened ? values[k] : Math.min(lower[k], values[k]);
            upper[k] = equality || random.nextDouble() < tightened ? values[k] : Math.max(upper[k], values[k]);
        }
    }

    private double[] jittered(double[] values, double share) {
        for (int k = 0; k < values.length; k++) {
            values[k] *= 1 + noise(share);
        }
        return values;
    }

    private double noise(double share) {
        return random.nextDouble(-share, share);
    }
}
