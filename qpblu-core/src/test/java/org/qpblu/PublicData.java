package org.qpblu;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The optional folder of public test problems. */
public final class PublicData {
    private PublicData() {}

    /** A file in it. If that is absent the test is skipped, or fails under {@code -Dqpblu.requireData}. */
    public static Path file(String name) {
        Path file = Path.of(System.getProperty("qpblu.data", "absent"), name);
        if (System.getProperty("qpblu.requireData") != null && !Files.exists(file)) {
            throw new AssertionError(file + " is absent");
        }
        assumeTrue(Files.exists(file), "the public data are absent");
        return file;
    }
}
