package org.qpblu.cli.options;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.qpblu.cli.system.FileUses;
import org.qpblu.cli.system.InputFiles;

/** Declares the files that operands and options make a command read, with those that their names only imply. */
public final class Inputs {
    private static final String STEPS = "[^.].*\\.(qps|mps|lp|oqp)";
    private static final String MATRICES = "[^.].*\\.(mtx|rb)";
    private static final String VECTORS = "_(b|c|lo|hi|z0)\\.(mtx|rb)";

    private Inputs() {}

    /** Starts a declaration with the files that the options name. */
    public static FileUses of(Arguments arguments) throws IOException {
        FileUses uses = new FileUses();
        arguments.texts(Flag.OPTIONS).forEach(file -> uses.reads("the options file", Path.of(file)));
        arguments.path(Flag.HESSIAN).ifPresent(file -> uses.reads("the Hessian", file));
        arguments.path(Flag.WARM_START).ifPresent(file -> uses.updates("the start", file, Flag.SAVE_START.dashed()));
        for (String name : arguments.texts(Flag.KERNEL_JAR)) {
            try (Stream<Path> files = Files.walk(Path.of(name).toRealPath())) {
                files.filter(file -> !Files.isDirectory(Path.of(name)) || isPartOfKernel(file))
                        .forEach(file -> uses.reads("the kernel", file));
            }
        }
        return uses;
    }

    /** Declares a problem: standard input, a file and the vectors beside a matrix, or a folder of matrices. */
    public static void addProblem(FileUses uses, String source) throws IOException {
        Path path = Path.of(source);
        if (source.equals("-")) {
            uses.reads("the problem on standard input,", Path.of("/dev/fd/0"));
        } else if (Files.isDirectory(path)) {
            addMatching(uses, "the problem's file", path, MATRICES);
        } else {
            uses.reads("the problem", path);
            String name = plainName(path);
            Path folder = path.toAbsolutePath().getParent();
            String stem = name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
            if (ProblemOptions.isNl(source)) {
                uses.reads("the names", path.resolveSibling(stem.concat(".col")));
                uses.reads("the names", path.resolveSibling(stem.concat(".row")));
            } else if (folder != null && !matches(STEPS, name)) {
                addMatching(uses, "the problem's vector", folder, Pattern.quote(stem) + VECTORS);
            }
        }
    }

    /** Declares the steps or tables of a sequence. */
    public static void addSequence(FileUses uses, String folder) throws IOException {
        addMatching(uses, "the sequence's file", Path.of(folder), STEPS);
    }

    private static void addMatching(FileUses uses, String role, Path folder, String names) throws IOException {
        // What is wrong with a folder is for the reader to say.
        if (Files.isDirectory(folder) && Files.isReadable(folder)) {
            try (DirectoryStream<Path> files =
                    Files.newDirectoryStream(folder, file -> matches(names, plainName(file)))) {
                files.forEach(file -> uses.reads(role, file));
            }
        }
    }

    private static boolean isPartOfKernel(Path file) {
        return file.toString().endsWith(".class") || file.toString().contains("META-INF");
    }

    private static boolean matches(String names, String name) {
        return name.matches("(?isu)" + names);
    }

    private static String plainName(Path file) {
        return InputFiles.withoutCompression(String.valueOf(file.getFileName()));
    }
}
