package org.qpblu.bindings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Has the C compiler compare our constants, offsets and functions with the libraries' headers, where those are
 * installed: in the folder {@code include} beside that of a library whose path is given, and else in the system's.
 */
class HeadersTest {
    static final Path COMPILER = Path.of("/usr/bin/cc");

    private static final Map<Class<?>, String> ARGUMENTS = Map.of(
            int.class, "1", int[].class, "(int *) 0", double[].class, "(double *) 0", long[].class, "(void **) 0");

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
        check(Umfpack.class, header(Umfpack.LIBRARY, "suitesparse/umfpack.h"));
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
        check(SuperLu.class, header(SuperLu.LIBRARY, "slu_ddefs.h", "superlu/slu_ddefs.h"));
    }

    @Test
    void mumps() throws Exception {
        Path header = header(Mumps.LIBRARY, "dmumps_c.h");
        String text = Files.readString(header);
        Optional<Mumps.Layout> layout = Mumps.LAYOUTS.stream()
                .filter(known -> text.contains('"' + known.version()))
                .findFirst();
        require(layout.isPresent(), "headers of a supported MUMPS");
        for (String name : "sym par job comm_fortran icntl cntl n nnz irn jcn a perm_in".split(" ")) {
            offset(
                    "DMUMPS_STRUC_C",
                    name,
                    Mumps.class.getDeclaredField(name.toUpperCase(Locale.ROOT)).getInt(null));
        }
        for (RecordComponent field : Mumps.Layout.class.getRecordComponents()) {
            if (field.getAccessor().invoke(layout.orElseThrow()) instanceof Integer bytes) {
                offset(
                        "DMUMPS_STRUC_C",
                        field.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT),
                        bytes);
            }
        }
        claims.add("sizeof(DMUMPS_STRUC_C) <= " + Mumps.BYTES);
        check(Mumps.class, header);
    }

    @Test
    void pardiso() throws Exception {
        assumeTrue(Pardiso.LIBRARY.given().isPresent(), "Maven's oneMKL has no headers");
        claims.add("MKL_INTERFACE_LP64 == " + Pardiso.MKL_INTERFACE_LP64);
        claims.add("MKL_INTERFACE_ILP64 == " + Pardiso.MKL_INTERFACE_ILP64);
        check(Pardiso.class, header(Pardiso.LIBRARY, "mkl.h"));
    }

    private void offset(String type, String field, int bytes) {
        claims.add("offsetof(" + type + ", " + field + ") == " + bytes);
    }

    private static Path header(SharedLibrary library, String... names) {
        Path include = library.given()
                .map(path ->
                        (Files.isDirectory(path) ? path : path.toAbsolutePath().getParent()).resolve("../include"))
                .orElse(Path.of("/usr/include"));
        Optional<Path> header =
                Stream.of(names).map(include::resolve).filter(Files::exists).findFirst();
        require(Files.isExecutable(COMPILER) && header.isPresent(), COMPILER + " and " + names[0] + " in " + include);
        return header.orElseThrow().toAbsolutePath();
    }

    private static void require(boolean present, String what) {
        assertTrue(present || !Boolean.getBoolean("qpblu.requireKernels"), "needs " + what);
        assumeTrue(present, "needs " + what);
    }

    /** Also compiles a call of each native method, with arguments of the types that JNA passes. */
    private void check(Class<?> binding, Path header) throws IOException, InterruptedException {
        List<String> lines = new ArrayList<>(List.of("#include <stddef.h>", "#include \"" + header + '"'));
        claims.forEach(claim -> lines.add("_Static_assert(" + claim + ", \"" + claim + "\");"));
        for (Method method : binding.getDeclaredMethods()) {
            if (Modifier.isNative(method.getModifiers())) {
                String arguments = Stream.of(method.getParameterTypes())
                        .map(type -> ARGUMENTS.getOrDefault(type, "(void *) 0"))
                        .collect(Collectors.joining(", "));
                lines.add("void call_%1$s(void) { %1$s(%2$s); }".formatted(method.getName(), arguments));
            }
        }
        Path source = Files.write(folder.resolve("claims.c"), lines);
        run(
                COMPILER,
                "-fsyntax-only",
                "-Werror=int-conversion",
                "-Werror=incompatible-pointer-types",
                "-Werror=implicit-function-declaration",
                "-I" + header.getParent(),
                source);
    }

    /** Runs a command that must succeed, and returns its output. */
    static String run(Object... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Stream.of(command).map(String::valueOf).toList())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), output);
        return output;
    }
}
