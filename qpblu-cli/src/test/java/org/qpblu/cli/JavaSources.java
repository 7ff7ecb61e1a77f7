package org.qpblu.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the project's own sources. */
final class JavaSources {
    private JavaSources() {}

    /** The text of each source file in or below a folder, if there is such a folder. */
    static List<String> under(Path folder) throws IOException {
        List<String> sources = new ArrayList<>();
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.walk(folder) : Stream.empty()) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".java")).toList()) {
                sources.add(Files.readString(file));
            }
        }
        return sources;
    }

    /** The packages that the library's module descriptors export. */
    static List<String> exportedPackages() throws IOException {
        String descriptors = Files.readString(Shell.ROOT.resolve("qpblu-kernels/src/main/java/module-info.java"))
                + Files.readString(Shell.ROOT.resolve("qpblu-core/src/main/java/module-info.java"));
        return Pattern.compile("exports ([\\w.]+);")
                .matcher(descriptors)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
