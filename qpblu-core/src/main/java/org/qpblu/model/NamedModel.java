package org.qpblu.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.Solution;
import org.qpblu.data.Matrices;
import org.qpblu.matrix.Triplets;

/**
 * A problem written term by term, with named variables and rows.
 *
 * <pre>{@code
 * NamedModel model = new NamedModel();
 * model.variable("x").atLeast(0);
 * model.variable("y").between(0, 4);
 * model.addToObjective(1, "x", "x").addToObjective(-3, "y");   // x^2 - 3y
 * model.row("budget").add(1, "x").add(1, "y").equalTo(5);
 * Problem problem = model.toProblem();
 * }</pre>
 *
 * <p>Terms are taken as written, with no factor of one half, and repeated terms add up. Bad input throws
 * {@link IllegalArgumentException}. A model is not safe for use by several threads.
 */
public final class NamedModel {
    private final Map<String, Variable> variables = new LinkedHashMap<>();
    private final Map<String, Row> rows = new LinkedHashMap<>();
    private final Triplets linear = new Triplets();
    private final Triplets hessian = new Triplets();
    private final Triplets matrix = new Triplets();
    private final List<Term> absolutes = new ArrayList<>();
    private final List<Limit> limits = new ArrayList<>();
    private double offset;
    private boolean maximize;

    /** An absolute value in a row, or in the objective if that is -1. */
    private record Term(int row, double coefficient, Expansion.Absolute absolute) {}

    private record Limit(int most, int[] variables) {}

    /** A variable or a row. It has no bounds until it is given some. */
    public abstract static sealed class Bounded<T> permits Variable, Row {
        final int index;
        double lower = Double.NEGATIVE_INFINITY;
        double upper = Double.POSITIVE_INFINITY;

        Bounded(int index) {
            this.index = index;
        }

        /** Returns its position among the variables or rows of the problem. */
        public int index() {
            return index;
        }

        /** Sets both bounds. */
        @SuppressWarnings("unchecked") // Each permitted class is its own T.
        public T between(double low, double high) {
            lower = low;
            upper = high;
            return (T) this;
        }

        /** Sets the lower bound. */
        public T atLeast(double low) {
            return between(low, upper);
        }

        /** Sets the upper bound. */
        public T atMost(double high) {
            return between(lower, high);
        }

        /** Sets both bounds to one value. */
        public T equalTo(double value) {
            return between(value, value);
        }
    }

    /** A variable of the model. */
    public static final class Variable extends Bounded<Variable> {
        private Domain domain = Domain.CONTINUOUS;

        private Variable(int index) {
            super(index);
        }

        /** Makes it integer, binary or semi-continuous. */
        public Variable in(Domain values) {
            domain = Objects.requireNonNull(values, "domain");
            return this;
        }
    }

    /** A sum of terms with bounds on it. */
    public final class Row extends Bounded<Row> {
        private Row(int index) {
            super(index);
        }

        /** Adds the term {@code coefficient * variable}. */
        public Row add(double coefficient, String variable) {
            matrix.add(index, indexOf(variable), finite(coefficient, variable));
            return this;
        }

        /** Adds the term {@code coefficient * |variable - center|}: see {@link #addAbsoluteToObjective}. */
        public Row addAbsolute(double coefficient, String variable, double center) {
            NamedModel.this.addAbsolute(index, coefficient, variable, center);
            return this;
        }
    }

    /** An empty model, to be minimized. */
    public NamedModel() {}

    /** Returns the variable of this name, which is added, free, if it is new. */
    public Variable variable(String name) {
        return variables.computeIfAbsent(name, unused -> new Variable(variables.size()));
    }

    /** Returns the row of this name, which is added, empty and without bounds, if it is new. */
    public Row row(String name) {
        return rows.computeIfAbsent(name, unused -> new Row(rows.size()));
    }

    /** Adds a constant to the objective. */
    public NamedModel addToObjective(double constant) {
        offset += finite(constant, "1");
        return this;
    }

