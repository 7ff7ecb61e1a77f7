package org.qpblu.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

class SequenceFilesTest extends ReadingTestBase {
    /** Two steps, two variables and one row. */
    static void writeTables(Path folder) throws IOException {
        Map<String, String> tables = Map.of(
                "dims",
                "2 2 1 0",
                "H",
                "2 1\n1 4",
                "A",
                "1 -1",
                "g",
                "1 2\n3 4",
                "lb",
                "0 0\n-1 -1e30",
                "ub",
                "5 6\n7 8",
                "lbA",
                "-1\n-2",
                "ubA",
                "1\n2");
        for (Map.Entry<String, String> table : tables.entrySet()) {
            Files.writeString(folder.resolve(table.getKey() + ".oqp"), table.getValue() + "\n");
        }
    }

    @Test
    void readsOqpTables() throws IOException {
        writeTables(folder);
        List<Problem> steps = ProblemFiles.readSequence(folder, options);
        assertEquals(2, steps.size());
        assertSame(steps.get(0).hessian(), steps.get(1).hessian());
        Problem expected = Problem.builder(2)
                .name(folder.getFileName() + "-1")
                .hessian(SymmetricMatrix.fromFull(new double[][] {{2, 1}, {1, 4}}))
                .linear(new double[] {3, 4})
                .bounds(new double[] {-1, -Samples.INF}, new double[] {7, 8})
                .rows(SparseMatrix.fromDense(new double[][] {{1, -1}}), new double[] {-2}, new double[] {2})
                .build();
        assertSameProblem(expected, steps.get(1));
        assertEquals(List.of(), warnings);
    }

    @ParameterizedTest
    @CsvSource({
        "g, 1 2|3, 2, truncated",
        "g, 1 2|3 4|5, 3, more than",
        "lb, 0 0|9 0, 2, variable 0 has the lower bound 9.0 above",
        "H, 2 1|0 4, 1, not symmetric",
        "dims, 2 2000000000 1, 1, the number of variables"
    })
    void faultyTablesNameTheirFileAndLine(String table, String text, int line, String cause) throws IOException {
        writeTables(folder);
        file(table + ".oqp", text.replace('|', '\n'));
        assertRefused(() -> ProblemFiles.readSequence(folder, options), line, cause);
        assertRefused(() -> ProblemFiles.readSequence(folder, options), line, table + ".oqp:");
    }

    @Test
    void stepsComeInNameOrderAndShareUnchangedMatrices() throws IOException {
        assertRefused(() -> ProblemFiles.readSequence(folder, options), 0, "the folder has no");
        file("c.lp", "min\n x\nend\n");
        file("b.lp", edit(Samples.LP, "1.25", "1.5"));
        file("a.qps", Samples.QPS);
        file("notes.txt", "");
        List<Problem> steps = ProblemFiles.readSequence(folder, options);
        assertWarned(0, "notes.txt");
        assertIsSample(steps.get(0));
        assertSame(steps.get(0).hessian(), steps.get(1).hessian());
        assertEquals(1.5, steps.get(1).rowMatrix().get(0, 1));
        assertEquals(List.of("x"), names(steps.get(2)));
    }

    @Test
    void unpaddedNumbersWarn() throws IOException {
        file("step2.lp", Samples.LP);
        file("step10.lp", Samples.LP);
        ProblemFiles.readSequence(folder, options);
        assertWarned(0, "pad the numbers");
    }
}
