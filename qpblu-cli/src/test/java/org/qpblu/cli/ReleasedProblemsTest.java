package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.Problem;
import org.qpblu.io.ProblemFiles;
import org.qpblu.io.ReadOptions;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** The first release wrote the sense, ranges, free rows and some names otherwise. Its problem files mean the same. */
class ReleasedProblemsTest {
    private static final double INF = Double.POSITIVE_INFINITY;

    @ParameterizedTest
    @ValueSource(strings = {"plant.qps", "plant.lp"})
    void aProblemReadsBackWhole(String name) throws IOException {
        List<String> warnings = new ArrayList<>();
        Problem problem = ProblemFiles.read(
                ReleasedFilesTest.FOLDER.resolve(name), ReadOptions.defaults().withWarnings(warnings::add));
        assertEquals(List.of(), warnings);
        assertTrue(problem.isMaximization());
        assertEquals(7, problem.offset());
        assertArrayEquals(new double[] {3.5, -1, 1}, problem.linear());
        assertEquals(
                SymmetricMatrix.fromFull(new double[][] {{-2, 0.5, 0}, {0.5, -6, 0}, {0, 0, -2}}), problem.hessian());
        assertEquals(SparseMatrix.fromDense(new double[][] {{2, 1.25, 0}, {1, -1, 0}, {1, 0, 1}}), problem.rowMatrix());
        assertArrayEquals(new double[] {-INF, -1, -INF}, problem.rowLower());
        assertArrayEquals(new double[] {10, 1.5, INF}, problem.rowUpper());
        assertArrayEquals(new double[] {0, -INF, -2}, problem.lower());
        assertArrayEquals(new double[] {4, INF, 0.25}, problem.upper());
        assertEquals(
                List.of("bread", "cake", "inflow"),
                IntStream.range(0, 3).mapToObj(problem::variableName).toList());
        assertEquals(
                List.of("RHS", "mix", "waste"),
                IntStream.range(0, 3).mapToObj(problem::rowName).toList());
    }
}
