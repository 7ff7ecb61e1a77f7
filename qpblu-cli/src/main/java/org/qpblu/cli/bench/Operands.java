package org.qpblu.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.qpblu.cli.system.InputFiles;
import org.qpblu.cli.system.UserException;

/** Finds the problem files, or the folders of sequences, that the operands of a benchmark stand for. */
final class Operands {
    private static final Pattern PROBLEM_FILE = Pattern.compile("(?i)[^.].*\\.(qps|mps|lp|qplib)", Pattern.DOTALL);
    private static final Pattern SEQUENCE_FILE = Pattern.compile("(?i)[^.].*\\.(qps|mps|lp|oqp)", Pattern.DOTALL);

    private Operands() {}

    /** Each once. Small ones come first, so that a JVM is warm by the time it meets long solves. */
    static List<Path> expand(List<String> operands, boolean sequences) throws IOException {
        Map<Path, Path> byRealPath = new LinkedHashMap<>();
        Map<Path, Long> bytes = new HashMap<>();
        for (String operand : operands) {
            Path path = Path.of(operand);
            if (!Files.exists(path)) {
                throw new UserException(path + ": no such file or folder");
            }
            for (Path found : sequences ? sequences(path) : problems(path)) {
                byRealPath.putIfAbsent(found.toRealPath(), found);
                List<Path> files = sequences ? files(found, SEQUENCE_FILE) : List.of(found);
                bytes.put(
                        found,
                        files.stream().mapToLong(file -> file.toFile().length()).sum());
            }
        }
        List<Path> all = new ArrayList<>(byRealPath.values());
        all.sort(Comparator.comparingLong(path -> bytes.getOrDefault(path, 0L)));
        return all;
    }

    /** The name of a folder, or that of a file without its endings. */
    static String name(Path path) {
        if (Files.isDirectory(path)) {
            return String.valueOf(path.toAbsolutePath().normalize().getFileName());
        }
        String name = plainName(path);
        return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    private static List<Path> problems(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            if (!Files.isRegularFile(path)) {
                throw new UserException(path + " is not a regular file");
            }
            return List.of(path);
        }
        List<Path> files = files(path, PROBLEM_FILE);
        if (files.isEmpty()) {
            throw new UserException(path + " holds no .qps, .mps or .lp file"
                    + (sequencesIn(path).isEmpty() ? "" : "; for sequences, add --sequences"));
        }
        return files;
    }

    private static List<Path> sequences(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            throw new UserException(path + " is not a folder, which a sequence must be");
        }
        List<Path> folders = sequencesIn(path);
        if (folders.isEmpty()) {
            throw new UserException("neither " + path + " nor a folder in it holds a .qps, .mps, .lp or .oqp file");
        }
        return folders;
    }

    /** The folder itself if it is a sequence, and else those of its folders that are. */
    private static List<Path> sequencesIn(Path folder) throws IOException {
        if (!files(folder, SEQUENCE_FILE).isEmpty()) {
            return List.of(folder);
        }
        List<Path> found = new ArrayList<>();
        for (Path entry : entries(folder)) {
            if (Files.isDirectory(entry) && !files(entry, SEQUENCE_FILE).isEmpty()) {
                found.add(entry);
            }
        }
        return found;
    }

    private static List<Path> files(Path folder, Pattern names) throws IOException {
        return entries(folder).stream()
                .filter(file -> Files.isRegularFile(file)
                        && names.matcher(plainName(file)).matches())
                .toList();
    }

    private static List<Path> entries(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }

    private static String plainName(Path file) {
        return InputFiles.withoutCompression(String.valueOf(file.getFileName()));
    }
}
