package org.qpblu.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.Domain;
import org.qpblu.Problem;

class MpsReaderTest extends ReadingTestBase {
    private static final String QPS = Samples.QPS;

    @Test
    void readsEveryFeature() throws IOException {
        assertIsSample(read(QPS));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            OBJSENSE|    MAX; OBJSENSE maximize
            OBJSENSE|    MAX; OBJSENSE|MAX|OBJNAME|    profit
            COLUMNS; columns $ the matrix
            ROWS; * a comment||   |ROWS
            " N  profit"; " n profit $ the objective"
            demand    1|; demand    1 * a comment|
            3.5; 0.35D+01
            1.25; +125e-2
            "    RHS       "; "              "
            " BND       "; "           "
            " FR BND       cake"; " LO BND cake -1e30| UP BND cake 1E+30"
            " FR BND       cake"; " MI BND cake| PL BND cake"
            " MI BND       rolls"; " LO BND rolls -Infinity"
            "    bread     demand"; "              demand"
            "    bread     demand"; bread demand
            QUADOBJ; QSECTION profit
            bread     cake; cake      bread
            QUADOBJ; QMATRIX| cake bread 0.5
            ENDATA|; ENDATA
            """)
    void dialectsGiveTheSameProblem(String from, String to) throws IOException {
        assertIsSample(read(edit(QPS, from, to)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            *SENSE:Maximize|NAME          plant; 1
            * made by a tool|* sense: MAX|NAME          plant; 2
            NAME          plant|*SENSE:Maximize; 2
            """)
    void aCommentMayGiveTheSense(String start, int line) throws IOException {
        for (String end : List.of("\n", "\r\n", "\r")) {
            String text = edit(QPS, "NAME          plant|OBJSENSE|    MAX", start);
            assertSameProblem(Samples.problem(), read(text.replace("\n", end)));
            assertWarned(line, "the objective is maximized");
        }
    }

    @Test
    void objsenseOverridesThatComment() throws IOException {
        assertIsSample(read("*SENSE:Minimize\n" + QPS));
        assertFalse(read("*SENSE:Maximize\n" + edit(QPS, "MAX", "MIN")).isMaximization());
        for (String comment : List.of("*SENSE:Minimize", "* the sense: maximize nothing")) {
            assertFalse(read(edit(QPS, "OBJSENSE|    MAX", comment)).isMaximization());
        }
        assertEquals(List.of(), warnings);
    }

    @Test
    void sectionsMayComeInAnyOrder() throws IOException {
        List<String> sections = Arrays.asList(edit(QPS, "ENDATA|", "").split("(?m)^(?=\\S)"));
        Random random = new Random(1);
        for (int trial = 0; trial < 50; trial++) {
            Collections.shuffle(sections, random);
            assertIsSample(read(String.join("", sections) + "ENDATA\n"));
        }
    }

    @Test
    void fixedColumnsAllowBlanksInNames() throws IOException {
        Problem problem = read(QPS.replace("bread", "rye 1").replace("oven", "ov n"));
        assertSameButForRowBounds(Samples.problem(), problem);
        assertEquals("rye 1", problem.variableName(0));
        assertEquals("ov n", problem.rowName(0));
    }

