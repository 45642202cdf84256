package io.epiloop.engine.internal.compartment.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.vector.Kernels;
import io.epiloop.engine.internal.compartment.vector.LaneModel;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The generated code, the tables and the plain path give the same bits. */
class VectorPathTest {
    private static final EngineOptions PLAIN = new EngineOptions(false, true, () -> false);

    private static final String SIR = """
            model:
              compartments: {S: 990, I: 10, R: 0}
              transitions: {infection: S + I -> 2 I @ 0.3 * S * I / 1000, recovery: I -> R @ 0.1 * I}
            simulation: {days: 100, replicates: 40}
            """;

    private final String usual = System.getProperty(VectorPath.PROPERTY, "");

    @AfterEach
    void restoreProperty() {
        System.setProperty(VectorPath.PROPERTY, usual);
    }

    private static VectorPath path(Variant variant) {
        return new VectorPath(
                new CompiledModel(variant, EngineOptions.DEFAULT),
                Kernels.available().orElseThrow());
    }

    private static void assertSame(Sample sample, Sample plain, String description) {
        assertThat(sample.everything()).as(description).isEqualTo(plain.everything());
        assertThat(sample.trajectories().events())
                .as(description)
                .isEqualTo(plain.trajectories().events());
    }

    private static void assertAllPathsAgree(String text) {
        Variant variant = Sample.variant(text);
        Sample plain = Sample.of(variant, PLAIN);
        for (String way : List.of("tables", "generated")) {
            System.setProperty(VectorPath.PROPERTY, way);
            assertThat(path(variant).usesGeneratedCode()).as(text).isEqualTo(way.equals("generated"));
            assertSame(Sample.of(variant, EngineOptions.DEFAULT), plain, way + "\n" + text);
        }
    }

    static IntStream fewSeeds() {
        return IntStream.range(0, 8);
    }

    static IntStream moreSeeds() {
        return IntStream.range(8, 64);
    }

    @ParameterizedTest
    @MethodSource("fewSeeds")
    void allPathsAgreeOnARandomModel(int seed) {
        assertAllPathsAgree(LaneModels.random(seed));
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("moreSeeds")
    void allPathsAgreeOnMoreRandomModels(int seed) {
        assertAllPathsAgree(LaneModels.random(seed));
    }

    @Test
    void allPathsAgreeWhereOnlyRowsAreRecorded() {
        assertAllPathsAgree(SIR);
    }

    @Test
    void allPathsAgreeWithMoreCountsThanAWordHolds() {
        assertAllPathsAgree("""
                model:
                  compartments: {A: 5, B: 0}
                  stages: {A: 40}
                  transitions: {on: A -> B @ 0.5 * A, back: B -> A @ B}
                simulation: {days: 3, replicates: 3}
                """);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1 * (I - 5)", "0.1 * I / (R - 3)^2", "0.1 * I * cos(t)"})
    void allPathsFailAlikeOnABadRate(String rate) {
        Variant variant = Sample.variant(
                SIR,
                "model: {transitions: {infection: null, death: I -> @ I, recovery: I -> R @ " + rate + "}}",
                "{model: {compartments: {I: 1000}}, simulation: {replicates: 1}}");
        String message = catchThrowable(() -> Sample.of(variant, PLAIN)).getMessage();
        assertThat(message).contains("the rate of 'recovery'");
        for (String way : List.of("tables", "generated")) {
            System.setProperty(VectorPath.PROPERTY, way);
            assertThatThrownBy(() -> Sample.of(variant, EngineOptions.DEFAULT)).hasMessage(message);
        }
    }

    @Tag("long")
    @Test
    void aRunGoesOverToGeneratedCodeOnceItIsCompiledAndLooksAtItsPaceAsThePlainPathDoes() {
        System.setProperty(VectorPath.PROPERTY, "");
        String text = """
                model:
                  compartments: {Left: 100, Right: 0}
                  transitions: {there: Left -> Right @ 7 * Left, back: Right -> Left @ 3 * Right * Right / 50}
                simulation: {days: 3000, replicates: 4}
                """;
        Variant variant = Sample.variant(text);
        Sample plain = Sample.of(variant, PLAIN);
        assertThat(plain.trajectories().events()).isGreaterThan(4 << 20);
        assertThat(path(variant).usesGeneratedCode()).isFalse();

        // The compiler gives up after a bounded number of rounds, and the replicates then take no more plain steps.
        for (long before = -1; before != VectorPath.stepsWhileWaiting(); ) {
            before = VectorPath.stepsWhileWaiting();
            assertSame(Sample.of(variant, EngineOptions.DEFAULT), plain, text);
        }

        assertThat(path(variant).usesGeneratedCode()).isTrue();
        Variant limited = Sample.variant(text, "simulation: {replicates: 1, max_steps: 1000}");
        assertThatThrownBy(() -> Sample.of(limited, EngineOptions.DEFAULT))
                .hasMessageContaining("work limit")
                .hasMessage(catchThrowable(() -> Sample.of(limited, PLAIN)).getMessage());
    }

    @Test
    void modelsThatDifferInNamesAndValuesShareOnePlan() {
        assertThat(plan(SIR.replace("infection", "spread")
                        .replace("R", "Removed")
                        .replace("0.3", "0.45")))
                .isEqualTo(plan(SIR))
                .isNotEqualTo(plan(SIR.replace("0.1 * I", "0.1 * I * S")));
    }

    private static LoopPlan plan(String text) {
        EventFormulas formulas =
                new EventFormulas(new LaneModel(new CompiledModel(Sample.variant(text), EngineOptions.DEFAULT)));
        return LoopPlanner.plan(formulas, new BlockLayout(formulas, 4));
    }
}
