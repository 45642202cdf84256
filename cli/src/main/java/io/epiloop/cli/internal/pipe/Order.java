package io.epiloop.cli.internal.pipe;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Scenario;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What Python asks to have simulated.
 *
 * @param scenario its text
 * @param controllers the names of the external controllers for which Python has a function
 */
record Order(
        String scenario,
        Map<String, String> parameters,
        @Nullable Integer replicates,
        @Nullable Long seed,
        @Nullable Integer threads,
        List<String> controllers) {

    int threadCount() {
        return Objects.requireNonNullElse(threads, Runtime.getRuntime().availableProcessors());
    }

    /** Throws an {@link InvalidScenarioException}, also if the functions are not those that the scenario names. */
    Scenario read(Caller caller) {
        Scenario read = Scenario.read(
                scenario.getBytes(StandardCharsets.UTF_8),
                new Overrides(parameters, replicates, seed),
                new Datasets(new CallerFiles(caller)));
        List<Problem> mismatches = mismatches(read);
        if (!mismatches.isEmpty()) {
            throw new InvalidScenarioException(mismatches);
        }
        read.notes().forEach(note -> caller.sendJson("note", note));
        return read;
    }

    private List<Problem> mismatches(Scenario read) {
        List<String> named = read.variants().stream()
                .flatMap(variant -> variant.policies().stream())
                .flatMap(policy -> Stream.ofNullable(policy.external()))
                .map(PolicySpec.External::controller)
                .distinct()
                .toList();
        return Stream.concat(
                        named.stream()
                                .filter(name -> !controllers.contains(name))
                                .map(name -> "the external controller " + name + " has no function; give controllers={'"
                                        + name + "': your_function}"),
                        controllers.stream()
                                .filter(name -> !named.contains(name))
                                .map(name -> "no policy of type external has the controller " + name))
                .map(cause -> new Problem(0, "policies", cause))
                .toList();
    }
}
