package org.qpblu.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qpblu.Problem;
import org.qpblu.io.oqp.OqpReader;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Compression;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Folder;
import org.qpblu.io.text.ReadPolicy;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** Reads a folder of problem files, and lets each step share with the one before whatever has not changed. */
final class SequenceReader {
    private SequenceReader() {}

    static List<Problem> read(Folder folder, ReadPolicy options) throws IOException {
        List<Problem> steps = new ArrayList<>();
        List<String> variableNames = List.of();
        List<String> rowNames = List.of();
        for (Path file : problemFiles(folder, options)) {
            Problem step = Readers.problem(file, options);
            Problem before = steps.isEmpty() ? step : steps.get(steps.size() - 1);
            variableNames = shared(variableNames, step.variables(), step::variableName);
            rowNames = shared(rowNames, step.rows(), step::rowName);
            SymmetricMatrix hessian = before.hessian().equals(step.hessian())
                    ? before.hessian()
                    : SymmetricMatrix.fromLowerTriangle(shared(
                            before.hessian().lowerTriangle(), step.hessian().lowerTriangle()));
            steps.add(step.toBuilder()
                    .hessian(hessian)
                    .rows(shared(before.rowMatrix(), step.rowMatrix()), step.rowLower(), step.rowUpper())
                    .variableNames(variableNames)
                    .rowNames(rowNames)
                    .build());
        }
        return steps;
    }

    private static List<Path> problemFiles(Folder folder, ReadPolicy options) throws BadInputException {
        Diagnostics diagnostics = new Diagnostics(folder.path().toString(), options);
        List<Path> files = new ArrayList<>();
        String before = "";
        for (Path file : folder.files()) {
            String name = Compression.plainName(Folder.nameOf(file));
            if (!name.endsWith(".qps") && !name.endsWith(".mps") && !name.endsWith(".lp")) {
                diagnostics.warn(0, "%s is not named *.qps, *.mps or *.lp and is no step", Folder.nameOf(file));
                continue;
            }
            if (before.length() > name.length() && before.replaceAll("\\d", "").equals(name.replaceAll("\\d", ""))) {
                diagnostics.warn(0, "in name order, %s comes before %s; pad the numbers with zeros", before, name);
            }
            files.add(file);
            before = name;
        }
        if (files.isEmpty()) {
            throw diagnostics.error(0, "the folder has no *.qps, *.mps or *.lp files, and no " + OqpReader.DIMENSIONS);
        }
        diagnostics.flush();
        return files;
    }

    private static SparseMatrix shared(SparseMatrix before, SparseMatrix now) {
        if (!before.hasSamePattern(now)) {
            return now;
        }
        return before.equals(now) ? before : before.withValues(now.values());
    }

    private static List<String> shared(List<String> before, int count, IntFunction<String> name) {
        List<String> now = IntStream.range(0, count).mapToObj(name).toList();
        return now.equals(before) ? before : List.copyOf(now);
    }
}
