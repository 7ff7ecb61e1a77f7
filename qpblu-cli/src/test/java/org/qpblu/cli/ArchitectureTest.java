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
import com.tngtech.archunit.core.domain.JavaModifier;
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
            Map.entry("parallel", ""),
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
            Map.entry("tree", "solve start activeset kkt factor check data control"),
            Map.entry("analysis", "activeset kkt data control"));

    private static final String API_MAY_USE =
            "tree analysis large operator solve start activeset kkt check data control parallel";

    /** All that the API's package holds beside the API: classes that take or make its types. */
    private static final String TRANSLATORS =
            "BatchRuns Checks ConflictSearch LiveProgress PathTracer ProblemConversion Reshaping "
                    + "SessionConversion SoftWeights StoredForms Variants package-info";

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
                        .or(resideInAnyPackage(packages(name + " " + others))))
                .check(CORE));
    }

    @Test
    void theApiOnlyTranslates() {
        classes()
                .that()
                .resideInAPackage("org.qpblu")
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage("java..", "org.slf4j", "org.jspecify..", "org.qpblu")
                        .or(resideInAnyPackage(packages(API_MAY_USE))))
                .check(CORE);
        List<String> hidden = CORE.stream()
                .filter(type -> type.getPackageName().equals("org.qpblu") && type.isTopLevelClass())
                .filter(type -> !type.getModifiers().contains(JavaModifier.PUBLIC))
                .map(JavaClass::getSimpleName)
                .sorted()
                .toList();
        assertEquals(List.of(TRANSLATORS.split(" ")), hidden);
    }

    @Test
    void onlyRecoveryChoosesACure() {
        noClasses()
                .that()
                .doNotHaveSimpleName("Recovery")
                .should()
                .callMethod("org.qpblu.control.WorkCounter", "record", "org.qpblu.control.Cure")
                .orShould()
                .callMethod("org.qpblu.kkt.KktSystem", "tighten")
                .check(CORE);
    }

    private static String[] packages(String names) {
        return Stream.of(("arrays matrix spi " + names).strip().split(" "))
                .map(name -> "org.qpblu." + name)
                .toArray(String[]::new);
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
                .filter(name -> !exported.contains(name) && !name.matches("org\\.qpblu\\.(examples.*|sqp)"))
                .toList();
        assertEquals(List.of(), hidden);
    }

    private static JavaClasses moduleOf(Class<?> member) {
        return new ClassFileImporter()
                .importUrl(member.getProtectionDomain().getCodeSource().getLocation());
    }
}
