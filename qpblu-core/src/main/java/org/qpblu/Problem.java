package org.qpblu;

import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * An immutable quadratic program:
 *
 * <pre>{@code
 * minimize (or maximize)  offset + c'x + x'Hx/2
 * subject to              rowLower <= Ax <= rowUpper,  lower <= x <= upper
 * }</pre>
 *
 * <p>A bound of magnitude 1e20 or more is infinite. Arrays are copied on the way in and on the way out.
 */
@SuppressWarnings("serial") // Its stored form is serialized, and never its fields.
public final class Problem implements Serializable {
    private static final Domain[] ALL_CONTINUOUS = {};

    private final String name;
    private final SymmetricMatrix hessian;
    private final double[] linear;
    private final double offset;
    private final SparseMatrix rowMatrix;
    private final double[] rowLower;
    private final double[] rowUpper;
    private final double[] lower;
    private final double[] upper;
    private final boolean maximization;
    private final List<String> variableNames;
    private final List<String> rowNames;
    private final Domain[] domains;

    private Problem(Builder builder) {
        name = builder.name;
        hessian = builder.hessian;
        linear = builder.linear;
        offset = builder.offset;
        rowMatrix = builder.rowMatrix;
        rowLower = withInfinities(builder.rowLower);
        rowUpper = withInfinities(builder.rowUpper);
        lower = withInfinities(builder.lower);
        upper = withInfinities(builder.upper);
        maximization = builder.maximization;
        variableNames = builder.variableNames;
        rowNames = builder.rowNames;
        domains = builder.domains.length == 0 || Arrays.stream(builder.domains).allMatch(Domain.CONTINUOUS::equals)
                ? ALL_CONTINUOUS
                : builder.domains.clone();
        for (int j = 0; j < domains.length; j++) {
            if (domains[j] == Domain.BINARY && lower[j] <= 1 && upper[j] >= 0) {
                lower[j] = Math.max(lower[j], 0);
                upper[j] = Math.min(upper[j], 1);
            }
        }
    }

    /** Starts a minimization over the given number of free variables, with a zero objective and no rows. */
    public static Builder builder(int variables) {
        if (variables < 0) {
            throw new IllegalArgumentException("a problem cannot have " + variables + " variables");
        }
        return new Builder(variables);
    }

    /** Returns a builder that starts from this problem's data. */
    public Builder toBuilder() {
        return new Builder(variables())
                .name(name)
                .hessian(hessian)
                .linear(linear)
                .offset(offset)
                .rows(rowMatrix, rowLower, rowUpper)
                .bounds(lower, upper)
                .maximize(maximization)
                .variableNames(variableNames)
                .rowNames(rowNames)
                .domains(domains);
    }

    /** Returns the number of variables. */
    public int variables() {
        return linear.length;
    }

    /** Returns the number of rows of A. */
    public int rows() {
        return rowLower.length;
    }

    /** Returns the problem's name, which may be empty. */
    public String name() {
        return name;
    }

    /** Returns H. */
    public SymmetricMatrix hessian() {
        return hessian;
    }

    /** Returns A. */
    public SparseMatrix rowMatrix() {
        return rowMatrix;
    }

    /** Returns the constant term of the objective. */
    public double offset() {
        return offset;
    }

    /** Tells whether the objective is to be maximized. */
    public boolean isMaximization() {
        return maximization;
    }

    /** Returns a copy of c. */
    public double[] linear() {
        return linear.clone();
    }

    /** Returns a copy of the lower bounds on x. */
    public double[] lower() {
        return lower.clone();
    }

    /** Returns a copy of the upper bounds on x. */
    public double[] upper() {
        return upper.clone();
    }

    /** Returns a copy of the lower bounds on Ax. */
    public double[] rowLower() {
        return rowLower.clone();
    }

    /** Returns a copy of the upper bounds on Ax. */
    public double[] rowUpper() {
        return rowUpper.clone();
    }

    /** Returns the domain of variable j. */
    public Domain domain(int j) {
        Objects.checkIndex(j, variables());
        return domains.length == 0 ? Domain.CONTINUOUS : domains[j];
    }

    /** Tells whether every variable is {@link Domain#CONTINUOUS}. */
    public boolean isContinuous() {
        return domains.length == 0;
    }

    boolean hasDomainsOf(Problem other) {
        return Arrays.equals(domains, other.domains);
    }

    /** Copies c, and the bounds of the variables followed by those of the rows. */
    void copyVectors(double[] c, double[] allLower, double[] allUpper) {
        System.arraycopy(linear, 0, c, 0, linear.length);
        System.arraycopy(lower, 0, allLower, 0, lower.length);
        System.arraycopy(upper, 0, allUpper, 0, upper.length);
        System.arraycopy(rowLower, 0, allLower, lower.length, rowLower.length);
        System.arraycopy(rowUpper, 0, allUpper, upper.length, rowUpper.length);
    }

    /** Returns the name of variable j; if no names were given, {@code x0}, {@code x1} and so on. */
    public String variableName(int j) {
        return variableNames.isEmpty() ? "x" + Objects.checkIndex(j, variables()) : variableNames.get(j);
    }

    /** Returns the name of row i; if no names were given, {@code r0}, {@code r1} and so on. */
    public String rowName(int i) {
        return rowNames.isEmpty() ? "r" + Objects.checkIndex(i, rows()) : rowNames.get(i);
    }

    @Override
    public String toString() {
        return (name.isEmpty() ? "problem" : name) + " with " + variables() + " variables and " + rows() + " rows";
    }

