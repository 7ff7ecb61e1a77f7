package org.qpblu.sdp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.Status;

class SemidefiniteProgramTest {
    private static final SemidefiniteSettings DEFAULTS = SemidefiniteSettings.defaults();

    /** The least eigenvalue of [2 1; 1 2] and of a second, diagonal block (3, 4), in some units. */
    private static SemidefiniteProgram.Builder leastEigenvalue(double cost, double row, double trace) {
        SemidefiniteProgram.Builder builder = SemidefiniteProgram.builder(2, 2);
        int k = builder.addConstraint(row * trace);
        for (int i = 0; i < 2; i++) {
            builder.cost(0, i, i, 2 * cost).cost(1, i, i, (3 + i) * cost);
            builder.entry(k, 0, i, i, row).entry(k, 1, i, i, row);
        }
        return builder.cost(0, 1, 0, cost);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "1e9, 1e-6, 1", "1e-7, 1e8, 1e7", "1e12, 1, 1e12", "1e12, 1, 1e-12"})
    void findsTheLeastEigenvalueInAnyUnits(double cost, double row, double trace) {
        SemidefiniteSolution solution =
                leastEigenvalue(cost, row, trace).build().solve(DEFAULTS);
        assertEquals(Status.OPTIMAL, solution.status());
        assertEquals(1, solution.objective() / (cost * trace), 1e-6);
        assertEquals(-0.5, solution.x(0).get(0, 1) / trace, 1e-6);
        assertEquals(3, solution.s(1).get(1, 1) / cost, 1e-6);
        assertEquals(1, solution.y()[0] * row / cost, 1e-6);
    }

    @Test
    void projectsWithoutConstraints() {
        // The positive part of [0 1; 1 0], and of the numbers -1 and 2.
        SemidefiniteSolution solution = SemidefiniteProgram.builder(2, 2)
                .quadratic(1)
                .cost(0, 0, 1, -1)
                .cost(1, 0, 0, 1)
                .cost(1, 1, 1, -2)
                .build()
                .solve(DEFAULTS);
        assertEquals(Status.OPTIMAL, solution.status());
        assertEquals(0.5, solution.x(0).get(1, 1), 1e-6);
        assertEquals(2, solution.x(1).get(1, 1), 1e-6);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 1", "0, 2", "1, 2"})
    void solvesIllConditionedAndRepeatedConstraints(double h, int copies) {
        for (int seed = 0; seed < 5; seed++) {
            Planted planted = new Planted(seed == 0 ? 50 : 20, h, copies, seed);
            SemidefiniteSolution solution = planted.program().solve(DEFAULTS);
            assertEquals(Status.OPTIMAL, solution.status(), "seed " + seed);
            assertTrue(solution.iterations() < 40, solution.toString());
            assertEquals(planted.optimum, solution.objective(), 1e-5 * (1 + Math.abs(planted.optimum)));
        }
    }

    @ParameterizedTest
    @CsvSource({"0", "1"})
    void provesInfeasibility(double h) {
        SemidefiniteProgram.Builder outside = leastEigenvalue(1, 1, 1).quadratic(h);
        outside.entry(outside.addConstraint(2), 0, 0, 1, 1);
        SemidefiniteSolution solution = outside.build().solve(DEFAULTS);
        assertEquals(Status.INFEASIBLE, solution.status());
        double[] y = solution.y();
        assertTrue(y[0] + 2 * y[1] > 0 && y[0] + Math.abs(y[1]) <= 1e-9 * Math.abs(y[0]));

        SemidefiniteProgram.Builder contradictory = leastEigenvalue(1, 1, 1).quadratic(h);
        contradictory.entry(contradictory.addConstraint(0.2), 0, 0, 0, 1);
        contradictory.entry(contradictory.addConstraint(0.3), 0, 0, 0, 1);
        assertEquals(Status.INFEASIBLE, contradictory.build().solve(DEFAULTS).status());

        SemidefiniteProgram.Builder empty = leastEigenvalue(1, 1, 1).quadratic(h);
        empty.addConstraint(1);
        assertEquals(Status.INFEASIBLE, empty.build().solve(DEFAULTS).status());
    }

    /** At the small order the constraints get an orthonormal basis, and at the large one they are too sparse for it. */
    @ParameterizedTest
    @CsvSource({"4", "60"})
    void solvesRepeatedSparseConstraintsBesideADiagonalBlock(int n) {
        // The cut of an even cycle, with X(i, i) + a slack = 1.
        SemidefiniteProgram.Builder builder = SemidefiniteProgram.builder(n, n);
        for (int i = 0; i < n; i++) {
            builder.cost(0, i, (i + 1) % n, 1);
            for (double copy : new double[] {1, -3}) {
                int k = builder.addConstraint(copy);
                builder.entry(k, 0, i, i, copy).entry(k, 1, i, i, copy);
            }
        }
        List<String> log = new ArrayList<>();
        SemidefiniteSolution solution = builder.build().solve(DEFAULTS.withLog(log::add));
        assertEquals(n == 4, log.get(0).contains("orthonormal"));
        assertEquals(Status.OPTIMAL, solution.status());
        assertEquals(-2 * n, solution.objective(), 1e-6 * n);
        assertEquals(-2, solution.y()[0] - 3 * solution.y()[1], 1e-4);
    }

    @Test
    void findsARay() {
        SemidefiniteProgram.Builder builder =
                SemidefiniteProgram.builder(2).cost(0, 1, 1, -1).cost(0, 0, 1, 1);
        builder.entry(builder.addConstraint(1), 0, 0, 0, 1);
        SemidefiniteSolution solution = builder.build().solve(DEFAULTS);
        assertEquals(Status.UNBOUNDED, solution.status());
        assertTrue(solution.x(0).get(1, 1) > 1e9 * solution.x(0).get(0, 0));
    }

    @Test
    void stopsAtLimitsAndRepeats() {
        SemidefiniteProgram program = new Planted(10, 0, 1, 1).program();
        List<String> log = new ArrayList<>();
        SemidefiniteSolution cut = program.solve(DEFAULTS.withIterationLimit(2).withLog(log::add));
        assertEquals(Status.ITERATION_LIMIT, cut.status());
        assertEquals(3, log.stream().filter(line -> line.matches(" +\\d.*")).count());
        assertEquals(Status.TIME_LIMIT, program.solve(DEFAULTS.withTimeLimit(0)).status());
        Thread.currentThread().interrupt();
        assertEquals(Status.CANCELLED, program.solve(DEFAULTS).status());
        assertTrue(Thread.interrupted());
        assertArrayEquals(program.solve(DEFAULTS).y(), program.solve(DEFAULTS).y());
    }

    @Test
    void refusesWhatTheHeapCannotHold() {
        SemidefiniteProgram.Builder builder = SemidefiniteProgram.builder(200_000);
        for (int i = 1; i < 200_000; i++) {
            builder.cost(0, i, i - 1, 1);
        }
        String message = assertThrows(
                        IllegalArgumentException.class, () -> builder.build().solve(DEFAULTS))
                .getMessage();
        assertTrue(message.matches(".*order 200000 needs about \\d+ MiB.*"), message);
    }

    /** The counts are those of the paper's Table 1. */
    @ParameterizedTest
    @CsvSource({
        "theta1, 11",
        "theta2, 11",
        "theta3, 11",
        "truss1, 10",
        "truss2, 14",
        "truss3, 11",
        "truss4, 9",
        "truss5, 15",
        "truss6, 23",
        "truss7, 22",
        "truss8, 17"
    })
    void takesAboutThePapersIterations(String name, int paper) throws IOException {
        SemidefiniteSolution solution = PublicData.sdplib(name).solve(DEFAULTS.withTolerance(1e-5));
        assertEquals(Status.OPTIMAL, solution.status());
        assertTrue(solution.iterations() <= paper + 3, solution.toString());
    }

    @ParameterizedTest
    @CsvSource({"gpp124-1, -7.3431", "qap6, -381.44", "control3, 13.63327", "arch0, 0.566517", "mcp124-1, 141.9905"})
    void reachesPublishedOptima(String name, double optimum) throws IOException {
        SemidefiniteSolution solution = PublicData.sdplib(name).solve(DEFAULTS);
        assertEquals(Status.OPTIMAL, solution.status());
        assertEquals(optimum, -solution.objective(), 2e-5 * Math.abs(optimum));
    }

    @Test
    void readsSdpaWithItsOrnaments() throws IOException {
        String text = "\uFEFF\"a title\r\n* more\r\n1 = mDIM\r\n2 =nBLOCK\r\n(2, -1) = bLOCKsTRUCT\r\n{+1.0D0}\r\n"
                + "0 1 2 1 -3\r\n\r\n1\t1 1 1 1\r\n1 1 2 2 1 * one\r\n1 2 1 1 1";
        assertEquals(
                -3, SdpaReader.read(new StringReader(text), "f").solve(DEFAULTS).objective(), 1e-6);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1;1;2 | f:3: the file ends before entry 1 of c",
                "1;1;2;1 | f:4: the file ends before the entries",
                "1;1;2 2;1 | f:3: there are more or fewer block sizes",
                "2;1;2;1;0 1 1 1 1 | f:5: there are more or fewer entries of c",
                "1;1;2;1;1 1 3 1 1 | f:5: the row is 3",
                "1;1;2;1;1 1 1 1 1,5 | f:5: an entry is the 5 numbers",
                "1;1;-2;1;1 1 1 2 1 | f:5: block 1 is declared diagonal",
                "1;1;2;1;1 1 1 2 1;1 1 2 1 1 | f:6: this entry or its mirror image",
                "1;1;2;NaN | f:4: \"NaN\" is not a finite number",
                "1;1;2;1;*INTEGER | f:5: SCIP-SDP's integer"
            })
    void namesTheFaultInAFile(String text, String message) {
        String found = assertThrows(
                        IOException.class, () -> SdpaReader.read(new StringReader(text.replace(';', '\n')), "f"))
                .getMessage();
        assertTrue(found.startsWith(message), found);
    }
}
