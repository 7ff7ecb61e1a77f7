package org.qpblu.bindings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.spi.Kernels;

@EnabledOnOs(OS.LINUX)
class SharedLibraryTest {
    private static final SharedLibrary LIBRARY =
            new SharedLibrary("toy", "libqpblutoy", "\\.so\\.[12]", "Toy 1 or 2", "Install it");
    private static final String ADVICE = ". Install it; or set QPBLU_TOY to the library's file or folder";

    @TempDir
    Path folder;

    @BeforeEach
    void resolveLinks() throws IOException {
        folder = folder.toRealPath();
    }

    @AfterEach
    void forgetThePath() {
        System.clearProperty("qpblu.toy");
    }

    @Test
    void aMissingLibrarySaysHowToGetIt() {
        assertEquals("needs libqpblutoy, which was not found" + ADVICE, obstacle());
    }

    @Test
    void aRefusedVersionIsNamedAndDoesNotHideASupportedOne() throws Exception {
        Path newer = Files.createFile(folder.resolve("libqpblutoy.so.3"));
        Files.createSymbolicLink(folder.resolve("libqpblutoy.so"), newer);
        assertEquals("found " + newer + ", but needs Toy 1 or 2" + ADVICE, obstacle());
        Files.createFile(folder.resolve("libqpblutoy.so.1"));
        assertEquals(Files.createFile(folder.resolve("libqpblutoy.so.2")), LIBRARY.find(List.of(folder)));
    }

    @Test
    void aGivenFileOrFolderIsTheOnlyPlace() throws Exception {
        Files.createFile(folder.resolve("libqpblutoy.so.2"));
        Path mine = Files.createDirectory(folder.resolve("mine"));
        System.setProperty("qpblu.toy", mine.toString());
        assertEquals("needs libqpblutoy, which was not found at " + mine + ADVICE, obstacle());
        Path file = Files.createFile(mine.resolve("libqpblutoy.so.1"));
        assertEquals(file, LIBRARY.find(List.of(folder)));
        Files.createFile(mine.resolve("libqpblutoy.so.2"));
        System.setProperty("qpblu.toy", file.toString());
        assertEquals(file, LIBRARY.find(List.of(folder)));
    }

    @Test
    void aFileThatDoesNotLoadGivesTheLoadersReason() throws IOException {
        Path file = Files.createFile(folder.resolve("libqpblutoy.so.1"));
        String message = assertThrows(UnavailableException.class, () -> SharedLibrary.bind(getClass(), file))
                .getMessage();
        assertTrue(message.startsWith("cannot load " + file + ": " + file + ": "), message);
    }

    /** Each stub has a supported file name. It is loaded in a JVM of its own, since a class is bound only once. */
    @ParameterizedTest
    @CsvSource({"mumps, libdmumps_seq.so, found MUMPS 5.7.3 in", "superlu, libsuperlu.so.7, found 64-bit integers in"})
    void anotherLayoutIsRefused(String kernel, String name, String expected) throws Exception {
        assumeTrue(Files.isExecutable(HeadersTest.COMPILER));
        Path source = Files.writeString(folder.resolve("stub.c"), """
                #include <string.h>
                void dmumps_c(char *fields) { strcpy(fields + 7120, "5.7.3"); }
                void set_default_options(int *options) { options[2] = 3; ((double *) options)[3] = 1; }
                static struct { long nnz, nsuper; void *values; } store;
                void dCreate_SuperNode_Matrix(void **l, int m, int n, long nnz, void *values) {
                    store.values = values;
                    l[3] = &store;
                }
                void sp_ienv() {} void dCreate_CompCol_Matrix() {} void get_perm_c() {} void sp_preorder() {}
                void dgstrf() {} void StatInit() {} void StatFree() {} void Destroy_SuperMatrix_Store() {}
                void Destroy_CompCol_Permuted() {} void Destroy_CompCol_Matrix() {} void Destroy_SuperNode_Matrix() {}
                """);
        Path stub = folder.resolve(name);
        HeadersTest.run(HeadersTest.COMPILER, "-shared", "-fPIC", "-o", stub, source);
        String output = HeadersTest.run(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-cp",
                System.getProperty("java.class.path"),
                "-Dqpblu." + kernel + "=" + stub,
                Choose.class.getName(),
                kernel);
        assertTrue(output.contains(expected + " " + stub + ", but needs"), output);
    }

    private String obstacle() {
        return assertThrows(UnavailableException.class, () -> LIBRARY.find(List.of(folder)))
                .getMessage();
    }

    static final class Choose {
        public static void main(String[] args) {
            System.out.println(assertThrows(IllegalArgumentException.class, () -> Kernels.named(args[0])));
        }
    }
}
