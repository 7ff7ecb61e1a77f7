package org.qpblu.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.Problem;
import org.qpblu.io.text.Numbers;

/** Encodings, line ends, compression and limits, which all formats share. */
class SavedFormsTest extends ReadingTestBase {
    private static final List<String> TEXTS = List.of(Samples.QPS, Samples.LP);

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "ISO-8859-1"})
    void everyEncodingAndLineEndGivesTheSameProblem(String encoding) throws IOException {
        for (String text : TEXTS) {
            Problem expected = read(text.replace("jam", "m\u00fcsli"));
            assertEquals("m\u00fcsli", expected.variableName(3));
            for (String end : List.of("\n", "\r\n", "\r", " \t\n\n")) {
                for (String mark : encoding.startsWith("UTF") ? List.of("", "\ufeff") : List.of("")) {
                    String saved = mark + text.replace("jam", "m\u00fcsli").replace("\n", end);
                    assertSameProblem(expected, read(saved.getBytes(Charset.forName(encoding)), options));
                }
            }
        }
        assertEquals(List.of(), warnings);
    }

    @Test
    void tabsAndASlowPipeChangeNothing() throws IOException {
        assertIsSample(read(Samples.QPS.replaceAll(" +", "\t")));
        InputStream trickle =
                new ByteArrayInputStream(Samples.LP.replace("\n", "\r\n").getBytes(UTF_8)) {
                    @Override
                    public synchronized int read(byte[] bytes, int offset, int length) {
                        return super.read(bytes, offset, Math.min(length, 1));
                    }
                };
        assertIsSample(ProblemFiles.read(trickle, "pipe", options));
    }

    @ParameterizedTest
    @CsvSource({"p.qps.gz, 31", "p.lp.bz2, 66", "p.mps.xz, -3"})
    void compressionIsKnownByContentAndCheckedToTheEnd(String name, byte firstByte) throws IOException {
        ProblemFiles.write(Samples.problem(), folder.resolve(name));
        byte[] bytes = Files.readAllBytes(folder.resolve(name));
        assertEquals(firstByte, bytes[0]);
        assertIsSample(read(bytes, options));
        for (int length = 0; length < bytes.length; length++) {
            byte[] cut = Arrays.copyOf(bytes, length);
            assertThrows(FileFormatException.class, () -> read(cut, options), "cut at " + length);
        }
    }

    @Test
    void everyTruncationIsAnError() {
        for (String text : TEXTS) {
            for (int length = 0; length < text.length() - 1; length++) {
                String cut = text.substring(0, length);
                assertThrows(FileFormatException.class, () -> read(cut), cut);
            }
        }
    }

    @Test
    void limitsStopEndlessInput() {
        assertRefused(() -> ProblemFiles.read(endless('x'), "in", options), 1, "the line reaches the limit");
        FileFormatException error = assertThrows(
                FileFormatException.class,
                () -> ProblemFiles.read(endless('\n'), "in", options.withSizeLimit(1 << 20)));
        assertTrue(error.getMessage().contains("limit of 1048576 bytes"), error.getMessage());
        assertRefused(() -> read(Samples.QPS.replace("jam", "j".repeat(5000))), 16, "a name has more than");
    }

    @Test
    void otherFilesAreNamedForWhatTheyAre() {
        assertRefused(() -> read(""), 1, "empty");
        assertRefused(() -> read("\n<html>\n"), 2, "which is not MPS");
        assertRefused(() -> read("PK\3\4 and so on"), 1, "unpacked first");
        assertRefused(() -> read("folder/" + "\0".repeat(250) + "ustar"), 1, "tar archive");
        IOException missing = assertThrows(IOException.class, () -> ProblemFiles.read(folder.resolve("absent")));
        assertTrue(missing.getMessage().endsWith("absent: no such file"), missing.getMessage());
    }

    @Test
    void numbersAreRoundedAsTheJdkRoundsThem() {
        Random random = new Random(2);
        for (int trial = 0; trial < 50_000; trial++) {
            String digits = Long.toString(random.nextLong() >>> 1 + random.nextInt(63));
            int point = random.nextInt(digits.length() + 1);
            String text = digits.substring(0, point) + "." + digits.substring(point) + "e" + (random.nextInt(61) - 30);
            assertEquals(Double.parseDouble(text), Numbers.parse(text.getBytes(UTF_8), 0, text.length()), text);
        }
    }

    private static InputStream endless(char c) {
        return new InputStream() {
            @Override
            public int read() {
                return c;
            }

            @Override
            public int read(byte[] bytes, int offset, int length) {
                Arrays.fill(bytes, offset, offset + length, (byte) c);
                return length;
            }
        };
    }
}
