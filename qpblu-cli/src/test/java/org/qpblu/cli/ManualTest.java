package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
    @TempDir
    Path folder;

    @Test
    @Timeout(600)
    void everyJavaSampleCompilesAndRuns() throws Exception {
        Path control = Samples.write(folder, "control.md", """
                ```java
                int n = Problem.builder(2).build().variables();
                ```
                ```java
                Problem.builder(n).noSuchMethod();
                ```
                ```java
                Problem.builder(-n).build();
                ```
                """);
        Files.createDirectories(folder.resolve("examples/problems"));
        try (Stream<Path> problems = Files.list(Shell.ROOT.resolve("examples/problems"))) {
            for (Path problem : problems.toList()) {
                Files.copy(problem, folder.resolve("examples/problems").resolve(problem.getFileName()));
            }
        }
        List<Object> pages = new ArrayList<>(pages());
        pages.add(control);
        Process runner = new ProcessBuilder(Shell.java(SampleRunner.class, pages.toArray()))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        List<String> lines = runner.inputReader().lines().toList();
        assertEquals(0, runner.waitFor(), String.join("\n", lines));

        List<String> faults = lines.stream()
                .filter(line -> line.startsWith(SampleRunner.FAULT))
                .toList();
        assertEquals(
                List.of(),
                faults.stream().filter(line -> !line.contains("control.md")).toList());
        assertTrue(lines.contains(SampleRunner.PASSED + control + ":1"));
        assertTrue(
                faults.get(0).contains(":4: does not compile") && faults.get(1).contains(":7: throws"),
                faults.toString());
    }

    @Test
    void everyLinkLeadsToAFileOrAHeading() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : pages()) {
            String prose = Files.readString(page).replaceAll("(?s)```.*?```|`[^`]*`", "");
            Matcher link = Pattern.compile("]\\(([^):#]*)(?:#([^)]*))?\\)").matcher(prose);
            while (link.find()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                if (!Files.exists(target)
                        || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
                    broken.add(page.getFileName() + ": " + link.group());
                }
            }
        }
        assertEquals(List.of(), broken);
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.matches("#+ .*"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("^#+ |[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static List<Path> pages() throws IOException {
        List<Path> pages = new ArrayList<>();
        for (String place : List.of(".", "docs", "examples")) {
            try (Stream<Path> files = Files.list(Shell.ROOT.resolve(place).normalize())) {
                files.filter(file -> file.toString().endsWith(".md")).sorted().forEach(pages::add);
            }
        }
        return pages;
    }
}
