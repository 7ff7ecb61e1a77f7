package org.qpblu.io.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The visible files of a folder, in name order. */
public record Folder(Path path, List<Path> files) {
    public static Folder list(Path path) throws IOException {
        if (Files.isRegularFile(path)) {
            throw new IOException(path + ": this is a file, but a folder is needed");
        }
        try (Stream<Path> entries = Files.list(path)) {
            Stream<Path> visible = entries.filter(
                    entry -> !Files.isDirectory(entry) && !nameOf(entry).startsWith("."));
            return new Folder(path, visible.sorted().toList());
        } catch (IOException e) {
            throw Diagnostics.describe(path, e, "no such folder");
        }
    }

    public static String nameOf(Path path) {
        Path name = path.toAbsolutePath().normalize().getFileName();
        return name == null ? "" : name.toString();
    }

    /** Returns the file with this name, in any case and with any compression. */
    public @Nullable Path find(String name) {
        for (Path file : files) {
            if (Compression.plainName(nameOf(file)).equalsIgnoreCase(name)) {
                return file;
            }
        }
        return null;
    }
}
