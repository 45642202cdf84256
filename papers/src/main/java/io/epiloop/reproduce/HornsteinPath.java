package io.epiloop.reproduce;

import io.epiloop.examples.Examples;
import io.epiloop.infer.Calibration;
import io.epiloop.infer.Counterfactual;
import io.epiloop.infer.Inversion;
import io.epiloop.scenario.DatedValues;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Table;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.IntToDoubleFunction;

/**
 * The epidemic of the United States in 2020, on its actual path of employment or on the paper's alternative one. The
 * data is a table that {@code infer} derived.
 */
final class HornsteinPath {
    static final double PEOPLE = 329.5e6;
    static final String TABLE = "/io/epiloop/reproduce/hornstein-us.csv";

    private static final LocalDate START = LocalDate.of(2020, 3, 19);
    private static final LocalDate END = LocalDate.of(2020, 12, 31);

    private final Inversion state;
    private final double[] contacts = column("c");
    private final double[] alternative = column("c_alt");

    /** Inverts the deaths again, because changed assumptions about the disease give another state and rate. */
    HornsteinPath(Map<String, Double> changes) {
        state = Inversion.of(
                Calibration.PAPER.with(changes),
                PEOPLE,
                read("smoothed_deaths").firstKey(),
                column("smoothed_deaths"),
                0);
    }

    /** The actual total of deaths at the end of 2020. */
    double deaths() {
        return state.dead()[state.day(END)];
    }

    /**
     * A scenario without variants, in which the parameters q, tr and f set the levers of quarantine, tracing and
     * testing.
     */
    Scenario scenario(boolean onTheAlternativePath) {
        IntToDoubleFunction alpha =
                t -> state.alpha()[t] * (onTheAlternativePath ? Math.pow(alternative[t] / contacts[t], 2) : 1);
        return Scenario.read(Counterfactual.scenario(
                        state, alpha, state.day(START), state.day(END), state.day(END) - state.day(START)))
                .patched("""
                parameters: {q: 0.5, tr: 0, f: 0}
                model: {levers: {quarantine: q, tracing: tr, testing: f}}
                observables: {infectious_pct: 100 * (I_A + I_AT + I_S) / N, deaths_pct: 100 * D / N}
                outcomes:
                  deaths_pct: 100 * final(D) / N
                  gain: (%s - deaths) * value_of_life / 1e12
                  cost: (quarantine_pay * q * final(I_S + D * m / delta + identified) + test_price * tests) / 1e12
                variants: null
                """.formatted(deaths()));
    }

    private static NavigableMap<LocalDate, Double> read(String name) {
        return DatedValues.read(
                Table.read(Examples.resource(TABLE).getBytes(StandardCharsets.UTF_8)),
                new DatedValues.Choices(name, name, "", false, null, List.of(), false, null, "point"),
                note -> {});
    }

    private static double[] column(String name) {
        return read(name).values().stream().mapToDouble(value -> value).toArray();
    }
}
