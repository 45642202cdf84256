package io.epiloop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Program;
import io.epiloop.scenario.CompartmentModel.Transition;
import io.epiloop.scenario.internal.resolve.VariantTemplate;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The dense algorithm writes every total out as text, and so is the reference for the sparse one. */
class SparseReadingTest {
    private static final String MODEL = """
            version: 1
            strata: {region: {path: people.csv}, age: [young, old]}
            parameters:
              beta: 0.3
              N.region: {path: people.csv, column: N}
              M.region.region2: {path: travel.csv}
              M.r0.r2: 0.125
              C.age.age2: [[2, 0], [1, 3]]
              W.region.region2: M.region.region2 / total(region3, M.region.region3)
            model:
              compartments: {S.age.region: N.region - 5, I.age.region: 5}
              levers: {lockdown.region: 0}
              helpers:
                flow.region.region2: M.region.region2 * I.region
                force.age.region: "FORCE"
              transitions:
                infection: S.age.region -> I.age.region @ force.age.region * S.age.region
                travel: I.age.region -> I.age.region2 @ M.region.region2 * I.age.region / 10
            observables: {moved: count(travel), worst: "total(region, lockdown.region * I.region) / I"}
            outcomes: {cases: "total(region, final(count(infection.region)) / N.region)"}
            simulation: {days: 10, seed: 1}
            """;
    private static final String PRODUCT = "beta * total(region2, M.region.region2 * I.age.region2 / N.region2)";
    private static final String NATIONAL = MODEL.replace("FORCE", PRODUCT);

    /** Each region meets itself and the next, and one other at random. The last meets none. */
    private static Datasets files(int regions) {
        Random random = new Random(regions);
        StringBuilder people = new StringBuilder("region,N\n");
        StringBuilder travel = new StringBuilder("from,to,share\n");
        for (int i = 0; i < regions; i++) {
            people.append("r" + i + "," + (100 + random.nextInt(900)) + "\n");
            for (int step : i == regions - 1 ? new int[0] : new int[] {0, 1, 2 + random.nextInt(regions - 2)}) {
                travel.append("r" + i + ",r" + (i + step) % regions + "," + (1 + random.nextInt(99)) / 100.0 + "\n");
            }
        }
        return new Datasets((path, hash) -> SavedFiles.text((path.equals("people.csv") ? people : travel).toString()));
    }

    private static Scenario read(String text, int regions) {
        return Scenario.read(text.getBytes(StandardCharsets.UTF_8), Overrides.NONE, files(regions));
    }

    private static String under(String algorithm, String text) {
        return text.replace("seed: 1", "seed: 1, algorithm: " + algorithm);
    }

    private static Variant only(Scenario scenario) {
        return scenario.variants().get(0);
    }

    private static List<Transition> transitions(Variant variant) {
        return ((CompartmentModel) variant.model()).transitions();
    }

    private static List<Expr> rates(Variant variant) {
        return transitions(variant).stream().map(Transition::rate).toList();
    }

    /** Every rate, series and outcome in one random state. */
    private static Map<String, Double> values(Variant variant) {
        List<String> names = new ArrayList<>();
        List<Expr> expressions = new ArrayList<>(rates(variant));
        transitions(variant).forEach(each -> names.add(each.name()));
        variant.series().forEach(each -> names.add(each.name()));
        variant.series().forEach(each -> expressions.add(each.value()));
        names.addAll(variant.outcomes().names());
        expressions.addAll(variant.outcomes().formulas());
        Evaluator evaluator = new Evaluator(expressions);
        evaluator.run(new Random(7).doubles(variant.model().slotCount(), 1, 50).toArray());
        Map<String, Double> values = new HashMap<>();
        IntStream.range(0, names.size()).forEach(i -> values.put(names.get(i), evaluator.get(i)));
        return values;
    }

