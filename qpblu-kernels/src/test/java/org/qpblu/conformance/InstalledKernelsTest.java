package org.qpblu.conformance;

import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.Kernels;

/** Runs the conformance tests on every kernel that the service loader finds. */
@ParameterizedClass(name = "{0}")
@MethodSource("names")
class InstalledKernelsTest extends KernelConformance {
    private static final Set<String> GENERAL =
            Set.of("ldl", "ldl-mindegree", "dense", "lu", "umfpack", "superlu", "mumps", "pardiso", "ejml");

    @Parameter
    String name;

    static Stream<String> names() {
        return Kernels.installed().stream().map(Kernel::name);
    }

    @Override
    protected boolean isSpecialized() {
        return !GENERAL.contains(name);
    }

    @Override
    protected Kernel kernel() {
        return Kernels.installed().stream()
                .filter(kernel -> kernel.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
