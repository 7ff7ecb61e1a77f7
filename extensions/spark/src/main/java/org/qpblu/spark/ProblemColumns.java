package org.qpblu.spark;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** The standard columns of a problem. */
final class ProblemColumns {
    private record Kind(String description, Predicate<DataType> admits) {}

    private static final Kind VECTOR = new Kind("an array of numbers", type -> isArrayOf(type, NumericType.class));
    private static final Kind MATRIX = new Kind(
            "an array of arrays of numbers, or a struct of the arrays rows, columns and values",
            ProblemColumns::isMatrix);
    private static final Map<String, Kind> KINDS = Map.of(
            "linear", VECTOR,
            "lower", VECTOR,
            "upper", VECTOR,
            "row_lower", VECTOR,
            "row_upper", VECTOR,
            "hessian", MATRIX,
            "row_matrix", MATRIX,
            "integers", new Kind("an array of indices", type -> isArrayOf(type, IntegralType.class)),
            "offset", new Kind("a number", NumericType.class::isInstance),
            "maximize", new Kind("a boolean", BooleanType.class::isInstance));

    private ProblemColumns() {}

    /** An unknown column is refused, because a misspelt bound would otherwise be dropped in silence. */
    static void check(StructType schema, List<String> kept) {
        for (StructField column : schema.fields()) {
            Kind kind = KINDS.get(column.name());
            if (kind == null && !kept.contains(column.name())) {
                throw new IllegalArgumentException("the column \"" + column.name() + "\" is not kept, and is none of "
                        + String.join(", ", new TreeSet<>(KINDS.keySet())));
            }
            if (kind != null && !kind.admits.test(column.dataType())) {
                throw new IllegalArgumentException("the column \"" + column.name() + "\" has the type "
                        + column.dataType().simpleString() + ", but must be " + kind.description);
            }
        }
        if (schema.getFieldIndex("linear").isEmpty()) {
            throw new IllegalArgumentException("the problems have no column \"linear\"");
        }
    }

    private static boolean isArrayOf(DataType type, Class<?> element) {
        return type instanceof ArrayType array && element.isInstance(array.elementType());
    }

    private static boolean isMatrix(DataType type) {
        if (type instanceof StructType struct) {
            return Set.copyOf(List.of(struct.fieldNames())).equals(Set.of("rows", "columns", "values"))
                    && isArrayOf(struct.apply("rows").dataType(), IntegralType.class)
                    && isArrayOf(struct.apply("columns").dataType(), IntegralType.class)
                    && VECTOR.admits.test(struct.apply("values").dataType());
        }
        return type instanceof ArrayType rows && VECTOR.admits.test(rows.elementType());
    }

    static Problem problem(Row row) {
        double[] linear = numbers("linear", cell(row, "linear"));
        int n = linear.length;
        Object bounds = cell(row, cell(row, "row_lower") == null ? "row_upper" : "row_lower");
        int m = bounds == null ? 0 : list("row_upper", bounds).size();
        return Problem.builder(n)
                .linear(linear)
                .hessian(SymmetricMatrix.fromFull(matrix(row, "hessian", n, n)))
                .rows(
                        matrix(row, "row_matrix", m, n),
                        bounds(row, "row_lower", m, Double.NEGATIVE_INFINITY),
                        bounds(row, "row_upper", m, Double.POSITIVE_INFINITY))
                .bounds(
                        bounds(row, "lower", n, Double.NEGATIVE_INFINITY),
                        bounds(row, "upper", n, Double.POSITIVE_INFINITY))
                .domain(Domain.INTEGER, cell(row, "integers") == null ? new int[0] : indices("integers", row))
                .offset(cell(row, "offset") instanceof Number offset ? offset.doubleValue() : 0)
                .maximize(Boolean.TRUE.equals(cell(row, "maximize")))
                .build();
    }

    private static @Nullable Object cell(Row row, String name) {
        return row.schema().getFieldIndex(name).isEmpty() ? null : row.get(row.fieldIndex(name));
    }

    private static List<?> list(String name, @Nullable Object cell) {
        if (cell instanceof scala.collection.Seq<?> array) {
            return scala.jdk.javaapi.CollectionConverters.asJava(array);
        }
        throw new IllegalArgumentException(name + " is null");
    }

    private static double[] numbers(String name, @Nullable Object cell) {
        Object[] entries = list(name, cell).toArray();
        double[] numbers = new double[entries.length];
        for (int k = 0; k < numbers.length; k++) {
            if (!(entries[k] instanceof Number number)) {
                throw new IllegalArgumentException(name + "[" + k + "] is null");
            }
            numbers[k] = number.doubleValue();
        }
        return numbers;
    }

    private static double[] bounds(Row row, String name, int length, double absent) {
        Object cell = cell(row, name);
        if (cell != null) {
            return numbers(name, cell);
        }
        double[] bounds = new double[length];
        Arrays.fill(bounds, absent);
        return bounds;
    }

    /** An index beyond the integers becomes the largest of them, and so stays out of range. */
    private static int[] indices(String name, Row row) {
        return Arrays.stream(numbers(name, cell(row, name)))
                .mapToInt(index -> (int) index)
                .toArray();
    }

    private static SparseMatrix matrix(Row row, String name, int rows, int columns) {
        Object cell = cell(row, name);
        try {
            if (cell instanceof Row triplets) {
                double[] values = numbers("values", cell(triplets, "values"));
                return SparseMatrix.fromTriplets(
                        rows, columns, indices("rows", triplets), indices("columns", triplets), values);
            }
            if (cell == null) {
                return SparseMatrix.zero(rows, columns);
            }
            List<?> lines = list(name, cell);
            if (lines.size() != rows) {
                throw new IllegalArgumentException("it has " + lines.size() + " rows, but the vectors ask for " + rows);
            }
            double[][] dense = new double[rows][];
            Arrays.setAll(dense, i -> numbers("row " + i, lines.get(i)));
            return rows == 0 ? SparseMatrix.zero(0, columns) : SparseMatrix.fromDense(dense);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
    }
}
