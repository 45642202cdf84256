package io.epiloop.system;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.epiloop.engine.BatchSize;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.Work;
import io.epiloop.engine.compartment.Compartments;
import io.epiloop.engine.network.Networks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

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
                .resideInAnyPackage(
                        packages(
                                "expression scenario table sbml protocol engine control policy inference analysis examples infer reproduce"))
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
        "policy control, engine",
        "worker analysis inference, policy",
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

    /** The solver shares the name of these packages, and a search in a worker may use it. */
    @Test
    void onlyThePoliciesUsePredictiveControl() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages("policy control"))
                .should()
                .dependOnClassesThat(resideInAPackage("io.epiloop.control..").and(not(resideInAPackage("..solver"))))
                .check(PRODUCT);
    }

    /** The readers of tables belong to the module of scenarios, whose records and errors they use. */
    @Test
    void noPartsDependOnEachOtherInACircle() {
        slices().matching("io.epiloop.(*)..")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(resideInAPackage("io.epiloop.table.."), resideInAPackage("io.epiloop.scenario.."))
                .check(PRODUCT);
    }

    /** The released packages hold both entry points and the records that all code uses, so they are left out. */
    @Test
    void noInternalPackagesDependOnEachOtherInACircle() {
        slices().matching("io.epiloop.(**)")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT.that(resideInAPackage("..internal..")));
    }

    @Test
    void theEnginesDoNotDependOnTheEntryPointsThatCallThem() {
        noClasses()
                .that()
                .resideInAPackage("io.epiloop.engine.internal..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Simulator.class, Work.class, BatchSize.class, Compartments.class, Networks.class)
                .check(PRODUCT);
        noClasses()
                .that()
                .belongToAnyOf(Work.class)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Compartments.class, Networks.class)
                .check(PRODUCT);
    }

    static List<Path> packageFolders() throws IOException {
        try (Stream<Path> files = Files.walk(Processes.ROOT)) {
            return files.filter(file -> file.toString().matches(".*/src/main/java/io/epiloop/.*\\.java"))
                    .map(Path::getParent)
                    .distinct()
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("packageFolders")
    void aPackageIsSmallAndUsesOnlyWhatItsDescriptionAllows(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files.filter(Files::isRegularFile))
                    .as("package-info.java and 30 more files at most")
                    .hasSizeLessThanOrEqualTo(31);
        }
        String description = Files.readString(folder.resolve("package-info.java"));
        assertThat(description).contains("May use:");
        String own = folder.toString().replaceFirst(".*/src/main/java/", "").replace('/', '.');
        String[] allowed = Stream.concat(
                        Stream.of(own),
                        Pattern.compile("\\{@code ([a-z.]+)}")
                                .matcher(description.substring(description.indexOf("May use:")))
                                .results()
                                .map(name -> "io.epiloop." + name.group(1)))
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(own)
                .should()
                .dependOnClassesThat(resideInAPackage("io.epiloop..").and(not(resideInAnyPackage(allowed))))
                .allowEmptyShould(true)
                .check(PRODUCT);
    }

    @Test
    void resultsNeverDependOnFunctionsThatDifferBetweenMachines() {
        for (String function : List.of("log", "log1p", "log10", "exp", "expm1", "sin", "cos")) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages("expression scenario table engine control policy inference"))
                    .should()
                    .callMethod(Math.class, function, double.class)
                    .orShould()
                    .callMethod(Math.class, "pow", double.class, double.class)
                    .check(PRODUCT);
        }
    }
}
