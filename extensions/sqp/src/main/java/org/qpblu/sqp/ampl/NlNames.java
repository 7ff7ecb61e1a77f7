package org.qpblu.sqp.ampl;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The names that AMPL and Pyomo write, on request, to STUB.col and STUB.row beside STUB.nl. */
record NlNames(String problem, List<String> variables, List<String> rows) {
    static NlNames beside(Path file, NlHeader header) throws IOException {
        String stub = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.nl(\\.gz)?\\z", "");
        // The objectives follow the rows.
        return new NlNames(
                stub,
                read(file.resolveSibling(stub.concat(".col")), header.variables),
                read(file.resolveSibling(stub.concat(".row")), header.rows + header.objectives));
    }

    /** A file with another number of lines is left over from another problem. */
    private static List<String> read(Path file, int count) throws IOException {
        if (!Files.isRegularFile(file)) {
            return List.of();
        }
        List<String> names = new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                .lines()
                .toList();
        return names.size() == count ? names : List.of();
    }

    String variable(int j) {
        return variables.isEmpty() ? "v" + j : variables.get(j);
    }

    String row(int i) {
        return rows.isEmpty() ? "c" + i : rows.get(i);
    }
}
