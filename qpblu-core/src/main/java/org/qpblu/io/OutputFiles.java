package org.qpblu.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;
import org.qpblu.io.text.Compression;
import org.qpblu.io.text.Diagnostics;

/** Writes files that appear whole or not at all. */
public final class OutputFiles {
    /** The bytes of a file. */
    @FunctionalInterface
    public interface Content {
        /** Writes the bytes to a buffered stream, which need not be closed. */
        void writeTo(OutputStream out) throws IOException;
    }

    private OutputFiles() {}

    /**
     * Writes a temporary file beside the target and then renames it, so that a failure leaves the target as it was. A
     * name that ends in {@code .gz}, {@code .bz2} or {@code .xz} asks for compression. A link is followed, and a pipe
     * or a device is written directly.
     */
    public static void write(Path file, Content content) throws IOException {
        try {
            if (Files.isDirectory(file)) {
                throw new IOException("this is a folder, but a file is needed");
            } else if (!Files.exists(file)) {
                replace(file, file, content);
            } else if (Files.isRegularFile(file) && !isDescriptor(file)) {
                replace(file.toRealPath(), file, content);
            } else {
                send(Files.newOutputStream(file, StandardOpenOption.APPEND), file, content);
            }
        } catch (IOException e) {
            throw Diagnostics.describe(file, e, "its folder does not exist");
        }
    }

    /** These names stand for a stream that the process has open, even when that leads to a regular file. */
    private static boolean isDescriptor(Path file) {
        return file.startsWith("/dev/stdout") || file.startsWith("/dev/stderr") || file.startsWith("/dev/fd");
    }

    private static void replace(Path target, Path named, Content content) throws IOException {
        boolean exists = Files.exists(target);
        if (exists && !Files.isWritable(target)) {
            throw new AccessDeniedException(named.toString());
        }
        String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
        Path temporary = Files.createFile(target.resolveSibling(".qpblu-".concat(unique)));
        try {
            PosixFileAttributeView posix = Files.getFileAttributeView(temporary, PosixFileAttributeView.class);
            if (exists && posix != null) {
                posix.setPermissions(Files.getPosixFilePermissions(target));
            }
            send(Files.newOutputStream(temporary), named, content);
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    private static void send(OutputStream raw, Path named, Content content) throws IOException {
        try (raw;
                OutputStream out = new BufferedOutputStream(Compression.compress(raw, named.toString()), 1 << 16)) {
            content.writeTo(out);
        }
    }
}