    /** Adds the term {@code coefficient * variable} to the objective. */
    public NamedModel addToObjective(double coefficient, String variable) {
        linear.add(indexOf(variable), 0, finite(coefficient, variable));
        return this;
    }

    /** Adds the term {@code coefficient * first * second} to the objective. For a square, name a variable twice. */
    public NamedModel addToObjective(double coefficient, String first, String second) {
        hessian.addProduct(indexOf(first), indexOf(second), finite(coefficient, first + " * " + second));
        return this;
    }

    /**
     * Adds the term {@code coefficient * |variable - center|} to the objective. A term that something gains by making
     * larger, such as a negative cost, needs bounds on its variable, and brings a binary variable with it.
     */
    public NamedModel addAbsoluteToObjective(double coefficient, String variable, double center) {
        addAbsolute(-1, coefficient, variable, center);
        return this;
    }

    private void addAbsolute(int row, double coefficient, String variable, double center) {
        if (!Double.isFinite(center)) {
            throw new IllegalArgumentException("the center of " + variable + " is " + center + ", but must be finite");
        }
        absolutes.add(
                new Term(row, finite(coefficient, variable), new Expansion.Absolute(indexOf(variable), center + 0.0)));
    }

    /** Lets at most so many of these variables differ from zero. Each needs a lower and an upper bound. */
    public NamedModel limitNonzeros(int most, String... limited) {
        if (most < 0) {
            throw new IllegalArgumentException("the number of nonzeros cannot be limited to " + most);
        }
        limits.add(new Limit(
                most, Stream.of(limited).mapToInt(this::indexOf).distinct().toArray()));
        return this;
    }

    /** Asks for a maximum. */
    public NamedModel maximize() {
        maximize = true;
        return this;
    }

    /**
     * Returns the problem as it stands. Variables and rows are in the order in which they were added, and are followed
     * by those that absolute values and limits need.
     */
    public Problem toProblem() {
        return expand().toBuilder(hessian).maximize(maximize).offset(offset).build();
    }

    private Expansion expand() {
        Expansion expansion = new Expansion(
                Matrices.entries(linear.toMatrix(variables.size(), 1)),
                Matrices.entries(matrix.toMatrix(rows.size(), variables.size())));
        variables.forEach((name, x) -> expansion.addVariable(name, x.lower, x.upper, x.domain));
        rows.forEach((name, row) -> expansion.addRow(name, row.lower, row.upper));
        limits.forEach(limit -> expansion.limitNonzeros(limit.most, limit.variables));
        absolutes.forEach(term -> expansion.addAbsolute(term.row, term.coefficient, term.absolute, maximize ? -1 : 1));
        return expansion;
    }

    /** Returns the value of each variable in a solution of this model's problem. */
    public Map<String, Double> values(Solution solution) {
        return byName(variables, solution.x(), expand().variables(), "variables");
    }

    /** Returns the multiplier of each row in a solution: the rate at which the objective follows the row's bound. */
    public Map<String, Double> multipliers(Solution solution) {
        return byName(rows, solution.y(), expand().rows(), "rows");
    }

    private int indexOf(String name) {
        Variable variable = variables.get(name);
        if (variable == null) {
            throw new IllegalArgumentException(
                    "there is no variable \"" + name + "\"; add it first with variable(\"" + name + "\")");
        }
        return variable.index;
    }

    private static double finite(double coefficient, String term) {
        if (!Double.isFinite(coefficient)) {
            throw new IllegalArgumentException(
                    "the coefficient of " + term + " is " + coefficient + ", but must be finite");
        }
        return coefficient;
    }

    private static Map<String, Double> byName(
            Map<String, ? extends Bounded<?>> items, double[] values, int size, String what) {
        if (values.length != size) {
            throw new IllegalArgumentException(
                    "the solution has " + values.length + " " + what + ", but the model has " + size);
        }
        Map<String, Double> named = new LinkedHashMap<>();
        items.forEach((name, item) -> named.put(name, values[item.index]));
        return named;
    }
}
