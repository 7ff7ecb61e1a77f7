package org.qpblu.python;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** Makes problems of packets. */
public final class Problems {
    /** In the order of their numbers in SciPy, which has none for the last. */
    private static final List<Domain> DOMAINS =
            List.of(Domain.CONTINUOUS, Domain.INTEGER, Domain.SEMI_CONTINUOUS, Domain.SEMI_INTEGER, Domain.BINARY);

    private Problems() {}

    /** A problem of this size with the data of a packet for {@link #changed}, and otherwise none. */
    public static Problem of(int n, int m, boolean maximize, double[] packet) {
        Problem blank = Problem.builder(n)
                .maximize(maximize)
                .rows(SparseMatrix.zero(m, n), Packet.filled(m, NEGATIVE_INFINITY), Packet.filled(m, POSITIVE_INFINITY))
                .build();
        return changed(blank, packet);
    }

    /** A copy with what is given of H, c, A, the row bounds, the bounds and the offset. */
    public static Problem changed(Problem old, double[] packet) {
        int n = old.variables();
        int m = old.rows();
        Packet in = new Packet(packet);
        return old.toBuilder()
                .hessian(requireNonNullElse(in.symmetric("hessian", n), old.hessian()))
                .linear(requireNonNullElseGet(in.vector("linear", n), old::linear))
                .rows(
                        requireNonNullElse(in.matrix("row_matrix", m, n), old.rowMatrix()),
                        requireNonNullElseGet(in.vector("row_lower", m), old::rowLower),
                        requireNonNullElseGet(in.vector("row_upper", m), old::rowUpper))
                .bounds(
                        requireNonNullElseGet(in.vector("lower", n), old::lower),
                        requireNonNullElseGet(in.vector("upper", n), old::upper))
                .offset(in.vector("offset", 1, old.offset())[0])
                .build();
    }

    /** The problem of q, P, G, h, A, b, lb and ub, whose rows are those of G and then those of A. */
    public static Problem ofQp(double[] packet) {
        return ofQp(new Packet(packet));
    }

    static Problem ofQp(Packet in) {
        double[] q = in.vector("q", -1);
        if (q == null) {
            throw new IllegalArgumentException("q must be given");
        }
        int n = q.length;
        SymmetricMatrix p = requireNonNullElseGet(in.symmetric("P", n), () -> SymmetricMatrix.zero(n));
        Rows inequalities = rows(in, "G", "h", n);
        Rows equalities = rows(in, "A", "b", n);
        int first = inequalities.sides.length;
        double[] upper = Arrays.copyOf(inequalities.sides, first + equalities.sides.length);
        System.arraycopy(equalities.sides, 0, upper, first, equalities.sides.length);
        double[] lower = upper.clone();
        Arrays.fill(lower, 0, first, NEGATIVE_INFINITY);
        return Problem.builder(n)
                .hessian(p)
                .linear(q)
                .rows(stacked(inequalities.matrix, equalities.matrix), lower, upper)
                .bounds(in.vector("lb", n, NEGATIVE_INFINITY), in.vector("ub", n, POSITIVE_INFINITY))
                .build();
    }

    private record Rows(SparseMatrix matrix, double[] sides) {}

    private static Rows rows(Packet in, String matrixName, String sidesName, int n) {
        SparseMatrix matrix = in.matrix(matrixName, -1, n);
        double[] sides = in.vector(sidesName, matrix == null ? -1 : matrix.rows());
        if (matrix == null && sides == null) {
            return new Rows(SparseMatrix.zero(0, n), new double[0]);
        }
        if (matrix == null || sides == null) {
            throw new IllegalArgumentException(matrixName + " and " + sidesName + " must be given together");
        }
        return new Rows(matrix, sides);
    }

    private static SparseMatrix stacked(SparseMatrix top, SparseMatrix bottom) {
        if (top.rows() == 0 || bottom.rows() == 0) {
            return top.rows() == 0 ? bottom : top;
        }
        int[] starts = new int[top.columns() + 1];
        int[] rows = new int[top.nonzeros() + bottom.nonzeros()];
        double[] values = new double[rows.length];
        for (int j = 0, size = 0; j < top.columns(); j++) {
            for (int e = top.columnStart(j); e < top.columnStart(j + 1); e++) {
                rows[size] = top.rowIndex(e);
                values[size++] = top.value(e);
            }
            for (int e = bottom.columnStart(j); e < bottom.columnStart(j + 1); e++) {
                rows[size] = top.rows() + bottom.rowIndex(e);
                values[size++] = bottom.value(e);
            }
            starts[j + 1] = size;
        }
        return SparseMatrix.fromCsc(top.rows() + bottom.rows(), top.columns(), starts, rows, values);
    }

    /** A copy with the domains of a packet. */
    public static Problem withIntegrality(Problem problem, double[] packet) {
        List<Domain> domains = new Packet(packet).constants("integrality", problem.variables(), DOMAINS);
        Problem.Builder builder = problem.toBuilder();
        for (int j = 0; j < domains.size(); j++) {
            builder.domain(domains.get(j), j);
        }
        return builder.build();
    }

    /** The number of each variable's domain. */
    public static int[] integrality(Problem problem) {
        int[] codes = new int[problem.variables()];
        Arrays.setAll(codes, j -> DOMAINS.indexOf(problem.domain(j)));
        return codes;
    }

    /** The serialized form. */
    public static byte[] stored(Problem problem) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(problem);
        }
        return bytes.toByteArray();
    }

    /** The problem of a serialized form. */
    public static Problem restored(byte[] bytes) throws IOException, ClassNotFoundException {
        return (Problem) new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
    }

    /** The variables, the rows and the entries of the matrices, added up. */
    public static long size(Problem problem) {
        return (long) problem.variables()
                + problem.rows()
                + problem.hessian().lowerTriangle().nonzeros()
                + problem.rowMatrix().nonzeros();
    }
}
