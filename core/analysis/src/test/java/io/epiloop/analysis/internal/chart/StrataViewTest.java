package io.epiloop.analysis.internal.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epiloop.analysis.Chart;
import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.OutputFile;
import io.epiloop.analysis.Replay;
import io.epiloop.analysis.Report;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In each age group of region k, X is 1000 + k · t until day 100, and 0 from then on. */
class StrataViewTest {
    private static final int REGIONS = 50;
    private static final String MODEL = """
            strata: {region: [%s], age: [young, old]}
            parameters:
              k.region: %s
            model:
              compartments: {X.age.region: 1000}
              levers: {shut.region: k.region / 100}
              transitions: {rise: -> X.age.region @ k.region * (t < 100)}
              events: [{at: 100, set: {X.age.region: 0}}]
            outcomes: {highest: peak(X), highest.region: peak(X.region)}
            simulation: {method: euler, step: 1, days: 365, start_date: 2020-02-15}
            """.formatted(
                    IntStream.range(0, REGIONS).mapToObj(k -> "r" + k).collect(Collectors.joining(", ")),
                    IntStream.range(0, REGIONS).boxed().toList());

    private static SpooledResults results;

    @BeforeAll
    static void simulate() throws Exception {
        results = Runs.of(MODEL);
    }

    @AfterAll
    static void close() throws IOException {
        results.close();
    }

    private static JsonNode view(Results of, long budget) throws IOException {
        return new ObjectMapper().readTree(new StrataView(of, new FoldedTables(of.scenario()), budget).json());
    }

    private static JsonNode named(JsonNode list, String key, String name) {
        for (JsonNode each : list) {
            if (each.get(key).asText().equals(name)) {
                return each;
            }
        }
        throw new AssertionError("no " + name + " among " + list.findValuesAsText(key));
    }

    private static String[] fields(JsonNode breakdown, String family, int stratum) {
        return named(breakdown.get("families"), "name", family)
                .at("/series/0/" + stratum)
                .asText()
                .split(" ", -1);
    }

    @Test
    void totalsGetChartsWithDatesAndAllOtherSeriesGoByTheirDimensions() throws IOException {
        assertThat(RunCharts.totals(results)).singleElement().satisfies(chart -> {
            assertThat(chart.title()).isEqualTo("X");
            assertThat(chart.startDate()).isEqualTo(LocalDate.of(2020, 2, 15));
        });
        assertThat(Report.charts(results)).hasSize(1 + 2 + REGIONS * 4);
        JsonNode breakdowns = view(results, 10_000_000).get("breakdowns");
        assertThat(breakdowns.findValuesAsText("dimensions")).containsExactly("age", "region", "age and region");
        assertThat(breakdowns.findValuesAsText("name"))
                .containsExactlyInAnyOrder("X.age", "X.region", "shut.region", "X.age.region");
        assertThat(breakdowns.findValuesAsText("note")).containsOnly("");
    }

    @Test
    void aLeverByRegionGetsTheMeanOfItsRegionsForATotal() {
        List<Chart> averages = new StrataView(results, new FoldedTables(results.scenario())).averages();
        assertThat(averages).extracting(Chart::title).containsExactly("shut.region, unweighted mean of the strata");
        assertThat(averages.get(0).curves().get(0).y()[7]).isCloseTo(0.245, withinPercentage(1e-9));
    }

    @ParameterizedTest
    @ValueSource(ints = {1_000_000, 150_000, 50_000, 20_000, 9_000})
    void whateverTheRoomACellIsTheMeanOfItsDaysAndThePeakIsThatOfADay(int budget) throws IOException {
        JsonNode view = view(results, budget);
        int frame = 12_000; // The days, the chart of the lever, and the keys.
        assertThat(view.toString().length()).isLessThan((int) (1.15 * budget) + frame);
        JsonNode regions = named(view.get("breakdowns"), "dimensions", "region");
        int digits = regions.get("digits").asInt();
        int span = regions.get("rows_per_cell").asInt();
        assertThat(regions.get("note").asText().contains("averages of " + span + " reported days"))
                .isEqualTo(span > 1);

        String[] fields = fields(regions, "X.region", 37);
        assertThat(fields[0]).isEqualTo("99");
        assertThat(PackedNumbersTest.unpack(fields[1], digits))
                .containsExactly(0, Numbers.rounded(2 * (1000 + 37 * 99), digits));
        double[] cells = PackedNumbersTest.unpack(fields[2], digits);
        assertThat(cells).hasSize(365 / span + 1);
        for (int cell = 0; cell < cells.length; cell++) {
            double mean = IntStream.range(cell * span, Math.min(366, (cell + 1) * span))
                    .map(day -> day < 100 ? 2 * (1000 + 37 * day) : 0)
                    .average()
                    .orElseThrow();
            assertThat(cells[cell]).isCloseTo(mean, withinPercentage(500.001 / Math.pow(10, digits)));
        }
    }