    @ParameterizedTest
    @CsvSource({"L, 4, 2, 6", "L, -4, 2, 6", "G, 4, 6, 10", "G, -4, 6, 10", "E, 4, 6, 10", "E, -4, 2, 6", "E, 0, 6, 6"})
    void rangesFollowTheRowType(String type, String range, double lower, double upper) throws IOException {
        Problem problem = read(edit(edit(QPS, "L  window", type + "  window"), "window    4", "window    " + range));
        assertEquals(lower, problem.rowLower()[3]);
        assertEquals(upper, problem.rowUpper()[3]);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            QUADOBJ; QUADOBJ| cake bread 0.5; 29; each pair counts once
            demand    1|; demand    3| bread demand -2|; 13; the values are added
            oven      2|    bread     demand; oven      2 demand 7|    bread     demand; 11; more than two pairs
            RANGES; " OTHER oven 99|RANGES"; 20; only the first RHS set
            QUADOBJ; " UP OTHER bread 1|QUADOBJ"; 28; only the first BOUNDS set
            " L  oven"; " N  spare| L  oven"; 6; not the objective
            BOUNDS; BOUNDS| UP BND bread 1; 24; the last value is used
            ENDATA; ENDATA|stray; 33; after ENDATA is ignored
            QUADOBJ; ENDATA|NAME again|QUADOBJ; 30; follows ENDATA
            """)
    void doubtfulReadingsWarn(String from, String to, int line, String warning) throws IOException {
        assertSameProblem(Samples.problem(), read(edit(QPS, from, to)));
        assertWarned(line, warning);
    }

    @Test
    void unequalMirrorEntriesOfATriangleAreAdded() throws IOException {
        assertEquals(
                2.5,
                read(edit(QPS, "QUADOBJ", "QUADOBJ| cake bread 2")).hessian().get(0, 1));
        assertWarned(29, "the values are added");
    }

    @Test
    void aNegativeUpperBoundAloneFreesTheLowerBound() throws IOException {
        assertEquals(
                -Samples.INF, read(edit(QPS, "bread     4", "bread     -4")).lower()[0]);
        assertWarned(23, "minus infinity");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            cake      oven; cake      ovn; 14; row "ovn" is not in ROWS (did you mean "oven"?)
            FX BND       jam; FX BND       ham; 27; column "ham" is not in COLUMNS
            1.25; 1,25; 14; write a decimal point
            cake      oven; cake\u00a0oven; 14; cake<no-break space>oven
            1.25; NaN; 14; is not a number
            1.25; 1e999; 14; must be finite
            E  blend; E  oven; 8; already declared on line 6
            E  blend; X  blend; 8; a type (N, L, G or E)
            MAX; MOST; 3; must be MIN or MAX
            RANGES; RANGE; 20; not a section
            FX BND; XX BND; 27; the bound type
            ` FR BND       cake`; ` LO BND bread 5`; 24; variable "bread" has the lower bound 5.0 above
            QUADOBJ; QMATRIX; 30; not symmetric
            QUADOBJ; QSECTION oven; 29; quadratic constraints are not supported
            QUADOBJ; CSECTION cone 0 QUAD; 28; cones
            QUADOBJ; SOS; 28; special ordered sets
            ENDATA|; ``; 31; truncated
            """)
    void faultsNameTheirLine(String from, String to, int line, String cause) {
        assertRefused(() -> read(edit(QPS, from, to)), line, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            demand    1|; demand    1| bread gone 3|; 13; "gone" is not in ROWS
            RANGES; ` RHS gone 3|RANGES`; 20; "gone" is not in ROWS
            BOUNDS; ` RNG gone 3|BOUNDS`; 22; "gone" is not in ROWS
            """)
    void someFaultsAreOnlyWarningsInALenientReading(String from, String to, int line, String cause) throws IOException {
        byte[] text = edit(QPS, from, to).getBytes(UTF_8);
        assertRefused(() -> read(text, options), line, cause);
        assertSameProblem(Samples.problem(), read(text, options.withLenience(true)));
        assertWarned(line, cause);
    }

    @Test
    void lenienceAddsUndeclaredColumns() throws IOException {
        ReadOptions lenient = options.withLenience(true);
        Problem problem = read(edit(QPS, "QUADOBJ", " UP BND tea 3|QUADOBJ").getBytes(UTF_8), lenient);
        assertWarned(28, "\"tea\" is not in COLUMNS");
        assertEquals("tea", problem.variableName(4));
        assertEquals(3, problem.upper()[4]);
    }

    @Test
    void namesAndRecordsSurviveTheEndsOfTheBuffer() throws IOException {
        int n = 20_000;
        List<String> names =
                IntStream.range(0, n).mapToObj(j -> "x".repeat(1 + j % 9) + j).toList();
        double[] cost = IntStream.range(0, n).mapToDouble(j -> j / 8.0).toArray();
        for (String end : List.of("\n", "\r\n", "\r")) {
            StringBuilder text = new StringBuilder("ROWS" + end + " N cost" + end + "COLUMNS" + end);
            for (int j = 0; j < n; j++) {
                text.append(" " + names.get(j) + " cost " + cost[j] + end);
            }
            Problem problem = read(text + "ENDATA" + end);
            assertEquals(names, names(problem));
            assertArrayEquals(cost, problem.linear());
            assertRefused(() -> read(text + " x0 cots 1" + end + "ENDATA" + end), n + 4, "did you mean");
        }
    }

    @Test
    void integersAreRelaxedOnRequest() throws IOException {
        String text = edit(
                edit(QPS, "COLUMNS", "COLUMNS| M 'MARKER' 'INTORG'"),
                "    cake      profit",
                " M 'MARKER' 'INTEND'| cake profit");
        assertEquals(Domain.INTEGER, read(text).domain(0));
        assertIsSample(read(text.getBytes(UTF_8), options.withRelaxedIntegrality(true)));
    }
}
