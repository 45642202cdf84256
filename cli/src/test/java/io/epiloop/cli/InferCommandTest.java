package io.epiloop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.scenario.DailyCounts;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import io.epiloop.testing.internal.PublicData;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class InferCommandTest {
    @TempDir
    Path folder;

    private static void infer(Object... arguments) throws IOException {
        CommandLine.populateCommand(
                        new InferCommand(),
                        Stream.of(arguments).map(String::valueOf).toArray(String[]::new))
                .call();
    }

    private Map<String, Map<String, String>> inferred() throws IOException {
        return PublicData.rows(folder.resolve("inferred.csv")).stream()
                .collect(Collectors.toMap(row -> row.get("date"), row -> row));
    }

    private Path deaths(IntToDoubleFunction byDay) throws IOException {
        return Files.writeString(
                folder.resolve("deaths.csv"),
                IntStream.range(0, 120)
                        .mapToObj(day -> LocalDate.of(2020, 1, 1).plusDays(day) + ","
                                + Numbers.text(byDay.applyAsDouble(day)) + "\n")
                        .collect(Collectors.joining("", "date,deaths\n", "")));
    }

    @Test
    void theUnitedStatesMatchTheReferenceAndTheTableThatShips() throws IOException {
        Path data = PublicData.file("data/us-2020");
        infer(
                data.resolve("time_series_covid19_deaths_global.csv"),
                "--region",
                "US",
                "--population",
                "329.5e6",
                "--mobility",
                data.resolve("google_mobility_national_daily.csv"),
                "--mobility-lag",
                3,
                "--employment",
                data.resolve("PAYEMS.csv"),
                "--home-share",
                data.resolve("wfh_shares.csv"),
                "--bridge",
                "2020-03-19,2020-10-04",
                "--out",
                folder);
        Map<String, Map<String, String>> rows = inferred();

        List<Map<String, String>> reference = PublicData.rows(PublicData.file("reference/hornstein-daily.csv"));
        assertThat(reference)
                .hasSize(297)
                .allSatisfy(expected -> expected.forEach((name, value) -> {
                    if (!name.matches("date|day")) {
                        assertThat(Double.parseDouble(
                                        rows.get(expected.get("date")).get(name)))
                                .as("%s on %s", name, expected.get("date"))
                                .isCloseTo(Double.parseDouble(value), withinPercentage(0.5));
                    }
                }));
        assertThat(PublicData.rows(Path.of("../papers/src/main/resources/io/epiloop/reproduce/hornstein-us.csv")))
                .allSatisfy(row -> assertThat(rows.get(row.get("date"))).containsAllEntriesOf(row));
    }

    @Test
    void writesTheTableThePageAndAScenarioForTheDaysThatAreAskedFor() throws IOException {
        infer(
                deaths(day -> 10 * Math.exp(0.05 * day)),
                "--counts=DAILY",
                "--population=1e13",
                "--start=2020-03-01",
                "--days=30",
                "--out",
                folder);

        assertThat(inferred().get("2020-01-01")).containsEntry("reported_deaths", "10");
        assertThat(folder.resolve("report.html")).content().contains("What the deaths imply");
        Scenario scenario = Scenario.read(Files.readString(folder.resolve("scenario.yaml")));
        assertThat(scenario.name()).endsWith("2020-03-01");
        assertThat(scenario.variants().get(0).simulation().days()).isEqualTo(30);
    }

    /** MMWR week 11 of 2020 runs from 8 to 14 March. */
    @Test
    void weeksAreReadFromTheSheetThatIsNamed() throws IOException {
        Path file = folder.resolve("deaths.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                Workbook book = new Workbook(out, "epiloop", "1.0")) {
            book.newWorksheet("Population").value(0, 0, 5e6);
            Worksheet sheet = book.newWorksheet("Deaths");
            List<String> header = List.of("year", "week", "deaths");
            for (int column = 0; column < 3; column++) {
                sheet.value(0, column, header.get(column));
                for (int row = 1; row <= 12; row++) {
                    sheet.value(row, column, List.of(2020, 10 + row, 70).get(column));
                }
            }
        }
        DailyCounts counts = CommandLine.populateCommand(
                        new DeathFileOptions(), file.toString(), "--sheet=Deaths", "--weeks=mmwr", "--gaps=SPREAD")
                .read();

        assertThat(counts.first()).isEqualTo(LocalDate.of(2020, 3, 8));
        assertThat(counts.values()).hasSize(84).containsOnly(10);
        assertThatThrownBy(() -> infer(file, "--population=5e6")).hasMessageContaining("--sheet: Population, Deaths");
    }

    @ParameterizedTest
    @CsvSource({
        "--population=100, more infections than there are people",
        "--population=1e9 --start=2020-04-25, --start must be from",
        "--population=1e9 --set=fatalty=1, unknown parameter 'fatalty'",
        "--population=1e9 --bridge=2020-02-01, takes both --mobility and --employment"
    })
    void aBadChoiceIsBadInput(String options, String cause) {
        assertThatThrownBy(() -> infer(Stream.concat(
                                Stream.of(deaths(day -> 20 + day % 2), "--out", folder), Stream.of(options.split(" ")))
                        .toArray()))
                .hasMessageContaining(cause)
                .isInstanceOfSatisfying(
                        CommandFailure.class,
                        ended -> assertThat(ended.status()).isEqualTo(2));
    }

    @ParameterizedTest
    @CsvSource({
        "ecdc_worldwide_2020-06-22.csv, --region=US, 119975",
        "rki_COVID-19-Todesfaelle_Deutschland.csv, --column=Todesfaelle_gesamt, 33071",
        "rki_COVID-19-Todesfaelle_Deutschland.csv, --column=Todesfaelle_neu, 33071",
        "dpc-covid19-ita-andamento-nazionale.csv, --column=deceduti, 74159"
    })
    void theAgenciesFilesGiveTheirTotalsAsPublishedAndAsSavedAgain(String name, String option, double total)
            throws IOException {
        Path original = PublicData.file("data/agencies/" + name);
        String text = Files.readString(original, StandardCharsets.ISO_8859_1);
        List<String> reversed = new ArrayList<>(text.lines().toList());
        Collections.reverse(reversed.subList(1, reversed.size()));
        String tabs = text.replace(text.startsWith("dateRep;") ? ';' : ',', '\t');

        for (Path file : List.of(
                original,
                Files.writeString(folder.resolve("a"), "Deaths by day\n\n" + tabs, StandardCharsets.UTF_16),
                Files.writeString(
                        folder.resolve("b"), "\ufeff" + String.join("\r\n", reversed) + "\r\n\r\nTotal\r\n"))) {
            DailyCounts counts = CommandLine.populateCommand(
                            new DeathFileOptions(), file.toString(), option, "--until=2020-12-31")
                    .read();
            assertThat(counts.before() + Arrays.stream(counts.values()).sum()).isEqualTo(total);
        }
    }
}
