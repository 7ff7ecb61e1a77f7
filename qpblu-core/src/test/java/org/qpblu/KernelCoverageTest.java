package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KernelOptions.Preconditioner;

/** Each kernel from the literature solves all of some public problems, and at least 20 of them without any help. */
class KernelCoverageTest {
    private static final String PROBLEMS = "hs\\d+|genhs28|lotschd|tame|zecevic2|qptest|dual[1-4]|dualc[125]|dpklo1"
            + "|cvxqp[123]_s|primalc[12]|qafiro|qadlittl|qsc205|qscagr7";

    static Stream<Named<Settings>> kernels() {
        KernelOptions defaults = KernelOptions.defaults();
        return Stream.of(
                kernel("pcg", "", defaults),
                kernel("pcg", ", incomplete", defaults.withPreconditioner(Preconditioner.INCOMPLETE)),
                kernel(
                        "pcg",
                        ", kept factors",
                        defaults.withPreconditioner(Preconditioner.EXACT).withKeepFactors(30)),
                kernel("pcg-implicit", "", defaults),
                kernel("pcg-implicit", ", exact", defaults.withPreconditioner(Preconditioner.EXACT)),
                kernel("cg-augmented", "", defaults),
                kernel("opins", "", defaults),
                kernel("minres", "", defaults),
                own("gmres", "method", "cp"),
                own("gmres", "method", "sainv"),
                own("gmres", "method", "rif"),
                own("gmres", "method", "ilu"),
                own("gmres", "method", "local-cp"),
                own("gmres", "method", "local-sc"),
                own("lu", "implicit", "srt"),
                own("lu", "implicit", "spk1"),
                kernel("ldl", ", pivot reuse", defaults),
                kernel("ldl", ", no pivot reuse", defaults.withPivotReuse(false)),
                kernel("ldl", ", matching", defaults.withMatching(true)),
                kernel("lu", ", matching", defaults.withMatching(true)),
                kernel("lu", ", block triangular", defaults.withBlockTriangular(true)),
                kernel("ldl-static", "", defaults),
                kernel("ldl-mindegree", "", defaults),
                kernel("ldl-saddle", "", defaults));
    }

    private static Named<Settings> kernel(String name, String remark, KernelOptions options) {
        return named(name + remark, Solves.DEFAULT.withKernel(name).withKernelOptions(options));
    }

    private static Named<Settings> own(String name, String option, String value) {
        return kernel(name, ", " + value, KernelOptions.defaults().withOwnOption(option, value));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void solvesTwentyProblemsWithNoFallback(Settings settings) throws IOException {
        List<String> unaided = new ArrayList<>();
        for (PublishedProblem problem : PublishedProblem.of("maros-meszaros", PROBLEMS)) {
            if (problem.assertSolved(settings, "this kernel").statistics().kernelFallbacks() == 0) {
                unaided.add(problem.name());
            }
        }
        assertTrue(unaided.size() >= 20, "only " + unaided);
    }
}
