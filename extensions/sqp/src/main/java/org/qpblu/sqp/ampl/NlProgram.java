package org.qpblu.sqp.ampl;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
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
    private final double sign;
    private final Jacobian gradient;
    private final int[] gradientColumns;
    private final double[] gradientValues;
    private final Jacobian jacobian;
    private @Nullable Lagrangian lagrangian;
    private @Nullable Hessian hessian;
    private boolean tooDense;

    private NlProgram(NlFile file) {
        this.file = file;
        sign = file.maximize ? -1 : 1;
        gradient = new Jacobian(file.graph, new int[] {file.objective});
        gradientColumns = gradient.columns();
        gradientValues = new double[gradientColumns.length];
        jacobian = new Jacobian(file.graph, file.rows);
    }

    /** Reads a text or binary file, which may be compressed. */
    public static NlProgram read(Path path) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
            byte[] bytes = (path.toString().endsWith(".gz") ? new GZIPInputStream(in) : in).readAllBytes();
            NlFile file = new NlFile(new NlInput(bytes, path.toString()));
            if (!file.header.integers.isEmpty()) {
                throw new IOException(path + ": integer variables are not supported");
            }
            return new NlProgram(file);
        }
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