    private static void assertSameValues(String text, int regions) {
        Map<String, Double> dense = values(only(read(under("dense", text), regions)));
        Map<String, Double> sparse = values(only(read(under("sparse", text), regions)));

        assertThat(dense.keySet().containsAll(sparse.keySet())).isTrue();
        dense.forEach((name, value) -> assertThat(sparse.getOrDefault(name, 0.0))
                .as(name)
                .isCloseTo(value, within(1e-11 * (1 + Math.abs(value)))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                PRODUCT,
                "total(region2, M.region2.region * (1 - lockdown.region) * I.region2 / N.region / 2)",
                "total(region2, total(age2, beta * C.age.age2 * W.region.region2 * I.age2.region2 / N.region2))",
                "total(age2, C.age2.age * total(region2, M.region.region2 * I.age2.region2) / S.age2)",
                "total(region2, flow.region2.region - flow.region.region2)",
                "total(region2, if(M.region.region2 > 0.3, I.region2, 0) + max(M.region2.region, 0)^2)",
                "total(region2, exp(-M.region.region2) * I.region2) + total(region2, M.region2.region2)",
                "total(region2, total(region3, M.region.region2 * M.region2.region3 * I.region3))",
                "total(region, I.age.region) * total(region2, beta) / total(region2, 1 / N.region2)",
                "M.r0.r2 + M.r1.r2 + W.r0.region + total(age2, C.old.age2)"
            })
    void aTotalHasTheValueOfItsTermsWrittenOut(String force) {
        assertSameValues(MODEL.replace("FORCE", force), 6);
    }

    @Test
    void aMatrixThatStaysInItsFileHasTheSameValues() {
        assertSameValues(NATIONAL.replaceAll("  (W|flow).region.*", ""), 70);
    }

    @Test
    void laterEntriesOverrideEarlierOnesInBothAlgorithms() {
        assertSameValues(
                NATIONAL.replace("  beta: 0.3\n", "  beta: 0.3\n  M.r1.region2: 7\n")
                        .replace("  C.age", "  M.r3.region2: 2\n  M.region.region: 0.5\n  C.age"),
                6);
    }

    @Test
    void rowsOfAProductShareTheirFactorsAndSkipZeros() {
        List<Expr> rates = rates(only(read(under("sparse", NATIONAL), 6)));
        List<List<Expr>> shared = new ArrayList<>();
        for (Expr rate : rates.subList(0, 2)) {
            List<Expr> own = new ArrayList<>();
            Expr sum = argument(argument(rate, 0), 1);
            for (; ((Expr.Call) sum).op() == Op.ADD; sum = argument(sum, 0)) {
                assertThat(argument(argument(sum, 1), 0)).isInstanceOf(Expr.Constant.class);
                own.add(0, argument(argument(sum, 1), 1));
            }
            own.add(0, argument(sum, 1));
            shared.add(own);
        }

        assertThat(shared.get(1))
                .hasSize(3)
                .anySatisfy(factor -> assertThat(factor).isSameAs(shared.get(0).get(1)));
    }

    private static Expr argument(Expr call, int position) {
        return ((Expr.Call) call).arguments().get(position);
    }

    @Test
    void aSumThatAllRatesReadIsOneObjectAndTheProgramGrowsWithTheRegions() {
        Variant variant = only(read(MODEL.replace("FORCE", "total(region2, I.region2 / N.region2)"), 500));
        List<Expr> rates = rates(variant);

        assertThat(argument(rates.get(0), 0)).isSameAs(argument(rates.get(999), 0));
        assertThat(rates.size()).isLessThanOrEqualTo(2 * 500 + 2 * (2 * 500 + 1));
        assertThat(new Program(rates).instructions().length).isLessThan(20 * 500);
    }

    @Test
    void aLargeArrayTravelsAsAPinnedFile() {
        Scenario scenario = read(NATIONAL, 120);
        Variant variant = only(scenario);
        Variant unopened = only(Scenario.readStored(scenario.json(), Datasets.UNOPENED));

        assertThat(scenario.json()).contains("travel.csv#sha256=").doesNotContain("people.csv");
        assertThat(Variant.read("base", variant.json(), files(120)).model()).isEqualTo(variant.model());
        assertThat(only(scenario.patched("simulation: {days: 5}")).model()).isEqualTo(variant.model());
        assertThat(unopened.series().stream().map(Variant.Series::name).toList())
                .isEqualTo(variant.series().stream().map(Variant.Series::name).toList());
        assertThat(unopened.outcomes().names()).isEqualTo(variant.outcomes().names());
    }

    @Test
    void oneCellCanBeSetSweptAndSearched() {
        String text = NATIONAL.replace("observables: {", "observables: {cell: M.r5.r0, ");
        Scenario set = Scenario.read(
                text.getBytes(StandardCharsets.UTF_8), new Overrides(Map.of("M.r5.r0", "4"), null, null), files(6));
        Variant sparse = only(set.patched("simulation: {algorithm: sparse}"));
        Scenario swept = read(under("sparse", text) + "sweep: {M.r5.r0: [0, 4]}", 6);

        assertThat(values(sparse)).containsEntry("cell", 4.0).containsKey("travel.old.r5.r0");
        assertThat(swept.variants().get(1).model()).isEqualTo(sparse.model());
        Variant base = only(read(under("sparse", text), 6));
        for (Map<String, Double> values :
                List.of(Map.of("M.r5.r0", 4.0), Map.of("beta", 0.0), Map.of("M.r0.r2", 0.0))) {
            assertThat(VariantTemplate.of(base, List.copyOf(values.keySet()))
                            .bind(values)
                            .model())
                    .isEqualTo(base.withParameters(values).model());
        }
    }

    @Test
    void thePointsOfASweepShareTheirPartsAndEqualThoseThatAreReadAlone() {
        List<Variant> points =
                read(NATIONAL + "sweep: {beta: [0.1, 0, 0.3, 0.4]}", 12).variants();

        assertThat(points.get(2).series().get(60).value())
                .isSameAs(points.get(3).series().get(60).value());
        assertThat(points.get(3).name()).isEqualTo("base[beta=0.4]");
        for (Variant point : points) {
            Variant alone = Variant.read(point.name(), point.json(), files(12));
            assertThat(point.model()).isEqualTo(alone.model());
            assertThat(point.outcomes()).isEqualTo(alone.outcomes());
        }
    }

    @Test
    void onlyANewLargeScenarioBecomesSparse() {
        String dense = read(under("dense", NATIONAL), 12).json();
        String stored = dense.replace(",\"algorithm\":\"dense\"", "");
        String byProgram = stored.replace(",\"report_every\":1", "");

        assertThat(read(NATIONAL, 4).json()).doesNotContain("algorithm");
        assertThat(read(NATIONAL, 12).json()).contains("\"algorithm\":\"sparse\"");
        assertThat(read(byProgram, 12).json()).contains("\"algorithm\":\"sparse\"");
        assertThat(read(stored, 12).json()).isEqualTo(stored);
        assertThat(read(stored, 12).notes()).anyMatch(note -> note.contains("keeps the dense algorithm"));
        assertThat(List.of(
                        only(read("{\"simulation_seconds\": 1, \"scenario\": " + byProgram + "}", 12)),
                        only(Scenario.readStored(byProgram, Datasets.UNOPENED)),
                        only(read(stored, 12).patched("parameters: {beta: 1}")),
                        Variant.read("base", byProgram, Datasets.UNOPENED)))
                .noneMatch(variant -> variant.simulation().isSparse());
    }

    @Test
    void jsonThatNoEarlierRunCouldHaveIsNewWhateverKeysItHas() {
        String small = read(under("dense", NATIONAL), 12).json().replace(",\"algorithm\":\"dense\"", "");
        String binomial = small.replace("\"exact\"", "\"binomial\",\"step\":1");
        String tooLong = small.replace(
                "beta * total(",
                "total(region3, total(region4, I.region3 * I.region4 / 2)) * total(age2, total(region3, total(region4, I.region4))) * total(");

        assertThat(only(read(binomial, 12)).simulation().isSparse()).isTrue();
        assertThat(only(read(tooLong, 12)).simulation().isSparse()).isTrue();
    }

    @Test
    void theAlgorithmIsAProblemOnANetwork() {
        assertThat(Samples.problems(() -> Scenario.read("""
                        version: 1
                        model:
                          {type: network, population: 10, graph: {type: regular, degree: 2}, contacts_per_day: 1, transmission: 0.1,
                           latent: {type: fixed, mean: 1}, infectious: {type: fixed, mean: 1}, initial_infectious: 1}
                        simulation: {days: 1, algorithm: sparse}
                        """)))
                .extracting(Problem::key)
                .containsExactly("simulation.algorithm");
    }

    @Test
    void aProblemOfEveryStratumIsReportedOnce() {
        String text = NATIONAL.replace("* S.age.region", "* Ss.age.region").replace("N.region - 5", "-N.region");

        assertThat(Samples.problems(() -> read(text, 120)))
                .extracting(Problem::cause)
                .satisfiesExactly(
                        cause -> assertThat(cause).contains("must be from 0", "239 more strata"),
                        cause -> assertThat(cause).contains("did you mean 'S.young.r0'", "239 more strata"));
    }

    @Test
    void withTooManySeriesTheTotalsAndThenTheSumsAreStored() {
        Scenario scenario = read(NATIONAL.replace("days: 10", "days: 5000"), 150);

        assertThat(only(scenario).series().stream()
                        .map(series -> series.name().replaceAll("r\\d+", "region"))
                        .collect(Collectors.toSet()))
                .containsExactlyInAnyOrder(
                        "S", "I", "moved", "worst", "S.young", "S.old", "I.young", "I.old", "S.region", "I.region");
        assertThat(scenario.notes()).anyMatch(note -> note.endsWith("outputs: {series: [lockdown.region]}"));
    }
}
