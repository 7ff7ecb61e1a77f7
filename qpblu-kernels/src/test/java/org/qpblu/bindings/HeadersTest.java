package org.qpblu.bindings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has the C compiler compare our constants and offsets with the libraries' headers, where those are installed. */
class HeadersTest {
    private static final Path COMPILER = Path.of("/usr/bin/cc");

    private final List<String> claims = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void umfpack() throws Exception {
        for (Field field : Umfpack.class.getDeclaredFields()) {
            if (field.getType() == int.class) {
                // The header spells the end of a warning or an error in lower case.
                String[] parts = field.getName().split("(?<=WARNING_|ERROR_)");
                String name = parts[0] + (parts.length > 1 ? parts[1].toLowerCase(Locale.ROOT) : "");
                claims.add(name + " == " + field.getInt(null));
            }
        }
        check("suitesparse/umfpack.h", "UMFPACK_MAIN_VERSION == 5");
    }

    @Test
    void superLu() throws Exception {
        offset("superlu_options_t", "ColPerm", SuperLu.OPTIONS_COL_PERM);
        offset("superlu_options_t", "DiagPivotThresh", SuperLu.OPTIONS_DIAG_PIVOT_THRESH);
        offset("superlu_options_t", "SymmetricMode", SuperLu.OPTIONS_SYMMETRIC_MODE);
        offset("SuperMatrix", "Store", SuperLu.MATRIX_STORE);
        for (Field field : SuperLu.class.getDeclaredFields()) {
            String name = field.getName();
            if (name.matches("[NS]C_.*")) {
                offset(name.substring(0, 2) + "format", name.substring(3).toLowerCase(Locale.ROOT), field.getInt(null));
            } else if (name.matches("SLU_.*|NATURAL|COLAMD|YES")) {
                claims.add(name + " == " + field.getInt(null));
            }
        }
        for (String type : List.of("SuperMatrix", "superlu_options_t", "SuperLUStat_t", "GlobalLU_t")) {
            claims.add("sizeof(" + type + ") <= " + SuperLu.STRUCTURE_BYTES);
        }
        claims.add("sizeof(int_t) == 4");
        check("superlu/slu_ddefs.h", "SUPERLU_MAJOR_VERSION == 5");
    }

    @Test
    void mumps() throws Exception {
        String fields = "sym par job comm_fortran icntl cntl n nnz irn jcn a perm_in rhs infog rinfog pivnul_list";
        for (String name : (fields + " rhs_sparse irhs_sparse irhs_ptr nz_rhs version_number").split(" ")) {
            offset(
                    "DMUMPS_STRUC_C",
                    name,
                    Mumps.class.getDeclaredField(name.toUpperCase(Locale.ROOT)).getInt(null));
        }
        claims.add("sizeof(DMUMPS_STRUC_C) == " + Mumps.BYTES);
        assumeTrue(Files.exists(Path.of("/usr/include/dmumps_c.h"))
                && Files.readString(Path.of("/usr/include/dmumps_c.h")).contains("\"5.5."));
        check("dmumps_c.h", "1");
    }

    private void offset(String type, String field, int bytes) {
        claims.add("offsetof(" + type + ", " + field + ") == " + bytes);
    }

    private void check(String header, String knownVersion) throws IOException, InterruptedException {
        assumeTrue(Files.isExecutable(COMPILER) && Files.exists(Path.of("/usr/include", header)));
        List<String> lines = new ArrayList<>(List.of("#include <stddef.h>", "#include <" + header + ">"));
        lines.add("#if " + knownVersion);
        claims.forEach(claim -> lines.add("_Static_assert(" + claim + ", \"" + claim + "\");"));
        lines.add("#endif");
        Path source = Files.write(folder.resolve("claims.c"), lines);
        Process compiler = new ProcessBuilder(COMPILER.toString(), "-fsyntax-only", source.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, compiler.waitFor(), output);
    }
}
