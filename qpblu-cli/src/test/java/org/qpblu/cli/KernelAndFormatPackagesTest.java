package org.qpblu.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;
import org.qpblu.spi.Kernel;

/** Which packages of the kernels, and of the file formats, may use which. */
class KernelAndFormatPackagesTest {
    private static final JavaClasses KERNELS = moduleOf(Kernel.class);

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

    private static JavaClasses moduleOf(Class<?> member) {
        return new ClassFileImporter()
                .importUrl(member.getProtectionDomain().getCodeSource().getLocation());
    }
}
