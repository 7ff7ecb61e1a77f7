package org.qpblu.sqp.ampl;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.sqp.NonlinearProgram;
import org.qpblu.sqp.ampl.graph.Hessian;
import org.qpblu.sqp.ampl.graph.Jacobian;
import org.qpblu.sqp.ampl.graph.Lagrangian;

/**
 * A program from one of AMPL's .nl files, with exact derivatives. It serves one thread at a time.
 *
 * <p>If the file maximizes, this program minimizes the negated objective.
 */
public final class NlProgram implements NonlinearProgram {
    private final NlFile file;
    private final NlNames names;
    private final double sign;
    private final Jacobian gradient;
    private final int[] gradientColumns;
    private final double[] gradientValues;
    private final Jacobian jacobian;
    private @Nullable Lagrangian lagrangian;
    private @Nullable Hessian hessian;
    private boolean tooDense;

    private NlProgram(NlFile file, NlNames names) {
        this.names = names;
        this.file = file;
        sign = file.maximize ? -1 : 1;
        gradient = new Jacobian(file.graph, new int[] {file.objective});
        gradientColumns = gradient.columns();
        gradientValues = new double[gradientColumns.length];
        jacobian = new Jacobian(file.graph, file.rows);
    }

    /**
     * Reads a text or binary file, which may be compressed by gzip, with the names in STUB.col and STUB.row if they
     * are there. The first objective is taken.
     *
     * @throws IOException with the place and the cause, if the file is damaged or has something that is not supported
     */
    public static NlProgram read(Path path) throws IOException {
        return read(path, false);
    }

    /** Reads a file as {@link #read(Path)} does, but on request takes its integer variables to be continuous. */
    public static NlProgram read(Path path, boolean relaxIntegrality) throws IOException {
        NlFile file = new NlFile(NlInput.open(path));
        NlNames names = NlNames.beside(path, file.header);
        if (!file.header.integers.isEmpty() && !relaxIntegrality) {
            throw new IOException(path + ": integer variables are not supported, and \""
                    + names.variable(file.header.integers.nextSetBit(0))
                    + "\" is one. To read them as continuous, use NlProgram.read(path, true)");
        }
        return new NlProgram(file, names);
    }

    /** Returns the program as a QP, with the file's own sense, if it is one. */
    public Optional<Problem> asProblem() {
        int[] degrees = file.graph.degrees();
        if (degrees[file.objective] > 2 || Arrays.stream(file.rows).anyMatch(row -> degrees[row] > 1)) {
            return Optional.empty();
        }
        Pattern triangle = hessianPattern();
        if (triangle == null) {
            return Optional.empty();
        }
        int n = variables();
        double[] origin = new double[n];
        Pattern pattern = jacobianPattern();
        double[] h = new double[triangle.rows().length];
        double[] a = new double[pattern.rows().length];
        double[] linear = new double[n];
        double[] shift = new double[rows()];
        hessian(origin, sign, new double[rows()], h);
        jacobian(origin, a);
        gradient(origin, linear);
        constraints(origin, shift);
        Arrays.setAll(linear, j -> sign * linear[j]);
        try {
            return Optional.of(Problem.builder(n)
                    .name(names.problem())
                    .maximize(file.maximize)
                    .hessian(SymmetricMatrix.fromLowerTriangle(matrix(n, triangle, h)))
                    .linear(linear)
                    .offset(file.graph.value(file.objective))
                    .rows(matrix(rows(), pattern, a), less(file.rowLower, shift), less(file.rowUpper, shift))
                    .bounds(file.lower, file.upper)
                    .variableNames(
                            IntStream.range(0, n).mapToObj(names::variable).toList())
                    .rowNames(IntStream.range(0, rows()).mapToObj(names::row).toList())
                    .build());
        } catch (IllegalArgumentException e) {
            // A coefficient overflows once the squares are multiplied out.
            return Optional.empty();
        }
    }

    private SparseMatrix matrix(int rows, Pattern pattern, double[] values) {
        return SparseMatrix.fromTriplets(rows, variables(), pattern.rows(), pattern.columns(), values);
    }

    private static double[] less(double[] bounds, double[] shift) {
        return IntStream.range(0, shift.length)
                .mapToDouble(i -> bounds[i] - shift[i])
                .toArray();
    }

