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
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.qpblu.Solver;
import org.qpblu.dense.Semidefinite;
import org.qpblu.dense.Triangle;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.Kernels;

/** The rules of the architecture. Maven itself keeps the modules from depending on each other in a circle. */
class ArchitectureTest {
    private static final JavaClasses KERNELS = moduleOf(Kernel.class);
    private static final JavaClasses CORE = moduleOf(Solver.class);
    private static final JavaClasses CLI = moduleOf(Main.class);

    /** Each inner package of the solver, and those that it may use besides the kernels' arrays, matrix and spi. */
    private static final Map<String, String> MAY_USE = Map.ofEntries(
            Map.entry("control", ""),
            Map.entry("data", "control"),
            Map.entry("check", "data control"),
            Map.entry("factor", "data control"),
            Map.entry("kkt", "factor data control dense"),
            Map.entry("interior", "factor data control"),
            Map.entry("activeset", "kkt data control"),
            Map.entry("precise", "activeset data control"),
            Map.entry("start", "interior activeset factor data control"),
            Map.entry("small", "check data control"),
            Map.entry("solve", "small start precise activeset kkt factor check data control"),
            Map.entry("operator", "solve start check data control"),
            Map.entry("large", "operator solve start check data control dense"),
            Map.entry("analysis", "activeset kkt data control"));

    private static final String[] SOLVER = Stream.concat(
                    Stream.of(""), MAY_USE.keySet().stream().map(name -> "." + name))
            .map(suffix -> "org.qpblu" + suffix)
            .toArray(String[]::new);
    private static final DescribedPredicate<JavaClass> REQUIRED =
            resideInAnyPackage("java..", "org.slf4j", "org.jspecify..", "org.qpblu..");

    @Test
    void theSolverSeesKernelsOnlyThroughTheFactorInterface() {
        noClasses()
                .should()
                .dependOnClassesThat(describe("implement kernels", (JavaClass type) -> KERNELS.contain(type.getName()))
                        .and(DescribedPredicate.not(
                                resideInAnyPackage("org.qpblu.arrays", "org.qpblu.matrix", "org.qpblu.spi")))
                        .and(DescribedPredicate.not(
                                JavaClass.Predicates.belongToAnyOf(Triangle.class, Semidefinite.class))))
                .check(CORE);
    }

    @Test
    void eachPackageUsesOnlyThoseOfTheTable() {
        MAY_USE.forEach((name, others) -> classes()
                .that()
                .resideInAPackage("org.qpblu." + name)
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage("java..", "org.slf4j", "org.jspecify..")
                        .or(resideInAnyPackage(Stream.of((name + " arrays matrix spi " + others)
                                        .strip()
                                        .split(" "))
                                .map(other -> "org.qpblu." + other)
                                .toArray(String[]::new))))
                .check(CORE));
    }

    @Test
    void onlyKernelChoiceNamesAKernel() {
        noClasses()
                .that()
                .resideInAnyPackage(SOLVER)
                .and()
                .doNotHaveSimpleName("KernelChoice")
                .and()
                .doNotHaveSimpleName("Settings")
                .should()
                .callMethod(Kernels.class, "named", String.class)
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
                List.of(), Stream.of(SOLVER).skip(1).filter(exported::contains).toList());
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
