package org.qpblu.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.SourceCodeAnalysis.CompletionInfo;

/**
 * Compiles and runs the Java blocks of Markdown pages, as if those of one page were pasted into JShell in turn. A block
 * that quotes a source file word for word is left to the build and to that file's tests.
 */
final class SampleRunner {
    static final String FAULT = "FAULT ";
    static final String PASSED = "PASSED ";

    private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```java\\n(.*?)^ *```");

    private SampleRunner() {}

    /** Prints a line for each block of these pages. */
    public static void main(String[] pages) throws IOException {
        StringBuilder sources = new StringBuilder();
        for (String module : List.of("qpblu-kernels", "qpblu-core", "examples")) {
            JavaSources.under(Shell.ROOT.resolve(module).resolve("src")).forEach(sources::append);
        }
        String quotable = withoutSpace(sources.toString());
        for (String page : pages) {
            String text = Files.readString(Path.of(page));
            if (BLOCK.matcher(text).find()) {
                run(page, text, quotable);
            }
        }
    }

    private static void run(String page, String text, String quotable) throws IOException {
        try (JShell shell = JShell.builder().executionEngine("local").build()) {
            Stream.concat(
                            JavaSources.exportedPackages().stream(),
                            Stream.of("java.util", "java.nio.file", "java.util.function"))
                    .forEach(name -> shell.eval("import " + name + ".*;"));
            Matcher block = BLOCK.matcher(text);
            while (block.find()) {
                String code = block.group(1).replaceFirst("(?m)^package .*;$", "");
                boolean quoted = quotable.contains(withoutSpace(code));
                List<String> faults = quoted ? List.of() : evaluate(shell, code);
                String place =
                        page + ":" + text.substring(0, block.start(1)).lines().count();
                System.out.println(
                        faults.isEmpty()
                                ? PASSED + place
                                : FAULT + place + ": " + faults.get(0).replaceAll("\\s+", " "));
            }
        }
    }

    private static List<String> evaluate(JShell shell, String code) {
        List<String> faults = new ArrayList<>();
        List<Snippet> snippets = new ArrayList<>();
        for (String rest = code; !rest.isBlank(); ) {
            CompletionInfo next = shell.sourceCodeAnalysis().analyzeCompletion(rest);
            if (next.completeness() == Completeness.EMPTY) {
                break;
            }
            boolean whole = next.completeness().isComplete();
            for (SnippetEvent event : shell.eval(whole ? next.source() : rest)) {
                snippets.add(event.snippet());
                if (event.exception() != null) {
                    faults.add("throws " + event.exception().getMessage() + " in "
                            + event.snippet().source());
                }
            }
            rest = whole ? next.remaining() : "";
        }
        for (Snippet snippet : snippets) {
            Snippet.Status status = shell.status(snippet);
            if (status != Snippet.Status.VALID && status != Snippet.Status.OVERWRITTEN) {
                String reasons = shell.diagnostics(snippet)
                        .map(diagnostic -> diagnostic.getMessage(Locale.ROOT))
                        .collect(Collectors.joining("; "));
                faults.add(0, "does not compile: " + reasons + " in " + snippet.source());
            }
        }
        return faults;
    }

    private static String withoutSpace(String text) {
        return text.replaceAll("\\s", "");
    }
}
