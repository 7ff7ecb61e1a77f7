package org.qpblu.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import org.qpblu.Batch;
import org.qpblu.Problem;
import org.qpblu.ReusedSolver;
import org.qpblu.Settings;
import org.qpblu.Solution;

/**
 * Maps a Dataset of problems to a Dataset with one answer for each, by one {@link ReusedSolver} to a task.
 *
 * <p>An answer has the kept columns of its problem, and then {@code status}, {@code objective}, {@code bound},
 * {@code x}, {@code y}, {@code z}, {@code ray} and {@code error}. The bound is null for a continuous problem. The
 * status is a {@link org.qpblu.Status#label()}, or {@code error} for a row that could not be made a problem or solved;
 * only such a row has an {@code error}, and it has no numbers.
 */
public final class SparkBatch {
    private static final StructType ANSWER =
            StructType.fromDDL("status string not null, objective double, bound double,"
                    + " x array<double>, y array<double>, z array<double>, ray array<double>, error string");

    private SparkBatch() {}

    /**
     * Solves the problems in the columns {@code linear} and, where present and not null, {@code lower}, {@code upper},
     * {@code row_lower}, {@code row_upper}, {@code hessian}, {@code row_matrix}, {@code offset}, {@code maximize} and
     * {@code integers}, which lists the integer variables. A matrix is an array of rows, or a struct of the arrays
     * {@code rows}, {@code columns} and {@code values}. Indices count from 0, and the Hessian has both triangles.
     *
     * @param kept the columns to copy to the answers, such as a key
     * @throws IllegalArgumentException for a column of the wrong type, or one that is neither of these nor kept
     */
    public static Dataset<Row> solve(Dataset<Row> problems, Settings settings, String... kept) {
        ProblemColumns.check(problems.schema(), List.of(kept));
        return solve(problems, ProblemColumns::problem, settings, kept);
    }

    /**
     * Solves the problem that a function makes of each row. What it throws becomes the error of that row.
     *
     * @param kept the columns to copy to the answers, such as a key
     */
    public static Dataset<Row> solve(
            Dataset<Row> inputs, MapFunction<Row, Problem> loader, Settings settings, String... kept) {
        // Settings that no solver takes are refused here, and not once for each row.
        Batch.of(settings);
        int[] places = Arrays.stream(kept).mapToInt(inputs.schema()::fieldIndex).toArray();
        List<StructField> columns = new ArrayList<>();
        for (int place : places) {
            StructField column = inputs.schema().apply(place);
            if (Arrays.stream(ANSWER.fieldNames()).anyMatch(column.name()::equalsIgnoreCase)) {
                throw new IllegalArgumentException(
                        "the kept column \"" + column.name() + "\" has the name of a column of the answers");
            }
            columns.add(column);
        }
        columns.addAll(List.of(ANSWER.fields()));
        return inputs.mapPartitions(
                new Task(Objects.requireNonNull(loader, "loader"), settings, places),
                Encoders.row(new StructType(columns.toArray(StructField[]::new))));
    }

    private record Task(MapFunction<Row, Problem> loader, Settings settings, int[] kept)
            implements MapPartitionsFunction<Row, Row> {
        @Override
        public Iterator<Row> call(Iterator<Row> rows) {
            ReusedSolver solver = ReusedSolver.create(settings);
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) context -> solver.close());
            return new Iterator<>() {
                @Override
                public boolean hasNext() {
                    return rows.hasNext();
                }

                @Override
                public Row next() {
                    return answer(rows.next(), solver);
                }
            };
        }

        private Row answer(Row input, ReusedSolver solver) {
            List<@Nullable Object> cells = new ArrayList<>();
            for (int place : kept) {
                cells.add(input.get(place));
            }
            try {
                Solution found = solver.solve(Objects.requireNonNull(loader.call(input), "problem"));
                cells.addAll(Arrays.asList(
                        found.status().label(),
                        found.objective(),
                        Double.isNaN(found.bound()) ? null : found.bound(),
                        found.x(),
                        found.y(),
                        found.z(),
                        found.ray(),
                        null));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } catch (Exception e) {
                String reason = e instanceof IllegalArgumentException ? e.getMessage() : null;
                cells.addAll(Arrays.asList(
                        "error", null, null, null, null, null, null, reason == null ? e.toString() : reason));
            }
            // Spark interrupts a task to end it, and what that has cut short must not pass for an answer.
            if (Thread.currentThread().isInterrupted()) {
                throw new TaskKilledException("interrupted");
            }
            return RowFactory.create(cells.toArray());
        }
    }
}
