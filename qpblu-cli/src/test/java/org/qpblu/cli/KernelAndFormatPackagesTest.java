package org.qpblu.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qpblu.io.ProblemFiles;
import org.qpblu.spi.Kernel;

/** Which packages of the kernels, and of the file formats, may use which. */
class KernelAndFormatPackagesTest {
    private static final JavaClasses KERNELS = moduleOf(Kernel.class);
    private static final JavaClasses CORE = moduleOf(ProblemFiles.class);

    @Test
    void theInterfacesOfTheKernelsKnowNoKernel() {
        classes()
                .that()
                .resideInAnyPackage("..matrix", "..spi")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("java..", "org.slf4j", "org.jspecify..", "org.qpblu.matrix", "org.qpblu.spi")
                .check(KERNELS);
    }

    @Test
    void nothingDependsOnTheStudies() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.qpblu.studies..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.qpblu.studies..")
                .check(KERNELS);
    }

    @Test
    void thePackagesOfTheKernelsFormNoCycle() {
        slices().matching("org.(**)").should().beFreeOfCycles().check(KERNELS);
    }

    @Test
    void onlyTheBindingsAndTheVectorTilesNeedAnOptionalLibrary() {
        classes()
                .that()
                .resideOutsideOfPackages("org.qpblu.bindings", "org.qpblu.dense")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("java..", "org.slf4j", "org.jspecify..", "org.qpblu..")
                .check(KERNELS);
    }

    @Test
    void theFormatsLieBehindTheExportedPackageAndApartFromEachOther() {
        var layers = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("io")
                .definedBy("org.qpblu.io");
        for (String name : List.of("mps", "lp", "qplib", "oqp", "matrices", "common", "text")) {
            layers = layers.layer(name).definedBy("org.qpblu.io." + name);
        }
        layers.whereLayer("mps")
                .mayOnlyAccessLayers("common", "text")
                .whereLayer("lp")
                .mayOnlyAccessLayers("common", "text")
                .whereLayer("qplib")
                .mayOnlyAccessLayers("common", "text")
                .whereLayer("oqp")
                .mayOnlyAccessLayers("matrices", "common", "text")
                .whereLayer("matrices")
                .mayOnlyAccessLayers("common", "text")
                .whereLayer("common")
                .mayOnlyAccessLayers("text")
                .whereLayer("text")
                .mayNotAccessAnyLayer()
                .check(CORE);
        noClasses()
                .that()
                .resideOutsideOfPackage("org.qpblu.io..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.qpblu.io.*")
                .check(CORE);
    }

    @Test
    void noFormatIsExported() throws IOException {
        assertEquals(
                List.of(),
                JavaSources.exportedPackages().stream()
                        .filter(name -> name.startsWith("org.qpblu.io."))
                        .toList());
    }

    private static JavaClasses moduleOf(Class<?> member) {
        return new ClassFileImporter()
                .importUrl(member.getProtectionDomain().getCodeSource().getLocation());
    }
}
