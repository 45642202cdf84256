package io.epiloop.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.epiloop");

    private static String[] packages(String names) {
        return Stream.of(names.split(" "))
                .map(name -> "io.epiloop." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void theCoreIsPlainJava() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("expression scenario sbml protocol engine policy analysis"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.quarkus..",
                        "io.smallrye..",
                        "jakarta..",
                        "org.apache.kafka..",
                        "java.sql..",
                        "javax.sql..",
                        "org.jdbi..")
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "engine, policy",
        "policy, engine",
        "worker analysis, policy",
        "controller, engine",
        "runs, worker controller results",
        "worker, runs controller results",
        "controller, runs worker results",
        "results, runs worker controller",
        "support, runs worker controller results"
    })
    void partsKeepApart(String these, String those) {
        noClasses()
                .that()
                .resideInAnyPackage(packages(these))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(those))
                .check(PRODUCT);
    }

    @Test
    void noPackagesDependOnEachOtherInACircle() {
        slices().matching("io.epiloop.(*)..").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void resultsNeverDependOnFunctionsThatDifferBetweenMachines() {
        for (String function : List.of("log", "log1p", "log10", "exp", "expm1", "sin", "cos")) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages("expression scenario engine policy"))
                    .should()
                    .callMethod(Math.class, function, double.class)
                    .orShould()
                    .callMethod(Math.class, "pow", double.class, double.class)
                    .check(PRODUCT);
        }
    }
}
