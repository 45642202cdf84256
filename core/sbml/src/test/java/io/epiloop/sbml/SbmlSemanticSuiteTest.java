package io.epiloop.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.Bands;
import io.epiloop.scenario.Scenario;
import io.epiloop.testing.internal.PublicData;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Published models with published results: a sample of the SBML semantic test suite, and two from BioModels. */
class SbmlSemanticSuiteTest {
    @Test
    void eachCaseIsRightWithinItsOwnTolerancesOrIsRefused() throws Exception {
        List<String> refused = new ArrayList<>();
        List<Path> cases;
        try (Stream<Path> folders = Files.list(PublicData.file("data/sbml-semantic"))) {
            cases = folders.filter(Files::isDirectory).sorted().toList();
        }
        for (Path folder : cases) {
            try {
                check(folder.resolve(folder.getFileName()).toString());
            } catch (SbmlException e) {
                refused.add(folder.getFileName() + ": " + e.getMessage());
            }
        }

        assertThat(cases).hasSizeGreaterThanOrEqualTo(38);
        assertThat(refused).containsExactly("01538: epiloop cannot import the function delay");
    }

    private static void check(String stem) throws Exception {
        Properties settings = new Properties();
        try (Reader in = Files.newBufferedReader(Path.of(stem + "-settings.txt"))) {
            settings.load(in);
        }
        double days = Double.parseDouble(settings.getProperty("duration"));
        double absolute = Double.parseDouble(settings.getProperty("absolute"));
        double relative = Double.parseDouble(settings.getProperty("relative"));
        byte[] file = Files.readAllBytes(Path.of(stem + "-sbml-l3v2.xml"));
        List<String> concentrations = names(settings, "concentration");
        Map<String, String> compartments = XmlElement.parse(file).child("model").orElseThrow().list("Species").stream()
                .collect(Collectors.toMap(species -> species.get("id"), species -> species.get("compartment")));
        // The copies report constant parameters too, and turn amounts into concentrations.
        String copies = names(settings, "variables").stream()
                .map(id -> "copy_" + id + ": " + id + (concentrations.contains(id) ? " / " + compartments.get(id) : ""))
                .collect(Collectors.joining(", "));
        Map<String, Bands> found = Documents.simulate(Scenario.read(SbmlImport.scenario(file, days, note -> {}))
                .patched("{observables: {" + copies + "}, simulation: {method: ode, replicates: 1, report_every: "
                        + days + " / " + settings.getProperty("steps") + "}}"));

        List<Map<String, String>> rows = PublicData.rows(Path.of(stem + "-results.csv"));
        for (String id : names(settings, "variables")) {
            for (int row = 0; row < rows.size(); row++) {
                double expected = Double.parseDouble(rows.get(row).get(id));
                assertThat(found.get("copy_" + id).get("mean")[row])
                        .as("%s in row %d of %s", id, row, stem)
                        .isCloseTo(expected, within(absolute + relative * Math.abs(expected)));
            }
        }
    }

    private static List<String> names(Properties settings, String key) {
        return Stream.of(settings.getProperty(key).split("[, ]+"))
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** The means are libroadrunner's, over the daily rows 0 to 100. */
    @ParameterizedTest
    @CsvSource({"Giordano2020, 0.00016722151", "Bertozzi2020, 0.062908116"})
    void epidemicModelsAgreeWithLibroadrunner(String model, double meanInfected) throws Exception {
        byte[] file = Files.readAllBytes(PublicData.file("data/biomodels/" + model + ".xml"));

        double[] infected = Documents.simulate(Scenario.read(SbmlImport.scenario(file, 100, note -> {})))
                .get("Infected")
                .get("mean");

        assertThat(Arrays.stream(infected).average().orElseThrow())
                .isCloseTo(meanInfected, within(1e-6 * meanInfected));
    }
}
