package org.qpblu.cli.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.csv.CSVPrinter;
import org.qpblu.cli.system.Csv;
import org.qpblu.cli.system.InputFiles;
import org.qpblu.cli.system.UserException;
import org.qpblu.io.ProblemFiles;
import org.qpblu.io.ReadOptions;
import org.qpblu.matrix.SparseMatrix;

/**
 * A square matrix, with what it takes to write another in the same way.
 *
 * @param labels the names of the rows and columns, or none
 */
public record Table(double[][] values, List<String> labels, Layout layout) {
    /**
     * The form of a file.
     *
     * @param delimiter what divides the cells, or {@link #MATRIX_MARKET}
     * @param point the decimal separator
     * @param header whether a line names the columns
     * @param stub whether each row begins with its name
     */
    public record Layout(char delimiter, char point, boolean header, boolean stub) {
        static final char MATRIX_MARKET = 0;
    }

    /** A repair holds some twenty matrices, so beyond this share of the heap one is not even worth reading. */
    private static final int HEAP_SHARE = 4;

    /**
     * Reads CSV or Matrix Market. If one triangle is left out, the other stands for it.
     *
     * @param blanksAreZero whether any cell may be empty
     */
    public static Table read(Path file, ReadOptions options, boolean blanksAreZero) throws IOException {
        String text = InputFiles.text(file);
        if (!text.stripLeading().regionMatches(true, 0, "%%MatrixMarket", 0, 14)) {
            return new TableReader(new Grid(file, text), blanksAreZero).read();
        }
        SparseMatrix matrix = ProblemFiles.readMatrix(file, options);
        int n = matrix.rows();
        if (n == 0 || n != matrix.columns()) {
            throw new UserException(file + ": the matrix is " + n + " x " + matrix.columns() + ", but must be square");
        }
        double mebibytes = (double) Double.BYTES * n * n / (1 << 20);
        if (HEAP_SHARE * mebibytes > Runtime.getRuntime().maxMemory() >> 20) {
            throw new UserException(file + ": one dense matrix of order " + n + " needs " + (long) mebibytes
                    + " MiB of memory, and a repair about 20; raise the heap with -Xmx in QPBLU_OPTS");
        }
        double[][] values = new double[n][n];
        boolean above = false;
        boolean below = false;
        for (int j = 0; j < n; j++) {
            for (int p = matrix.columnStart(j); p < matrix.columnStart(j + 1); p++) {
                values[matrix.rowIndex(p)][j] = matrix.value(p);
                above |= matrix.rowIndex(p) < j;
                below |= matrix.rowIndex(p) > j;
            }
        }
        for (int i = 0; i < n && above != below; i++) {
            for (int j = 0; j < i; j++) {
                values[i][j] += values[j][i];
                values[j][i] = values[i][j];
            }
        }
        return new Table(values, List.of(), new Layout(Layout.MATRIX_MARKET, '.', false, false));
    }

    /** What messages call an entry. */
    public String entry(int i, int j) {
        return labels.isEmpty()
                ? "row " + (i + 1) + ", column " + (j + 1)
                : "row \"" + labels.get(i) + "\", column \"" + labels.get(j) + "\"";
    }

    /** Writes a symmetric matrix in the form that a file's ending asks for, or else in that of this table. */
    public void write(double[][] matrix, String fileName, Writer writer) throws IOException {
        String name = InputFiles.withoutCompression(fileName).toLowerCase(Locale.ROOT);
        boolean market = layout.delimiter == Layout.MATRIX_MARKET;
        if (name.endsWith(".json")) {
            writeJson(matrix, writer);
        } else if (name.endsWith(".mtx") || market && !name.endsWith(".csv")) {
            writer.write("%%MatrixMarket matrix array real symmetric\n" + matrix.length + " " + matrix.length + "\n");
            for (int j = 0; j < matrix.length; j++) {
                for (int i = j; i < matrix.length; i++) {
                    writer.append(NumberOutput.toString(matrix[j][i], true)).append('\n');
                }
            }
        } else {
            writeCsv(matrix, market ? ',' : layout.delimiter, writer);
        }
    }

    private void writeCsv(double[][] matrix, char delimiter, Writer writer) throws IOException {
        CSVPrinter csv = new CSVPrinter(
                writer, Csv.FORMAT.builder().setDelimiter(delimiter).get());
        if (layout.header) {
            List<String> header = new ArrayList<>(layout.stub ? List.of("") : List.of());
            header.addAll(labels);
            csv.printRecord(header);
        }
        for (int i = 0; i < matrix.length; i++) {
            if (layout.stub) {
                csv.print(labels.get(i));
            }
            for (double value : matrix[i]) {
                csv.print(NumberOutput.toString(value, true).replace('.', layout.point));
            }
            csv.println();
        }
        csv.flush();
    }

    private void writeJson(double[][] matrix, Writer writer) throws IOException {
        try (JsonGenerator json = JsonFactory.builder()
                .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .build()
                .createGenerator(writer)) {
            json.writeStartObject();
            json.writeNumberField("version", 1);
            json.writeFieldName("labels");
            json.writeArray(labels.toArray(String[]::new), 0, labels.size());
            json.writeArrayFieldStart("matrix");
            for (double[] row : matrix) {
                json.writeArray(row, 0, row.length);
            }
            json.writeEndArray();
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }
}
