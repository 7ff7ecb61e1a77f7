package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SemidefiniteTest {
    /** The least x for which x I - [0 3; 3 0] is semidefinite. */
    private static final String EIGENVALUE = "1\n1\n2\n1\n0 1 1 2 3\n1 1 1 1 1\n1 1 2 2 1\n";

    /** The distance of [1 1 0; 1 1 1; 0 1 1] in Higham, "Computing the nearest correlation matrix". */
    private static final double DISTANCE = 0.5278;

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Samples.write(folder, name, text.replace('/', '\n'));
    }

    @Test
    void solvesAnSdpaFileIntoEveryForm() throws IOException {
        Path problem = write("p.dat-s", EIGENVALUE);
        Path sol = folder.resolve("p.sol");
        assertEquals(3, Shell.run("solve", problem, "--solution", sol).exits(0).number("objective"), 1e-6);
        List<String> lines = Files.readAllLines(sol);
        assertEquals(7, lines.size());
        assertEquals(3, Double.parseDouble(lines.get(0)), 1e-6);
        assertEquals(-3, Double.parseDouble(lines.get(2).replace("1 1 1 2 ", "")), 1e-6);
        assertEquals(0.5, Double.parseDouble(lines.get(5).replace("2 1 1 2 ", "")), 1e-6);

        Path json = folder.resolve("p.json");
        Shell.run("solve", problem, Samples.portfolio(), "--solution", json).exits(0);
        Json entry = Json.read(json).items().get(0).fields().get("Y").items().get(1);
        assertEquals(0.5, Double.parseDouble(entry.items().get(3).text()), 1e-6);
        assertTrue(Shell.run("solve", problem, "--format", "csv").out().contains("row,B1_1_2,-"));
        assertEquals(
                "iteration-limit",
                Shell.run("solve", problem, "--iteration-limit", 1).exits(1).value("status"));
        Shell.run("info", problem).refuses("this is no QP");
        Shell.run("solve", problem, "--explain").refuses("is a semidefinite program");
        Shell.run("solve", write("cut.dat-s", "1/1/2/1/0 1 1")).refuses("cut.dat-s:5: an entry is");
    }

    @Test
    void statusesAreThoseOfTheFilesProblem() throws IOException {
        Shell.run("solve", write("a.dat-s", "1/1/-2/1/0 1 1 1 1/1 1 1 1 1/1 1 2 2 -1"))
                .exits(3);
        Shell.run("solve", write("b.dat-s", "1/1/-1/-1/1 1 1 1 1")).exits(4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1,1,0/1,1,1/0,1,1",
                ",A,B,C/A,1,1,0/B,1,1,1/C,0,1,1/",
                ",0,1,2/0,1,1,0/1,1,1,1/2,0,1,1/",
                "0,1,2/1.0,1.0,0.0/1.0,1.0,1.0/0.0,1.0,1.0",
                "\"A\" \"B\" \"C\"/\"A\" 1 1 0/\"B\" 1 1 1/\"C\" 0 1 1",
                "\uFEFFsep=;/Risk, Q3;;;/;;;/;A;B;C/A;1,00;;/B;1,00;1,00;/C;0,00;1,00;1,00/Source: desk;2024",
                "100%\t100%\t0%/\t100%\t100%/\t\t100%",
                "# saved by numpy/  1.0e+00  1.0e+00 0.0e+00/ 1 1 1/ 0 1 1",
                ",,A,B,C,/,A,1,1,0,/,B,1,1,1,/,C,0,1,1,",
                "%%MatrixMarket matrix array real symmetric/3 3/1/1/0/1/1/1/",
                "%%MatrixMarket matrix coordinate real general/3 3 5/1 1 1/1 2 1/2 2 1/2 3 1/3 3 1/"
            })
    void repairsAMatrixAsPeopleSaveItAndWritesItTheSameWay(String text) throws IOException {
        Path out = folder.resolve("out");
        Shell first = Shell.run("nearest-correlation", write("in", text), "--solution", out);
        assertEquals(DISTANCE, first.exits(0).number("distance"), 1e-4);
        Shell again = Shell.run("nearest-correlation", out, "--solution", folder.resolve("again"));
        assertEquals(0, again.exits(0).number("distance"));
        assertEquals(text.contains("A"), Files.readString(out).contains("A"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1,0.5,0/0.5,1,0 | m.csv:1: this row makes 3 columns, but 2 rows",
                "0.1,0.2/0.3,0.5/0.5,0.2 | but 3 rows",
                "NA,0.5,0.3/0.5,1,0/0.3,0,1 | m.csv:1: cell 1 is \"NA\"",
                "NaN,NaN,NaN/NaN,1,0/NaN,0,1 | must be square",
                "1,0.5-,0.2-/0.5-,1,0/0.2-,0,1 | must be square",
                "1,,0/0.5,1,0/0,0,1 | m.csv:1: cell 2 is empty",
                "1,0.5,0/0.5,1,0/0,0 | m.csv:3: cell 3 is empty",
                ",A,B/A,1,0.5/B,0.2,1 | (row \"B\", column \"A\") = 0.2",
                ",A,B/B,0.5,1/A,1,0.5 | not in the order of the rows",
                "1,200;5/5;3,400 | one that divides thousands",
                "none | there are no numbers"
            })
    void refusesWhatItWouldHaveToGuess(String text, String message) throws IOException {
        Shell.run("nearest-correlation", write("m.csv", text)).refuses(message);
    }

    @Test
    void keepsVariancesAndFixedEntries() throws IOException {
        Path matrix = write("m.csv", "4,2,0/2,1,3/0,3,9");
        String out = Shell.run(
                        "nearest-correlation", matrix, "--floor", 0.01, "--fixed", write("f.csv", "0,0,1/0,0,0/0,0,0"))
                .exits(0)
                .out();
        assertTrue(out.matches("4.0,1.\\d+,0.0\n.*\n0.0,2.\\d+,9.0\n"), out);
        assertTrue(Shell.run("nearest-correlation", matrix, "--unit-diagonal")
                .out()
                .startsWith("1.0,"));
        assertEquals(
                "",
                Shell.run("nearest-correlation", matrix, "--fixed", write("g.csv", "1/1,1/1,1,1"))
                        .exits(3)
                        .out());
        Shell.run("nearest-correlation", matrix, "--solution", matrix).refuses("would overwrite the matrix");
    }

    @Test
    void aClosedGapMakesALocalOptimumOptimal() throws IOException {
        Path saddle = write("s.lp", "min/ obj: [ 2 x * y ] ? 2/st/bounds/ -1 <= x <= 1/ -1 <= y <= 1/end/");
        Files.writeString(saddle, Files.readString(saddle).replace('?', '/'));
        Path answer = folder.resolve("s.json");
        Shell plain = Shell.run("solve", saddle).exits(0);
        assertEquals("local-optimum", plain.value("status"));
        assertFalse(plain.err().contains("nearest-correlation"));
        Shell bounded =
                Shell.run("solve", saddle, "--bound", "--solution", answer).exits(0);
        assertEquals("optimal", bounded.value("status"));
        assertTrue(bounded.number("bound") <= -1 && bounded.number("bound") > -1 - 1e-6);
        Shell.run("check", saddle, answer).exits(0);
        Shell.run("solve", saddle, "--bound", "--convexify").refuses("cannot be combined");
    }

    @Test
    void aSlightlyIndefiniteHessianPointsToTheRepair() throws IOException {
        Path problem = write(
                "r.qps",
                "NAME/ROWS/ N f/COLUMNS/ x f -1/ y f 1/RHS/BOUNDS/ UP b x 1/ UP b y 1/QUADOBJ/ x x 1/"
                        + " x y 1.01/ y y 1/ENDATA/");
        assertTrue(Shell.run("solve", problem).exits(0).err().contains("nearest-correlation"));
        assertTrue(Shell.run("solve", problem, "--convexify").exits(0).err().contains("nearest-correlation"));
        assertTrue(Shell.run("info", problem).out().contains("nearest-correlation"));
    }
}
