package io.epiloop.scenario.internal.resolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Reading the scenario again with the values written in is the oracle. */
class VariantTemplateTest {
    private static final String MODEL = """
            version: 1
            strata: {age: [young, old]}
            parameters:
              {beta: 0.3, half: beta / 2, seeds: 5, day: 3, share: 0.5, trigger: 9, price: 2, power: 1, cut.age: 1,
               gamma: {type: uniform, min: 0.1, max: 0.2}}
            model:
              compartments: {S.age: 95, I.age: seeds}
              stages: {I.age: 2}
              levers: {lockdown: 0}
              transitions:
                infection: S.age -> I.age @ half * cut.age * (1 - lockdown) * S.age * I / 200
                recovery: I.age -> @ gamma * I.age ^ power
              processes: {drift.age: {type: random_walk, sd: share, start: beta}}
              daily_caps: {doses: 10 * share}
              events:
                - {at: day, move: [{from: S.old, to: S.young, share: share}]}
                - {every: 2, until: 7, move: [{from: S.age, to: I.age, cap: doses, priority: cut.age}]}
            observables: {pressure: beta * I}
            policies: [{type: rule, set: {lockdown: 0.5 * (count(infection) > trigger)}}]
            outcomes: {cost: price * integral(lockdown) + peak(pressure)}
            simulation: {days: 9, seed: 1}
            """;

    static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("epiloop.root"), "examples"))) {
            return files.filter(file -> file.toString().endsWith(".yaml"))
                    .sorted()
                    .toList();
        }
    }

    /** All that a variant holds, in a form that can be compared; or its problems. */
    private static List<Object> content(Supplier<Variant> made) {
        try {
            Variant variant = made.get();
            return List.of(
                    variant.json(),
                    variant.swept(),
                    variant.model(),
                    variant.modelVaries(),
                    variant.levers(),
                    variant.series(),
                    variant.outcomes(),
                    variant.simulation(),
                    variant.outputs(),
                    variant.policies().stream()
                            .map(policy -> List.of(policy.settings(), policy.signals(), policy.everyDays()))
                            .toList(),
                    variant.signals().stream()
                            .map(signal -> List.of(
                                    signal.of(), signal.detected(), signal.scale(), Arrays.toString(signal.delay())))
                            .toList());
        } catch (InvalidScenarioException e) {
            return List.of(e.problems());
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void bindingAnyParameterOfAnExampleGivesWhatReadingGives(Path example) throws IOException {
        List<Variant> variants = Scenario.read(Files.readString(example)).variants();
        Variant variant = variants.get(variants.size() - 1);
        for (String name : StrataExpander.parameters(Field.root(variant.origin().document(), new ArrayList<>()))) {
            VariantTemplate template = VariantTemplate.of(variant, List.of(name));
            for (double value : new double[] {0.3, 2}) {
                Map<String, Double> values = Map.of(name, value);
                assertThat(content(() -> template.bind(values)))
                        .as("%s", values)
                        .isEqualTo(content(() -> variant.withParameters(values)));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "beta, true",
        "half, true",
        "share, true",
        "trigger, true",
        "price, true",
        "cut.old, true",
        "seeds, false",
        "day, false",
        "power, false",
        "gamma, false",
        "cut.age, false"
    })
    void onlyAParameterThatShapesTheModelMakesItReadAgain(String name, boolean isBoundLate) {
        Variant variant = Scenario.read(MODEL).variants().get(0);
        VariantTemplate template = VariantTemplate.of(variant, List.of(name));
        assertThat(template.withoutReading(Map.of(name, 1.0)).isPresent()).isEqualTo(isBoundLate);
        for (double value : new double[] {0, 1, 2, -0.7}) {
            assertThat(content(() -> template.bind(Map.of(name, value))))
                    .isEqualTo(content(() -> variant.withParameters(Map.of(name, value))));
        }
    }

    @Test
    void aValueThatDoesNotSuitGetsTheReadersMessage() {
        VariantTemplate template =
                VariantTemplate.of(Scenario.read(MODEL).variants().get(0), List.of("beta", "share"));
        assertThatThrownBy(() -> template.bind(Map.of("beta", 1.0, "share", 1.5)))
                .hasMessageContaining("share: must be from 0 to 1, but is 1.5");
    }

    @ParameterizedTest
    @MethodSource("examples")
    void anotherSeedGivesWhatReadingGives(Path example) throws IOException {
        Variant variant = Scenario.read(Files.readString(example)).variants().get(0);
        for (Variant seeded : List.of(variant.withSeed(-77, 5), variant.asTrial(-77, 5))) {
            assertThat(seeded.simulation().seed()).isEqualTo(-77);
            assertThat(content(() -> seeded).subList(2, 11))
                    .isEqualTo(content(() ->
                                    Scenario.read(seeded.json()).variants().get(0))
                            .subList(2, 11));
        }
    }
}
