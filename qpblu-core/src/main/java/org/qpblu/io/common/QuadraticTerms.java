package org.qpblu.io.common;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;

/** The quadratic terms of the rows of a file. */
public final class QuadraticTerms {
    /** The term {@code value * x[first] * x[second]} of a row, with the line that it came from. */
    public record Term(int row, int first, int second, double value, int line) {}

    private final List<Term> terms = new ArrayList<>();

    public void add(int row, int first, int second, double value, int line) {
        terms.add(new Term(row, first, second, value, line));
    }

    public int size() {
        return terms.size();
    }

    /** Returns the terms that are not zero. */
    public List<Term> nonzeros() {
        return terms.isEmpty()
                ? terms
                : terms.stream().filter(term -> term.value != 0).toList();
    }

    /** Requires that the terms from this one on, which are those of one row, form a symmetric matrix. */
    public void requireSymmetry(int from, Diagnostics diagnostics) throws BadInputException {
        Map<List<Integer>, Double> matrix = new HashMap<>();
        List<Term> row = terms.subList(from, size());
        row.forEach(term -> matrix.merge(List.of(term.first, term.second), term.value, Double::sum));
        for (Term term : row) {
            double value = matrix.getOrDefault(List.of(term.first, term.second), 0.0);
            double mirror = matrix.getOrDefault(List.of(term.second, term.first), 0.0);
            if (Math.abs(value - mirror) > Hessians.ROUNDING * Math.abs(value)) {
                throw diagnostics.error(
                        term.line,
                        "QCMATRIX holds both triangles, but this entry is " + value + " and its mirror image is "
                                + mirror);
            }
        }
    }
}
