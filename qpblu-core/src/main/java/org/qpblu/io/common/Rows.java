package org.qpblu.io.common;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.qpblu.Problem;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Numbers;
import org.qpblu.matrix.SparseMatrix;

/** The constraints of an MPS or LP file: their names, their bounds and the entries of A. */
public final class Rows {
    public final Entries entries;

    private final Diagnostics diagnostics;
    private final List<String> names = new ArrayList<>();
    private final DoubleStream.Builder lower = DoubleStream.builder();
    private final DoubleStream.Builder upper = DoubleStream.builder();

    public Rows(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
        entries = new Entries(diagnostics);
    }

    public int size() {
        return names.size();
    }

    public void add(String name, double low, double high, int line) throws BadInputException {
        if (!Numbers.isInterval(low, high)) {
            throw diagnostics.error(line, Numbers.whyNoInterval("row " + Diagnostics.quote(name), low, high));
        }
        names.add(name);
        lower.add(low);
        upper.add(high);
    }

    /** Gives the rows to the problem, followed by one for each upper bound that crosses its lower bound. */
    public void addTo(Problem.Builder problem, Variables variables) throws BadInputException {
        for (Map.Entry<Integer, Double> bound : variables.crossed.entrySet()) {
            entries.add(size(), bound.getKey(), 1, 0);
            add("upper_" + variables.names().get(bound.getKey()), Double.NEGATIVE_INFINITY, bound.getValue(), 0);
        }
        SparseMatrix a = entries.toMatrix(size(), variables.size());
        problem.rows(a, lower.build().toArray(), upper.build().toArray()).rowNames(names);
    }
}
