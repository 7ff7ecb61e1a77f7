package org.qpblu.cli.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder that is deleted, with all that it holds, on closing. */
public final class Scratch implements AutoCloseable {
    private final Path folder;

    /** Makes the folder. */
    public Scratch() throws IOException {
        folder = Files.createTempDirectory("qpblu-");
    }

    /** The path of a file in the folder. */
    public Path resolve(String name) {
        return folder.resolve(name);
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        }
    }
}
