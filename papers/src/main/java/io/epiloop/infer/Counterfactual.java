package io.epiloop.infer;

import io.epiloop.examples.Examples;
import io.epiloop.scenario.Numbers;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rewrites examples/hornstein.yaml as a scenario that starts from an inferred state and follows an inferred
 * transmission rate.
 */
public final class Counterfactual {
    private static final String VARIANTS = """
            # Such a policy would act on top of what people really did:
            # policies: [{type: on_off, signal: I_S / N, on_above: 0.002, off_below: 0.001, lever: lockdown, high: 0.3}]

            variants:
              baseline: {}
              quarantine: {model: {levers: {quarantine: 0.7}}}
              tracing: {model: {levers: {quarantine: 0.7, tracing: 1}}}

            """;

    private Counterfactual() {}

    /**
     * Returns the scenario's YAML. It takes {@code alpha} for the days from {@code start} to {@code last}, and keeps
     * the last value after that. A negative rate becomes 0.
     */
    public static String scenario(Inversion state, IntToDoubleFunction alpha, int start, int last, int days) {
        LocalDate date = state.first().plusDays(start);
        String text = Examples.text("hornstein");
        text = replace(
                text,
                "(?s)\\A.*?(?=version: 1)",
                "# The model of Hornstein (2021), from the state that \"epiloop infer\" found for " + date + ".\n");
        text = replace(text, "(?m)^name: .*", "name: Counterfactuals from " + date);
        text = replace(text, "(?m)^  alpha: .*\n", "");
        Map<String, Double> parameters = new HashMap<>(state.disease().observed());
        parameters.put("N", state.population());
        for (Map.Entry<String, Double> parameter : parameters.entrySet()) {
            text = replace(text, "(?m)(?<=^  " + parameter.getKey() + ": )\\S+", Numbers.text(parameter.getValue()));
        }
        text = replace(text, "(?<=ramp_start: )\\S+", date.toString());
        long[] stocks = Stream.of(
                        state.exposed(), state.asymptomatic(), state.symptomatic(), state.recovered(), state.dead())
                .mapToLong(stock -> Math.round(Math.max(0, stock[start])))
                .toArray();
        text = replace(
                text,
                "(?<=compartments: ).*",
                "{S: N - " + Arrays.stream(stocks).sum() + ", E: " + stocks[0] + ", I_A: " + stocks[1]
                        + ", E_T: 0, I_AT: 0, I_S: " + stocks[2] + ", R: " + stocks[3] + ", D: " + stocks[4] + "}");
        text = replace(
                text, "(?<=\n  levers:\n)", "    lockdown: 0 # the share by which transmission is cut further\n");
        text = replace(
                text,
                "  helpers:\n",
                IntStream.rangeClosed(start, last)
                        .filter(t -> Double.isFinite(alpha.applyAsDouble(t)))
                        .mapToObj(t -> "        - [" + state.first().plusDays(t) + ", "
                                + Numbers.text(Numbers.rounded(Math.max(0, alpha.applyAsDouble(t)), 7)) + "]\n")
                        .collect(Collectors.joining(
                                "",
                                "    inferred:\n      type: linear\n      points:\n",
                                "  helpers:\n    alpha: (1 - lockdown) * inferred\n")));
        return replace(
                text,
                "(?ms)^variants:.*",
                VARIANTS + "simulation: {method: leap, start_date: " + date + ", days: " + days
                        + ", replicates: 100, seed: 1}\n");
    }

    private static String replace(String text, String pattern, String replacement) {
        Matcher found = Pattern.compile(pattern).matcher(text);
        if (!found.find()) {
            throw new IllegalStateException("examples/hornstein.yaml has no " + pattern);
        }
        return found.replaceFirst(Matcher.quoteReplacement(replacement));
    }
}