    @Serial
    private Object writeReplace() {
        return new StoredForms.ProblemForm(
                isContinuous() ? StoredForms.VERSION : StoredForms.WITH_DOMAINS,
                name,
                maximization,
                hessian,
                linear,
                offset,
                rowMatrix,
                rowLower,
                rowUpper,
                lower,
                upper,
                variableNames.toArray(String[]::new),
                rowNames.toArray(String[]::new),
                isContinuous() ? null : Arrays.stream(domains).map(Domain::name).toArray(String[]::new));
    }

    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw StoredForms.bypassed("a problem");
    }

    private static double[] withInfinities(double[] bounds) {
        // A stream would take a tenth as long as the solve of a small problem.
        double[] result = new double[bounds.length];
        for (int k = 0; k < result.length; k++) {
            result[k] = Checks.bound(bounds[k]);
        }
        return result;
    }

    /** Collects the data of a {@link Problem}, in any order. {@link #build()} checks them. */
    public static final class Builder {
        private final int variables;
        private String name = "";
        private SymmetricMatrix hessian;
        private double[] linear;
        private double offset;
        private SparseMatrix rowMatrix;
        private double[] rowLower = {};
        private double[] rowUpper = {};
        private double[] lower;
        private double[] upper;
        private boolean maximization;
        private List<String> variableNames = List.of();
        private List<String> rowNames = List.of();
        private Domain[] domains = ALL_CONTINUOUS;

        private Builder(int variables) {
            this.variables = variables;
            hessian = SymmetricMatrix.zero(variables);
            linear = new double[variables];
            rowMatrix = SparseMatrix.zero(0, variables);
            lower = new double[variables];
            upper = new double[variables];
            Arrays.fill(lower, Double.NEGATIVE_INFINITY);
            Arrays.fill(upper, Double.POSITIVE_INFINITY);
        }

        /** Names the problem. */
        public Builder name(String problemName) {
            name = Objects.requireNonNull(problemName, "name");
            return this;
        }

        /** Sets H, of which the objective holds x'Hx/2. */
        public Builder hessian(SymmetricMatrix h) {
            hessian = Objects.requireNonNull(h, "hessian");
            return this;
        }

        /** Sets c. */
        public Builder linear(double[] c) {
            linear = c.clone();
            return this;
        }

        /** Sets the constant term of the objective. */
        public Builder offset(double constant) {
            offset = constant;
            return this;
        }

        /** Sets all rows: {@code low <= Ax <= high}. Equal bounds make an equality. */
        public Builder rows(SparseMatrix a, double[] low, double[] high) {
            rowMatrix = Objects.requireNonNull(a, "row matrix");
            rowLower = low.clone();
            rowUpper = high.clone();
            return this;
        }

        /** Sets the bounds {@code low <= x <= high}. Without them the variables are free. */
        public Builder bounds(double[] low, double[] high) {
            lower = low.clone();
            upper = high.clone();
            return this;
        }

        /**
         * Gives these variables a domain; the others keep theirs, which is {@link Domain#CONTINUOUS} at first. The
         * bounds of a binary one are narrowed to 0 and 1.
         *
         * @throws IllegalArgumentException if there is no such variable
         */
        public Builder domain(Domain domain, int... indices) {
            Objects.requireNonNull(domain, "domain");
            for (int j : indices) {
                if (j < 0 || j >= variables) {
                    throw mismatch("a domain is given to variable " + j);
                }
            }
            if (domains.length == 0) {
                domains = new Domain[variables];
                Arrays.fill(domains, Domain.CONTINUOUS);
            }
            for (int j : indices) {
                domains[j] = domain;
            }
            return this;
        }

        /** Takes the domain of each variable, or of none. */
        Builder domains(Domain[] all) {
            domains = all.clone();
            return this;
        }

        /** Asks for a maximum. */
        public Builder maximize() {
            return maximize(true);
        }

        /** Asks for a maximum if the argument is true, and for a minimum otherwise. */
        public Builder maximize(boolean maximize) {
            maximization = maximize;
            return this;
        }

        /** Names the variables. An empty list stands for the default names. */
        public Builder variableNames(List<String> names) {
            variableNames = List.copyOf(names);
            return this;
        }

        /** Names the rows. An empty list stands for the default names. */
        public Builder rowNames(List<String> names) {
            rowNames = List.copyOf(names);
            return this;
        }

        /**
         * Returns the problem.
         *
         * @throws IllegalArgumentException for mismatched sizes, NaN, an infinite coefficient or crossed bounds
         */
        public Problem build() {
            if (hessian.order() != variables) {
                throw mismatch("the Hessian has order " + hessian.order());
            }
            if (rowMatrix.columns() != variables) {
                throw mismatch("the row matrix has " + rowMatrix.columns() + " columns");
            }
            Checks.finite("offset", offset);
            Checks.finite("linear", linear, variables);
            checkNamedBounds("lower", "upper", lower, upper, variables, "variableNames", variableNames);
            checkNamedBounds("rowLower", "rowUpper", rowLower, rowUpper, rowMatrix.rows(), "rowNames", rowNames);
            return new Problem(this);
        }

        private IllegalArgumentException mismatch(String fact) {
            return new IllegalArgumentException(fact + ", but the problem has " + variables + " variables");
        }

        private static void checkNamedBounds(
                String lowName, String highName, double[] low, double[] high, int n, String what, List<String> names) {
            if (!names.isEmpty()) {
                Checks.length(what, names.size(), n);
            }
            Checks.bounds(lowName, highName, low, high, n, k -> names.isEmpty() ? "" : names.get(k));
        }
    }
}
