package org.qpblu.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.Solver;

/** Formats, named models and adapters stand on the API, with no access to the solver's insides. */
class ClientPackagesTest {
    private static final JavaClasses CORE = new ClassFileImporter()
            .importUrl(Solver.class.getProtectionDomain().getCodeSource().getLocation());

    @ParameterizedTest
    @ValueSource(strings = {"org.qpblu.io..", "org.qpblu.model", "org.qpblu.adapter"})
    void itUsesOnlyTheApiAndTheHelpersForMatrices(String client) {
        noClasses()
                .that()
                .resideInAPackage(client)
                .should()
                .dependOnClassesThat(resideInAPackage("org.qpblu..")
                        .and(resideOutsideOfPackages(client, "org.qpblu", "org.qpblu.matrix", "org.qpblu.data")))
                .check(CORE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"org.qpblu.io..", "org.qpblu.model", "org.qpblu.adapter"})
    void nothingElseInTheCoreUsesIt(String client) {
        classes()
                .that()
                .resideInAPackage(client)
                .should()
                .onlyHaveDependentClassesThat()
                .resideInAPackage(client)
                .check(CORE);
    }
}
