package io.epiloop.benchmarks;

import io.epiloop.engine.Controller;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The scenarios that the benchmarks run, read from the repository's root. */
final class BenchmarkScenarios {
    static final Controller POLICIES = Controller.near(Policies::decide);

    private BenchmarkScenarios() {}

    static Variant variant(String example, String name, String patch) {
        try {
            return Scenario.read(Files.readString(Path.of("examples", example + ".yaml")))
                    .patched(patch)
                    .variants()
                    .stream()
                    .filter(variant -> variant.name().equals(name))
                    .findFirst()
                    .orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
