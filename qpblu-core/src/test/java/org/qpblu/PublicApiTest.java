package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The exported API keeps all that has been released. It may grow without a change to this test. */
class PublicApiTest {
    private static final Path ROOT = Path.of(System.getProperty("qpblu.root", ".."));
    private static final String RELEASED = "config/public-api.txt";
    private static final String PRESENT = "qpblu-core/target/public-api.txt";
    private static final String HEADER =
            "# QPBLU public API, format 1. PublicApiTest requires every line to stay true.";

    @Test
    void nothingReleasedIsRemovedOrChanged() throws IOException, ClassNotFoundException {
        Set<String> present = exported();
        Files.createDirectories(ROOT.resolve(PRESENT).getParent());
        Files.writeString(ROOT.resolve(PRESENT), HEADER + "\n" + String.join("\n", present) + "\n");

        List<String> released = Files.readAllLines(ROOT.resolve(RELEASED));
        assertEquals(HEADER, released.get(0));
        List<String> breaks = breaks(released.subList(1, released.size()), present);
        assertTrue(
                breaks.isEmpty(),
                "This would break programs that use the released API:\n  " + String.join("\n  ", breaks)
                        + "\nKeep the old member beside the new one, and give a new interface method a default."
                        + " Additions pass as they are; to release them, copy " + PRESENT + " to " + RELEASED + ".");
    }

    @Test
    void onlyRemovalsAndNewDutiesAreBreaks() {
        List<String> released = List.of("A: open interface", "A: int f()", "A: implementers write f()");
        assertEquals(
                List.of(),
                breaks(
                        released,
                        List.of("A: open interface", "A: int f()", "A: int g()", "B: implementers write h()")));
        assertEquals(
                List.of("gone: A: int f()", "new: A: implementers write g()"),
                breaks(released, List.of("A: open interface", "A: long f()", "A: implementers write g()")));
    }

    private static List<String> breaks(List<String> released, Collection<String> present) {
        Set<String> classes = released.stream().map(PublicApiTest::owner).collect(Collectors.toSet());
        List<String> breaks = new ArrayList<>();
        released.stream()
                .filter(line -> !line.contains(Signatures.DUTY) && !present.contains(line))
                .forEach(line -> breaks.add("gone: " + line));
        present.stream()
                .filter(line -> line.contains(Signatures.DUTY) && classes.contains(owner(line)))
                .filter(line -> !released.contains(line))
                .forEach(line -> breaks.add("new: " + line));
        return breaks;
    }

    private static String owner(String line) {
        return line.split(":", 2)[0];
    }

    private static Set<String> exported() throws IOException, ClassNotFoundException {
        Set<String> lines = new TreeSet<>();
        for (String module : List.of("qpblu-kernels", "qpblu-core")) {
            Path sources = ROOT.resolve(module).resolve("src/main/java");
            var exports = Pattern.compile("exports ([\\w.]+);")
                    .matcher(Files.readString(sources.resolve("module-info.java")));
            while (exports.find()) {
                for (String name : classesIn(sources.resolve(exports.group(1).replace('.', '/')))) {
                    lines.addAll(Signatures.of(
                            Class.forName(exports.group(1) + "." + name, false, Solver.class.getClassLoader())));
                }
            }
        }
        return lines;
    }

    private static List<String> classesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.matches("\\w+\\.java"))
                    .map(name -> name.replace(".java", ""))
                    .toList();
        }
    }
}
