package org.qpblu.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.io.matrices.MatrixFile;
import org.qpblu.io.mps.MpsSense;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Lines;

/** Seeded mutations of valid files. Each must be read, or refused with its line. */
class FuzzTest extends ReadingTestBase {
    private static final int TRIALS = Integer.getInteger("qpblu.fuzz", 3000);
    private static final String[] PIECES = {
        "",
        " ",
        "\n",
        "\r",
        "\t",
        "\0",
        "\u00ff",
        "\u00c2",
        "-",
        "+",
        "*",
        "$",
        "%",
        "\\",
        ":",
        "[",
        "]",
        "(",
        ")",
        "^",
        "/",
        "<=",
        ">=",
        "=",
        ".",
        "e",
        "D",
        "0",
        "1",
        "-1",
        "99999",
        "2147483648",
        "1e30",
        "-1e30",
        "1e308",
        "1e999",
        "1e-9999999999",
        "inf",
        "-inf",
        "NaN",
        "'MARKER'",
        "'INTORG'",
        "BV",
        "free",
        "\nRHS\n",
        "\nQMATRIX\n",
        "\nENDATA\n",
        "\nbin\n",
        "symmetric",
        "array",
        "pattern",
        "rsa",
        "pza"
    };

    @FunctionalInterface
    private interface Reading {
        void read(byte[] bytes) throws IOException;
    }

    @Test
    void problemFiles() {
        for (String text : List.of(Samples.QPS, Samples.LP)) {
            fuzz(text, TRIALS, bytes -> read(bytes, options.withRelaxedIntegrality(bytes.length % 2 == 0)));
        }
    }

    @Test
    void theKindOfLineEndChangesNoReading() {
        String longNames = Samples.QPS.replace("bread", "wholemeal_loaf").replace("oven", "oven_hours");
        for (String text : List.of(Samples.QPS, Samples.QPS.replaceAll(" +", " "), longNames)) {
            fuzz(text, TRIALS, bytes -> {
                // A zero byte at the start would make it UTF-16.
                String feeds = new String(bytes, ISO_8859_1).replace('\r', '\n').replace('\0', '\1');
                String returns = outcome(feeds.replace('\n', '\r'));
                assertEquals(returns, outcome(feeds), feeds);
                assertEquals(returns, outcome(feeds.replace("\n", "\r\n")), feeds);
                read(bytes, options);
            });
        }
    }

    /** The problem as QPS and the warnings, or the error. */
    private String outcome(String text) throws IOException {
        warnings.clear();
        try {
            boolean lenient = text.replaceAll("[\r\n]", "").length() % 2 == 0;
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            ProblemFiles.writeQps(
                    read(
                            text.getBytes(ISO_8859_1),
                            options.withRelaxedIntegrality(true).withLenience(lenient)),
                    out,
                    warnings::add);
            return out.toString(ISO_8859_1) + warnings;
        } catch (FileFormatException e) {
            return e.getMessage();
        }
    }

    @Test
    void matrixFiles() {
        String array = "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n";
        for (String text : List.of(Samples.MATRIX_MARKET, Samples.RUTHERFORD_BOEING, array)) {
            fuzz(text, TRIALS, bytes -> {
                try (Lines lines = new Lines(new ByteArrayInputStream(bytes), "in", options.policy())) {
                    MatrixFile matrix = Readers.matrix(lines, Format.of(lines, new MpsSense()));
                    if (Math.max(matrix.rows(), matrix.columns()) < 100_000) {
                        matrix.toMatrix();
                    }
                } catch (BadInputException e) {
                    throw new FileFormatException(e);
                }
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"p.qps.gz", "p.qps.bz2", "p.qps.xz"})
    void compressedFiles(String name) throws IOException {
        ProblemFiles.write(Samples.problem(), folder.resolve(name));
        fuzz(Files.readString(folder.resolve(name), ISO_8859_1), TRIALS / 20, bytes -> read(bytes, options));
    }

    @Test
    void foldersAndWorkingSets() throws IOException {
        String vector = "%%MatrixMarket matrix array real general\n3 1\n0\n1\n2\n";
        Path a = file("p.mtx", Samples.MATRIX_MARKET);
        fuzzFile(
                "p_b.mtx",
                "%%MatrixMarket matrix coordinate real general\n2 1 1\n2 1 5\n",
                () -> ProblemFiles.read(a, options));
        for (String name : List.of("p_c.mtx", "p_lo.mtx", "p_hi.mtx")) {
            fuzzFile(name, vector, () -> ProblemFiles.read(a, options));
        }
        SequenceFilesTest.writeTables(folder);
        for (String name : List.of("dims.oqp", "H.oqp", "A.oqp", "lb.oqp", "ubA.oqp")) {
            fuzzFile(name, Files.readString(folder.resolve(name)), () -> ProblemFiles.readSequence(folder, options));
        }
        fuzzFile(
                "start",
                "QPBLU-WORKING-SET 1\nvariable cake lower\nrow oven upper\nend\n",
                () -> WorkingSetFiles.load(folder.resolve("start"), Samples.problem(), options));
    }

    @FunctionalInterface
    private interface Action {
        void run() throws IOException;
    }

    private void fuzzFile(String name, String text, Action reading) throws IOException {
        fuzz(text, TRIALS / 20, bytes -> {
            Files.write(folder.resolve(name), bytes);
            reading.run();
        });
        file(name, text);
    }

    private void fuzz(String text, int trials, Reading reading) {
        Random random = new Random(text.length());
        int refused = 0;
        for (int trial = 0; trial < trials; trial++) {
            String mutant = text;
            for (int k = random.nextInt(3); k >= 0; k--) {
                mutant = mutate(mutant, random);
            }
            try {
                reading.read(mutant.getBytes(ISO_8859_1));
            } catch (FileFormatException e) {
                assertTrue(e.line() > 0 && e.getMessage().contains(":" + e.line() + ": "), e + " for\n" + mutant);
                refused++;
            } catch (IOException | RuntimeException e) {
                throw new AssertionError("trial " + trial + " failed on\n" + mutant, e);
            }
            warnings.clear();
        }
        assertTrue(refused > trials / 10, "the mutations are too mild");
    }

    private static String mutate(String text, Random random) {
        String piece = PIECES[random.nextInt(PIECES.length)];
        int kind = random.nextInt(5);
        String boundary = kind == 0 ? "" : kind <= 2 ? "(?<=\\S)(?=\\s)|(?<=\\s)(?=\\S)" : "(?<=\n)";
        List<String> parts = new ArrayList<>(Arrays.asList(text.split(boundary, -1)));
        int at = random.nextInt(parts.size());
        String other = parts.get(random.nextInt(parts.size()));
        switch (kind) {
            case 0, 1 -> parts.set(at, piece);
            case 2 -> parts.set(at, other);
            case 3 -> parts.add(at, other);
            default -> parts.remove(at);
        }
        return String.join("", parts);
    }
}
