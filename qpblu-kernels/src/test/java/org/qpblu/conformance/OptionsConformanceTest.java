package org.qpblu.conformance;

import java.util.Set;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;

/** Runs the conformance tests with the options that change a kernel's method. */
@ParameterizedClass(name = "{0}: reuse {1}, matching {2}, blocks {3}, {4} {5}")
@CsvSource({
    "ldl, false, false, false,,",
    "ldl, true, true, false,,",
    "lu, true, true, false,,",
    "lu, true, false, true,,",
    "lu, true, true, true,,",
    "lu, true, false, false, implicit, srt",
    "lu, true, false, false, implicit, spk1",
    "lu, true, true, true, implicit, srt",
    "gmres, true, false, false, method, cp",
    "gmres, true, false, false, method, sainv",
    "gmres, true, false, false, method, rif",
    "gmres, true, false, false, method, ilu",
    "gmres, true, false, false, method, local-cp",
    "gmres, true, false, false, method, local-sc"
})
class OptionsConformanceTest extends KernelConformance {
    @Parameter(0)
    String name;

    @Parameter(1)
    boolean reuse;

    @Parameter(2)
    boolean matching;

    @Parameter(3)
    boolean blocks;

    @Parameter(4)
    String option;

    @Parameter(5)
    String value;

    @Override
    protected Kernel kernel() {
        Kernel plain = Kernels.named(name);
        return new Kernel() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public Set<Ability> abilities() {
                return plain.abilities();
            }

            @Override
            public Factorization create(KernelOptions options) {
                KernelOptions own = option == null ? options : options.withOwnOption(option, value);
                return plain.create(
                        own.withPivotReuse(reuse).withMatching(matching).withBlockTriangular(blocks));
            }
        };
    }
}
