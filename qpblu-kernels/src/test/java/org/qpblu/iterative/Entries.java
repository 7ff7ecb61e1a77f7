package org.qpblu.iterative;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.qpblu.spi.KktMatrix;

/** A KKT matrix that is assembled in any order. */
final class Entries {
    private final int variables;
    private final List<TreeMap<Integer, Double>> columns = new ArrayList<>();

    Entries(int variables, int rows) {
        this.variables = variables;
        for (int j = 0; j < variables + rows; j++) {
            columns.add(new TreeMap<>());
        }
    }

    /** Adds to an entry and to its mirror image. */
    void add(int i, int j, double value) {
        columns.get(Math.min(i, j)).merge(Math.max(i, j), value, Double::sum);
    }

    KktMatrix matrix() {
        KktMatrix matrix = new KktMatrix();
        matrix.reset(variables);
        for (int j = 0; j < columns.size(); j++) {
            matrix.addColumn(j, columns.get(j).getOrDefault(j, 0.0));
            columns.get(j).tailMap(j, false).forEach(matrix::addEntry);
        }
        return matrix;
    }
}
