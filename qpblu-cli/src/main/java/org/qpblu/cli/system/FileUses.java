package org.qpblu.cli.system;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The files that a command reads and writes, which it declares before any work so that no output replaces an input or
 * another output. A file is the same by whatever path or link it is named.
 */
public final class FileUses {
    /** The limit of Linux, beyond which a chain of links is a loop. */
    private static final int MOST_LINKS = 40;

    private static final List<String> STREAMS = List.of("/dev/stdout", "/dev/stderr", "/dev/fd");

    /**
     * One file.
     *
     * @param role what the user calls it: the option of an output, or words such as "the problem"
     * @param updater the role of the output that may replace this input, or nothing
     */
    private record Use(String role, Path file, String updater) {}

    /** The files that a command names by itself, in a folder that it makes if need be. */
    private record Series(String role, Path folder, String glob) {}

    private final List<Use> kept = new ArrayList<>();
    private final List<Use> outputs = new ArrayList<>();
    private final List<Series> series = new ArrayList<>();

    /** Declares an input. */
    public void reads(String role, Path file) {
        updates(role, file, "");
    }

    /** Declares an input that one output is meant to replace. */
    public void updates(String role, Path file, String updater) {
        kept.add(new Use(role + " " + file, file, updater));
    }

    /** Declares an output, and refuses one that cannot be written. */
    public void writes(String role, Path file) {
        Destinations.requireWritable(file);
        if (STREAMS.stream().anyMatch(file::startsWith)) {
            // An open stream is appended to, so it replaces nothing.
            reads("the output of " + role, file);
        } else {
            outputs.add(new Use(role, file, ""));
        }
    }

    /** Declares as outputs the files of a folder whose names match a glob. */
    public void writes(String role, Path folder, String glob) throws IOException {
        series.add(new Series(role, folder, glob));
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, glob)) {
                files.forEach(file -> outputs.add(new Use(role, file, "")));
            }
        }
    }

    /** Refuses an output that would replace an input, another output, or the file behind a standard stream. */
    public void requireApart() throws IOException {
        Map<Object, Use> written = new HashMap<>();
        for (Use output : outputs) {
            if (Files.exists(output.file) && !Files.isRegularFile(output.file)) {
                continue;
            }
            Use other = written.put(identity(output.file), output);
            if (other != null) {
                throw clash(output, "the output of " + other.role + ", " + other.file);
            }
            requireOutsideSeries(output);
        }
        if (written.isEmpty()) {
            return;
        }
        kept.add(new Use("standard output", Path.of("/dev/fd/1"), ""));
        kept.add(new Use("the log on standard error", Path.of("/dev/fd/2"), ""));
        for (Use input : kept) {
            Use output = Files.isRegularFile(input.file) ? written.get(identity(input.file)) : null;
            if (output != null && !output.role.equals(input.updater)) {
                throw clash(output, input.role);
            }
        }
    }

    private void requireOutsideSeries(Use output) throws IOException {
        for (Series files : series) {
            Path place = place(output.file, 0);
            Path folder = place(files.folder, 0);
            boolean member = folder.equals(place.getParent())
                    && place.getFileSystem()
                            .getPathMatcher("glob:" + files.glob)
                            .matches(place.getFileName());
            if (!output.role.equals(files.role) && (member || folder.startsWith(place))) {
                throw clash(output, "the output of " + files.role + " in " + files.folder);
            }
        }
    }

    private static UserException clash(Use output, String victim) {
        return new UserException("writing " + output.file + " (" + output.role + ") would overwrite " + victim
                + "; choose another name");
    }

    private static Object identity(Path file) throws IOException {
        Object key = Files.exists(file)
                ? Files.readAttributes(file, BasicFileAttributes.class).fileKey()
                : null;
        return key != null ? key : place(file, 0);
    }

    /** Where a file is or will be, behind all links, also those that lead to nothing yet. */
    private static Path place(Path file, int links) throws IOException {
        Path absolute = file.toAbsolutePath();
        Path parent = absolute.getParent();
        if (parent == null || Files.exists(absolute)) {
            return absolute.toRealPath();
        } else if (Files.isSymbolicLink(absolute) && links < MOST_LINKS) {
            return place(parent.resolve(Files.readSymbolicLink(absolute)), links + 1);
        }
        return place(parent, links).resolve(absolute.getFileName()).normalize();
    }
}
