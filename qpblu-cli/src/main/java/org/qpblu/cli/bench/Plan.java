package org.qpblu.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.report.Run.Instance;
import org.qpblu.cli.system.InputFiles;
import org.qpblu.cli.system.UserException;

/** Expands the operands and the lists in the options into what is to be run. All of it is checked before any run. */
final class Plan {
    private static final Pattern PROBLEM_FILE = Pattern.compile("(?i)[^.].*\\.(qps|mps|lp)", Pattern.DOTALL);

    /** Runs are comparable only if they share these. */
    private static final List<Flag> SHARED =
            List.of(Flag.TOLERANCE, Flag.TIME_LIMIT, Flag.KERNEL_JAR, Flag.PROFILE, Flag.CONVEXIFY, Flag.ASSUME_CONVEX);

    private Plan() {}

    /** Every file with every shift. Small files come first, so that a JVM is warm by the time it meets long solves. */
    static List<Task> tasks(Arguments arguments) throws IOException {
        List<String> shifts = arguments.has(Flag.ADD_HESSIAN) ? list(arguments, Flag.ADD_HESSIAN) : List.of("0");
        shifts.forEach(shift -> arguments.with(Flag.ADD_HESSIAN, shift).number(Flag.ADD_HESSIAN, 0));
        List<Path> files = files(arguments.operands());
        Map<String, Integer> uses = new HashMap<>();
        files.forEach(file -> uses.merge(stem(file), 1, Integer::sum));
        List<Task> tasks = new ArrayList<>();
        for (Path file : files) {
            String name = uses.getOrDefault(stem(file), 0) == 1 ? stem(file) : file.toString();
            shifts.forEach(shift -> tasks.add(new Task(new Instance(name, shift), file)));
        }
        return tasks;
    }

    /** Every combination of the listed values, by a name that shows the options in which they differ. */
    static Map<String, Arguments> configurations(Arguments arguments) throws IOException {
        Map<String, Arguments> combinations = new LinkedHashMap<>(Map.of("", arguments));
        List<Flag> flags = new ArrayList<>(SolverOptions.flags());
        flags.removeAll(SHARED);
        flags.sort(Comparator.comparing(flag -> flag != Flag.KERNEL));
        for (Flag flag : flags) {
            List<String> values = list(arguments, flag);
            if (values.isEmpty()) {
                continue;
            }
            Map<String, Arguments> longer = new LinkedHashMap<>();
            combinations.forEach((name, partial) -> {
                for (String value : values) {
                    String part = flag == Flag.KERNEL ? value : values.size() > 1 ? flag.key() + "=" + value : "";
                    longer.put((name + " " + part).strip(), partial.with(flag, value));
                }
            });
            combinations = longer;
        }
        for (Arguments combination : combinations.values()) {
            SolverOptions.settings(combination);
        }
        Arguments unnamed = combinations.get("");
        return unnamed == null ? combinations : Map.of("qpblu", unnamed);
    }

    private static List<String> list(Arguments arguments, Flag flag) {
        return arguments.texts(flag).stream()
                .flatMap(text -> Arrays.stream(text.split(",", -1)))
                .map(String::strip)
                .distinct()
                .toList();
    }

    private static List<Path> files(List<String> operands) throws IOException {
        Map<Path, Path> byRealPath = new LinkedHashMap<>();
        for (String operand : operands) {
            for (Path file : files(Path.of(operand))) {
                byRealPath.putIfAbsent(file.toRealPath(), file);
            }
        }
        List<Path> files = new ArrayList<>(byRealPath.values());
        files.sort(Comparator.comparingLong(file -> file.toFile().length()));
        return files;
    }

    private static List<Path> files(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            if (!Files.isRegularFile(path)) {
                throw new UserException(
                        path + (Files.exists(path) ? " is not a regular file" : ": no such file or folder"));
            }
            return List.of(path);
        }
        try (Stream<Path> entries = Files.list(path)) {
            List<Path> files = entries.filter(Files::isRegularFile)
                    .filter(file -> PROBLEM_FILE.matcher(plainName(file)).matches())
                    .sorted()
                    .toList();
            if (files.isEmpty()) {
                throw new UserException(path + " holds no .qps, .mps or .lp file");
            }
            return files;
        }
    }

    private static String stem(Path file) {
        String name = plainName(file);
        return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    private static String plainName(Path file) {
        return InputFiles.withoutCompression(String.valueOf(file.getFileName()));
    }
}
