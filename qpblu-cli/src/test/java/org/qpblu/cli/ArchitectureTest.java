package org.qpblu.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.qpblu.Solver;
import org.qpblu.spi.Kernel;

/** The rules of the architecture. Maven itself keeps the modules from depending on each other in a circle. */
class ArchitectureTest {
    private static final JavaClasses KERNELS = moduleOf(Kernel.class);
    private static final JavaClasses CORE = moduleOf(Solver.class);
    private static final JavaClasses CLI = moduleOf(Main.class);

    private static final String[] SOLVER = {"org.qpblu", "..activeset", "..kkt", "..start", "..prepare"};
    private static final DescribedPredicate<JavaClass> REQUIRED =
            resideInAnyPackage("java..", "org.slf4j", "org.jspecify..", "org.qpblu..");

    @Test
    void theSolverSeesKernelsOnlyThroughTheFactorInterface() {
        noClasses()
                .should()
                .dependOnClassesThat(describe("implement kernels", (JavaClass type) -> KERNELS.contain(type.getName()))
                        .and(DescribedPredicate.not(
                                resideInAnyPackage("org.qpblu.arrays", "org.qpblu.matrix", "org.qpblu.spi"))))
                .check(CORE);
    }

    @Test
    void theLoopNeverSeesTheBlockFactors() {
        noClasses()
                .that()
                .resideInAPackage("..activeset")
                .should()
                .dependOnClassesThat(resideInAPackage("org.qpblu.spi")
                        .or(JavaClass.Predicates.simpleName("BlockFactors"))
                        .or(JavaClass.Predicates.simpleName("SchurComplement"))
                        .or(JavaClass.Predicates.simpleName("SparseColumns")))
                .check(CORE);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.(**)").should().beFreeOfCycles().check(CORE);
        slices().matching("org.(**)").should().beFreeOfCycles().check(CLI);
    }

    @Test
    void solvingNeedsNoOptionalLibrary() {
        classes()
                .that()
                .resideInAnyPackage(SOLVER)
                .should()
                .onlyDependOnClassesThat(REQUIRED)
                .check(CORE);
    }

    @Test
    void theLibraryNeitherPrintsNorUsesInternalsOfTheJdk() {
        for (JavaClasses module : List.of(KERNELS, CORE)) {
            noClasses().should(ACCESS_STANDARD_STREAMS).check(module);
            noClasses()
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage("sun..", "jdk.internal..")
                    .check(module);
        }
    }

    @Test
    void theCommandAndTheExamplesUseOnlyWhatIsExported() throws IOException {
        List<String> exported = JavaSources.exportedPackages();
        assertEquals(
                List.of(),
                Stream.of(SOLVER)
                        .skip(1)
                        .filter(inner -> exported.contains("org.qpblu" + inner.substring(1)))
                        .toList());
        noClasses()
                .should()
                .dependOnClassesThat(describe(
                        "are not exported",
                        (JavaClass type) -> (CORE.contain(type.getName()) || KERNELS.contain(type.getName()))
                                && !exported.contains(type.getPackageName())))
                .check(CLI);
        // The examples are compiled after this module, so their sources are read.
        Pattern mention = Pattern.compile("(org\\.qpblu(?:\\.[a-z]+)*)\\.[A-Z]");
        List<String> hidden = JavaSources.under(Shell.ROOT.resolve("examples/src/main")).stream()
                .flatMap(source -> mention.matcher(source).results())
                .map(match -> match.group(1))
                .filter(name -> !exported.contains(name) && !name.startsWith("org.qpblu.examples"))
                .toList();
        assertEquals(List.of(), hidden);
    }

    private static JavaClasses moduleOf(Class<?> member) {
        return new ClassFileImporter()
                .importUrl(member.getProtectionDomain().getCodeSource().getLocation());
    }
}
