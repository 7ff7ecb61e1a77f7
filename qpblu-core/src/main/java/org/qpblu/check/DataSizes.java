package org.qpblu.check;

import java.util.Arrays;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/**
 * The sizes that the data ask of the variables, whatever the point is. A point that has run away has huge terms, and
 * must be measured against these.
 *
 * <p>A variable is as large as a bound or a row that excludes zero would make it, or as its own cost and curvature
 * would. Other bounds say nothing, since they may stand for infinity. The rows carry sizes on to their other variables.
 */
final class DataSizes {
    /** Sizes are carried over so many rows. Further away they would say little. */
    private static final int HOPS = 3;

    private final UserData data;
    private final double[] variable;
    private final double[] row;
    private final double[] gain;
    private final Blocks blocks;
    private double objective;

    DataSizes(UserData data) {
        this.data = data;
        variable = new double[data.n];
        row = new double[data.m];
        gain = new double[data.n];
        blocks = new Blocks(data);
    }

    /** The largest term that the data ask of row i; 0 if they ask for none. */
    double row(int i) {
        return row[i];
    }

    /** The least that one variable of its size adds to the objective; 0 if there is no such size. */
    double objective() {
        return objective;
    }

    /** Finds a lower bound on each {@link #row}, from the sizes that the variables have on their own. */
    void bound(boolean withObjective) {
        sizeAlone(withObjective);
        sizeRows();
    }

    private void sizeAlone(boolean withObjective) {
        for (int i = 0; i < data.m; i++) {
            row[i] = distanceFromZero(data.n + i);
        }
        for (int j = 0; j < data.n; j++) {
            double curvature = withObjective && data.cost[j] != 0 ? data.curvature(j) : 0;
            variable[j] = Math.max(distanceFromZero(j), curvature > 0 ? Math.abs(data.cost[j]) / curvature : 0);
        }
    }

    /** Takes the data as they are now. For a point that only has to be feasible, the objective asks for nothing. */
    void find(boolean withObjective) {
        sizeAlone(withObjective);
        for (int j = 0; j < data.n; j++) {
            variable[j] = Math.max(variable[j], askedByRows(j));
        }
        objective = leastObjective();
        if (withObjective) {
            shareObjective();
        }
        int hop = 0;
        do {
            sizeRows();
        } while (++hop < HOPS && sizeMoreVariables());
        objective = objective > 0 ? objective : leastObjective();
        if (objective == 0) {
            Arrays.setAll(variable, this::nearestBound);
            objective = leastObjective();
        }
    }

    /** One variable can pull far-off ones of its block along, each until its own curvature costs as much. */
    private void shareObjective() {
        blocks.find(k -> true);
        Arrays.fill(gain, 0);
        for (int j = 0; j < data.n; j++) {
            int block = blocks.of(j);
            gain[block] = Math.max(gain[block], data.curvature(j) * variable[j] * variable[j]);
        }
        for (int j = 0; j < data.n; j++) {
            double curvature = data.curvature(j);
            variable[j] =
                    curvature > 0 ? Math.max(variable[j], Math.sqrt(gain[blocks.of(j)] / curvature)) : variable[j];
        }
    }

    private double distanceFromZero(int k) {
        return data.lower[k] > 0 ? data.lower[k] : data.upper[k] < 0 ? -data.upper[k] : 0;
    }

    private double askedByRows(int j) {
        SparseMatrix a = data.rows;
        double size = 0;
        for (int e = a.columnStart(j), end = a.columnStart(j + 1); e < end; e++) {
            double entry = Math.abs(a.value(e));
            if (row[a.rowIndex(e)] > size * entry && entry > 0) {
                size = row[a.rowIndex(e)] / entry;
            }
        }
        return size;
    }

    private void sizeRows() {
        SparseMatrix a = data.rows;
        for (int j = 0; j < data.n; j++) {
            double size = variable[j];
            for (int e = a.columnStart(j), end = size == 0 ? 0 : a.columnStart(j + 1); e < end; e++) {
                double term = Math.abs(a.value(e)) * size;
                if (term > row[a.rowIndex(e)]) {
                    row[a.rowIndex(e)] = term;
                }
            }
        }
    }

    private boolean sizeMoreVariables() {
        boolean any = false;
        for (int j = 0; j < data.n; j++) {
            if (variable[j] == 0) {
                variable[j] = askedByRows(j);
                any |= variable[j] > 0;
            }
        }
        return any;
    }

    private double leastObjective() {
        double least = Double.POSITIVE_INFINITY;
        for (int j = 0; j < data.n; j++) {
            double share = (Math.abs(data.cost[j]) + data.curvature(j) * variable[j]) * variable[j];
            if (share > 0 && share < least) {
                least = share;
            }
        }
        return least < Double.POSITIVE_INFINITY ? least : 0;
    }

    /** Where nothing excludes zero, the least size at which variable j alone reaches a bound that is not zero. */
    private double nearestBound(int j) {
        SparseMatrix a = data.rows;
        double size = data.smallestBound(j);
        for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
            size = Math.min(size, data.smallestBound(data.n + a.rowIndex(e)) / Math.abs(a.value(e)));
        }
        return size;
    }
}
