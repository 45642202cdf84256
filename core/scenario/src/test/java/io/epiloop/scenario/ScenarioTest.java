package io.epiloop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
    @Test
    void fillsInTheDefaultsAndRecordsAChosenSeed() {
        Scenario scenario = Scenario.read(Samples.SIR.replace(", seed: 1", ""));
        Variant only = scenario.variants().get(0);
        assertThat(only.name()).isEqualTo("base");
        assertThat(only.simulation().method()).isEqualTo(Method.EXACT);
        assertThat(only.simulation().reportDays()).hasSize(11);
        assertThat(Scenario.read(scenario.json()).variants().get(0).simulation())
                .isEqualTo(only.simulation());
        assertThat(scenario.json()).contains("\"seed\":" + scenario.seed());
    }

    @Test
    void wordsThatOldYamlTakesForBooleansAreNames() {
        Variant variant = Samples.sir("{parameters: {Y: 2, on: 3, no: 4}, model: {compartments: {R: Y * on * no}}}")
                .variants()
                .get(0);
        assertThat(Samples.initial(variant, 2)).isEqualTo(24);
    }

    @Test
    void aVariantMergesMappingsReplacesListsAndRemovesNulls() {
        List<Variant> variants = Scenario.read(Samples.SIR + """
                policies: [{type: on_off, signal: I, on_above: 5, lever: lockdown, high: 1}]
                outcomes: {a: final(I), b: peak(I)}
                variants:
                  same:
                  other: {parameters: {N: 50}, policies: [], outcomes: {a: null}}
                """).variants();
        assertThat(variants).extracting(variant -> Samples.initial(variant, 0)).containsExactly(990.0, 40.0);
        assertThat(variants).extracting(variant -> variant.policies().size()).containsExactly(1, 0);
        assertThat(variants.get(1).outcomes().names()).containsExactly("b");
    }

    @Test
    void aSweepCrossesItsValuesWithTheVariantsInDecimalSteps() {
        assertThat(Samples.sir("{variants: {a: {}, b: {}}, sweep: {N: [20], beta: {from: 0.1, to: 0.3, step: 0.1}}}")
                        .variants())
                .extracting(Variant::name)
                .containsExactly(
                        "a[N=20 beta=0.1]",
                        "a[N=20 beta=0.2]",
                        "a[N=20 beta=0.3]",
                        "b[N=20 beta=0.1]",
                        "b[N=20 beta=0.2]",
                        "b[N=20 beta=0.3]");
    }

    @Test
    void overridesReachEveryVariantOrSayWhyNot() {
        byte[] file = (Samples.SIR + "variants: {a: {}, b: {parameters: {N: 30}, simulation: {replicates: 7}}}")
                .getBytes(StandardCharsets.UTF_8);
        Scenario scenario =
                Scenario.read(file, new Overrides(Map.of("N", "10 * 2"), 3, Long.MAX_VALUE), Datasets.UNOPENED);
        assertThat(scenario.variants())
                .extracting(variant -> Samples.initial(variant, 0))
                .containsExactly(10.0, 20.0);
        assertThat(scenario.replicates()).isEqualTo(6);
        assertThat(Scenario.read(scenario.json()).seed()).isEqualTo(Long.MAX_VALUE);
        assertThat(scenario.notes()).singleElement().asString().contains("set it themselves: b");
        assertThat(Samples.problems(() ->
                                Scenario.read(file, new Overrides(Map.of("gama", "1"), null, null), Datasets.UNOPENED))
                        .get(0)
                        .cause())
                .contains("did you mean 'gamma'?");
    }

    @Test
    void datesCountFromTheStartDate() {
        assertThat(Samples.sir("simulation: {start_date: 2020-02-01, days: 2020-03-01}")
                        .variants()
                        .get(0)
                        .simulation()
                        .days())
                .isEqualTo(29);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void readsAFileAsWindowsSavesIt(String encoding) {
        String text = Samples.SIR + "name: Zürich\n";
        byte[] saved = ("\ufeff" + text.replace("\n", "\r\n")).getBytes(Charset.forName(encoding));
        assertThat(Scenario.read(saved, Overrides.NONE, Datasets.UNOPENED).json())
                .isEqualTo(Scenario.read(text).json());
    }

    @ParameterizedTest
    @CsvSource({
        "3, 3",
        "-0.0, 0",
        "0.1, 0.1",
        "0.00001234, 0.00001234",
        "1.5e-9, 1.5e-9",
        "2e23, 2e23",
        "12345678.5, 12345678.5",
        "NaN, NaN",
        "-Infinity, -Inf"
    })
    void numbersAreWrittenInTheirShortestForm(double value, String text) {
        assertThat(Numbers.text(value)).isEqualTo(text);
    }
}
