package org.qpblu.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.Problem;

/** Characters beyond ASCII are read as they look or refused by name, and never make a variable of their own. */
class TypographyTest extends ReadingTestBase {
    private static final String LP = Samples.LP;
    private static final String QPS = Samples.QPS;

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            2 bread + 1.25 cake; 2\u00d7bread + 1.25\u00b7cake
            2 bread + 1.25 cake; 2\u2009bread\u202f+\u30001.25 \u22c5 cake
            bread * cake; bread\u2217cake
            0.001; 1e\u22123
            cake - 4; cake\u20144
            cake - 4; cake \uff0d 4
            2 <= rolls + 0.001 jam <= 6; 2\u2264rolls + 0.001 jam\u2a7d6
            bread >= -1; bread\u2265\u20131
            -inf; \u2212\u221e
            Subject To; Subject\u2002To \\ x\u00b2 \u2260 y
            oven: 2; oven\u202f:\u20092
            """)
    void spacesAndOperatorsMeanWhatTheyShow(String from, String to) throws IOException {
        assertIsSample(read(edit(LP, from, to)));
    }

    @Test
    void theCodePageOfWindowsIsUnderstoodToo() throws IOException {
        String text = edit(edit(LP, "cake - 4 rolls", "cake \u2013 4\u00d7rolls"), "2 bread +", "2\u00a0bread +");
        assertIsSample(read(text.getBytes(Charset.forName("windows-1252")), options));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '!', textBlock = """
            3.5 bread! 3.5 bread\u00b2! 3! "\u00b2", U+00B2 (superscript two) is not allowed here; write the square
            3.5 bread! 3.5 bread\u02c62! 3! U+02C6
            3.5 bread! 3.5 bread\u1d40! 3! U+1D40
            3.5 bread! \u00bd bread! 3! U+00BD
            2 bread +! \uff12bread +! 6! (fullwidth digit two) is not allowed here; write "2"
            2 bread +! 2 bread\uff0b! 6! write "+"
            2 bread +! 2 bread\u200b +! 6! U+200B (zero width space) is not allowed here; delete it
            2 bread +! 2 bre\u00adad +! 6! soft hyphen
            2 bread +! 2 bread\u200d +! 6! U+200D
            2 bread +! 2 bread\u00f72 +! 6! division sign
            2 bread +! 2\u2022bread +! 6! bullet
            1.25! 1\uff0e25! 6! write "."
            2 bread +! 2 \uff42read +! 6! "\uff42read" and "bread" look alike, but differ in "\uff42", U+FF42
            2 bread +! 2 \ud835\udc4fread +! 6! U+1D44F
            """)
    void otherCharactersAreRefusedByName(String from, String to, int line, String cause) {
        assertRefused(() -> read(edit(LP, from, to)), line, cause);
    }

    @Test
    void twoEncodingsOfAnAccentAreNotTwoVariables() {
        String text = edit(LP.replace("cake", "caf\u00e9"), "1.25 caf\u00e9", "1.25 cafe\u0301");
        assertRefused(() -> read(text), 6, "look alike");
    }

    @Test
    void noSignOrSpaceOfUnicodeJoinsAName() throws IOException {
        Set<Integer> categories = Set.of(
                (int) Character.MATH_SYMBOL,
                (int) Character.DASH_PUNCTUATION,
                (int) Character.OTHER_NUMBER,
                (int) Character.DECIMAL_DIGIT_NUMBER,
                (int) Character.SPACE_SEPARATOR,
                (int) Character.LINE_SEPARATOR,
                (int) Character.FORMAT);
        int refused = 0;
        for (int c = 0xa0; c < 0x20000; c++) {
            if (categories.contains(Character.getType(c)) && "\u2202\u2206\u2207".indexOf(c) < 0) {
                try {
                    Problem problem = read("min\n 2" + Character.toString(c) + "x\nend\n");
                    assertEquals(List.of("x"), names(problem));
                } catch (FileFormatException e) {
                    assertEquals(2, e.line());
                    refused++;
                }
            }
        }
        assertTrue(refused > 2000, refused + " refusals");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "caf\u00e9",
                "cafe\u0301",
                "\u03b1\u2081",
                "\u2206t",
                "\u5909\u6570\uff11",
                "\u4ea7\u91cf\uff08\u7532\uff09",
                "\u30b1\u30fc\u30ad",
                "\u0445\u043b\u0435\u0431",
                "\u0930\u094b\u091f\u0940",
                "\u0646\u0627\u0646\u200c\u0647\u0627",
                "x\u2032",
                "l\u2019eau",
                "cost_\u20ac",
                "T\u00b0C",
                "\ud835\udc65"
            })
    void namesMayBeInAnyScript(String name) throws IOException {
        for (String text : List.of(LP, QPS)) {
            Problem problem = read(text.replace("cake", name));
            assertSameButForRowBounds(Samples.problem(), problem);
            assertEquals(name, problem.variableName(1));
        }
        assertEquals(List.of(), warnings);
    }

    @Test
    void labelsAndTheNamesOfMpsMayHoldAnything() throws IOException {
        assertEquals(
                "m\u00b2\u00d72", read(LP.replace("oven", "m\u00b2\u00d72")).rowName(0));
        for (String name : List.of("m\u00b2\u00d72", "rye\u00a0loaf", "lot\u00a0no\u00a01", "a\u200bb")) {
            assertEquals(name, read(QPS.replace("cake", name)).variableName(1));
        }
        assertEquals(List.of(), warnings);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '!', quoteCharacter = '`', textBlock = """
            `bread     demand`! `bread\u00a0 demand`! 12! "bread<no-break space>" and "bread" look alike
            `    bread     profit`! `\u2003\u2003bread profit`! 11! U+2003 (em space)
            `cake      oven`! `ca\u200bke oven`! 14! U+200B (zero width space)
            `bread     profit    3.5`! `bread\u00a0profit\u00a03.5`! 11! run together; the line has U+00A0
            `RHS       demand`! `RHS\u00a0 demand`! 19! U+00A0 (no-break space): write a plain space
            `RHS       profit    -7`! `RHS\u2009profit\u2009-7`! 18! thin space
            `FX BND`! `FX \u200bBND`! 27! zero width space
            `-4`! `\u22124`! 15! U+2212 (minus sign): write "-"
            ` `! `\u00a0`! 1! U+00A0 (no-break space): write a plain space
            """)
    void mpsRefusesThemByName(String from, String to, int line, String cause) {
        for (String end : List.of("\n", "\r")) {
            byte[] text = edit(QPS, from, to).replace("\n", end).getBytes(UTF_8);
            assertRefused(() -> read(text, options), line, cause);
        }
    }

    @Test
    void mpsWarnsOfTwoFormsOfAName() throws IOException {
        assertEquals(5, read(edit(QPS, "cake      oven", "\uff43ake oven")).variables());
        assertWarned(14, "look alike");
    }
}