    /** Returns the variables that are integer in the file, and that this program and its QP take to be continuous. */
    public int[] relaxedVariables() {
        return file.header.integers.stream().toArray();
    }

    NlHeader header() {
        return file.header;
    }

    /** Returns the stub: the name of the file without its ending. */
    public String name() {
        return names.problem();
    }

    /** Returns a name from STUB.col, or else v0, v1 and so on. */
    public String variableName(int j) {
        return names.variable(j);
    }

    /** Returns a name from STUB.row, or else c0, c1 and so on. */
    public String rowName(int i) {
        return names.row(i);
    }

    /** Returns a suffix's value for each variable, if the file has that suffix. */
    public Optional<double[]> variableSuffix(String name) {
        return Optional.ofNullable(file.variableSuffixes.get(name)).map(double[]::clone);
    }

    /** Returns a suffix's value for each row, if the file has that suffix. */
    public Optional<double[]> rowSuffix(String name) {
        return Optional.ofNullable(file.rowSuffixes.get(name)).map(double[]::clone);
    }

    /** Tells whether the file maximizes, so that its objective and multipliers are the negatives of this program's. */
    public boolean maximizes() {
        return file.maximize;
    }

    /** Returns the file's initial point, which is zero where it gives no value. */
    public double[] initialPoint() {
        return file.x.clone();
    }

    /** Returns the file's initial multipliers of the rows, with the signs of this program. */
    public double[] initialMultipliers() {
        return Arrays.stream(file.y).map(y -> sign * y).toArray();
    }

    @Override
    public int variables() {
        return file.header.variables;
    }

    @Override
    public int rows() {
        return file.header.rows;
    }

    @Override
    public void bounds(double[] lower, double[] upper, double[] rowLower, double[] rowUpper) {
        System.arraycopy(file.lower, 0, lower, 0, variables());
        System.arraycopy(file.upper, 0, upper, 0, variables());
        System.arraycopy(file.rowLower, 0, rowLower, 0, rows());
        System.arraycopy(file.rowUpper, 0, rowUpper, 0, rows());
    }

    @Override
    public double objective(double[] x) {
        file.graph.evaluate(x);
        return sign * file.graph.value(file.objective);
    }

    @Override
    public void gradient(double[] x, double[] values) {
        gradient.evaluate(x, gradientValues);
        Arrays.fill(values, 0, variables(), 0);
        for (int p = 0; p < gradientColumns.length; p++) {
            values[gradientColumns[p]] = sign * gradientValues[p];
        }
    }

    @Override
    public void constraints(double[] x, double[] values) {
        file.graph.evaluate(x);
        for (int i = 0; i < file.rows.length; i++) {
            values[i] = file.graph.value(file.rows[i]);
        }
    }

    @Override
    public Pattern jacobianPattern() {
        return new Pattern(jacobian.rows(), jacobian.columns());
    }

    @Override
    public void jacobian(double[] x, double[] values) {
        jacobian.evaluate(x, values);
    }

    /** Returns the lower triangle, or null if it has tens of millions of entries. Products are then still given. */
    @Override
    public @Nullable Pattern hessianPattern() {
        Hessian matrix = sparseHessian();
        return matrix == null ? null : new Pattern(matrix.rows(), matrix.columns());
    }

    @Override
    public void hessian(double[] x, double weight, double[] y, double[] values) {
        Hessian matrix = sparseHessian();
        if (matrix == null) {
            throw new IllegalStateException("the Hessian is too dense to be formed; use its products");
        }
        matrix.evaluate(x, sign * weight, y, values);
    }

    @Override
    public boolean hasHessianProducts() {
        return true;
    }

    @Override
    public void hessianProduct(double[] x, double weight, double[] y, double[] v, double[] product) {
        lagrangian().multiply(x, sign * weight, y, v, product);
    }

    private Lagrangian lagrangian() {
        if (lagrangian == null) {
            lagrangian = new Lagrangian(file.graph, file.objective, file.rows);
        }
        return lagrangian;
    }

    private @Nullable Hessian sparseHessian() {
        if (hessian == null && !tooDense) {
            hessian = Hessian.of(lagrangian());
            tooDense = hessian == null;
        }
        return hessian;
    }
}
