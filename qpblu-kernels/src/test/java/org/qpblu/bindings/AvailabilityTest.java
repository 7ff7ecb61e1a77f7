package org.qpblu.bindings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.Kernels;

class AvailabilityTest {
    /** Other tests skip a kernel that does not load, which must not pass unseen where all are installed. */
    @Test
    void everyKernelLoadsWhenThatIsRequired() {
        assumeTrue(Boolean.getBoolean("qpblu.requireKernels"));
        assertEquals(
                List.of(),
                Kernels.installed().stream().flatMap(k -> k.obstacle().stream()).toList());
    }

    @ParameterizedTest
    @CsvSource({"Umfpack, jna", "SuperLu, jna", "Mumps, jna", "Pardiso, jna", "Ejml, ejml-dsparse"})
    void aKernelNamesItsMissingJar(String prefix, String artifact) throws Exception {
        URL[] ours = {Kernel.class.getProtectionDomain().getCodeSource().getLocation()};
        try (URLClassLoader bare = new URLClassLoader(ours, ClassLoader.getPlatformClassLoader())) {
            Object kernel = bare.loadClass("org.qpblu.bindings." + prefix + "Kernel")
                    .getConstructor()
                    .newInstance();
            Object obstacle =
                    bare.loadClass(Kernel.class.getName()).getMethod("obstacle").invoke(kernel);
            assertTrue(((Optional<?>) obstacle).orElseThrow().toString().contains(":" + artifact + ", which was not"));
        }
    }
}