    @Test
    void fewStrataKeepTheirDetailBesideMany() throws IOException {
        JsonNode breakdowns = view(results, 30_000).get("breakdowns");
        assertThat(named(breakdowns, "dimensions", "age").get("note").asText()).isEmpty();
        assertThat(named(breakdowns, "dimensions", "region").get("note").asText())
                .contains("rounded to 3 digits", "series.csv");
    }

    @Test
    void whatDoesNotFitAtAllIsNamed() throws IOException {
        JsonNode view = view(results, 3000);
        assertThat(view.get("omissions").toString()).contains("no room for X.age.region, in 100 strata");
        assertThat(view.get("breakdowns").findValuesAsText("name")).doesNotContain("X.age.region");
    }

    @Test
    void outcomesByRegionLeaveTheTableOfTotals() throws IOException {
        FoldedTables tables = new FoldedTables(results.scenario());
        Exhibit kept = tables.fold(FoldedTables.outcomes(OutcomeTable.of(results)));
        assertThat(kept.rows()).extracting(row -> row.get(1)).containsExactly("highest");
        assertThat(tables.folded().get(0).strata()).hasSize(REGIONS).startsWith("r0", "r1");
        assertThat(Runs.file(results, OutputFile.REPORT))
                .contains("<td>highest</td>", "\"highest.r49\"")
                .doesNotContain("<td>highest.r49");
    }

    @Test
    void variantsMayDifferInTheirSeriesAndDates() throws Exception {
        try (SpooledResults mixed = Runs.of("""
                strata: {site: [a, b]}
                model: {compartments: {X.site: 5}, transitions: {end: X.site -> @ X.site}}
                variants: {plain: {}, observed: {observables: {twice.site: 2 * X.site}, simulation: {start_date: 2021-01-01}}}
                simulation: {days: 3, replicates: 4, start_date: 2020-01-01}
                """)) {
            JsonNode view = view(mixed, 100_000);
            assertThat(view.get("start_date").isNull()).isTrue();
            assertThat(view.at("/breakdowns/0/families/1/series/0/1").asText()).isEmpty();
            // The peak's day, the range, the mean, no truth, five quantiles and three replicates.
            assertThat(view.at("/breakdowns/0/families/1/series/1/1").asText().split(" "))
                    .hasSize(12);
        }
    }

    @Test
    void veryManySeriesWithoutStrataShareAHeatMap() throws Exception {
        String compartments =
                IntStream.range(0, 100).mapToObj(i -> "C" + i + ": 1").collect(Collectors.joining(", "));
        try (SpooledResults flat = Runs.of("model: {compartments: {" + compartments
                + "}, transitions: {end: C0 -> @ C0}}\nsimulation: {days: 2, replicates: 2}")) {
            assertThat(RunCharts.totals(flat)).hasSize(30);
            assertThat(view(flat, 100_000).at("/breakdowns/0/strata")).hasSize(70);
        }
    }

    @Test
    void aReplayCanLeaveOutOtherStrata() {
        Variant variant = results.scenario().variants().get(0);
        StratumLabels labels = new StratumLabels(results.scenario());
        assertThat(labels.in("12.sees 0.5 * X.old.r1 / k.r1")).containsExactly("old", "r1", "r1");
        assertThat(labels.in("cases.r2_true")).containsExactly("r2");
        Replay replay = Replay.of(
                variant, 0, Policies::decide, heading -> labels.in(heading).equals(List.of("r3")));
        assertThat(replay.headings()).containsExactlyInAnyOrder("day", "X.r3", "shut.r3");
        assertThat(replay.rows(Numbers::text).get(10)).containsExactlyInAnyOrder("10", "2060", "0.03");
    }
}
