package org.qpblu.sdp;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** The optional public problems. */
final class PublicData {
    private PublicData() {}

    static Path file(String name) {
        Path file = Path.of(System.getProperty("qpblu.data", ""), name);
        assumeTrue(Files.exists(file) || System.getProperty("qpblu.requireData") != null);
        return file;
    }

    static List<String[]> table(String name) throws IOException {
        return Files.readAllLines(file(name)).stream()
                .map(line -> line.split(","))
                .toList();
    }

    static SemidefiniteProgram sdplib(String name) throws IOException {
        try (Reader text = new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(file("sdp/" + name + ".dat-s.gz"))), StandardCharsets.UTF_8)) {
            return SdpaReader.read(text, name);
        }
    }
}
