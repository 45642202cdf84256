package io.epiloop.support;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import jakarta.enterprise.context.Dependent;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;

/** A cache of the parsed scenarios of recent runs, because a large sweep takes seconds to expand into its variants. */
@Dependent
public final class Scenarios {
    private final Cache<UUID, Scenario> recent = Caffeine.newBuilder()
            .maximumWeight(50_000)
            .weigher((UUID run, Scenario scenario) -> 200 + scenario.variants().size())
            .build();

    public Scenario of(UUID run, Datasets datasets, Supplier<String> json) {
        return Objects.requireNonNull(recent.get(run, key -> Scenario.readStored(json.get(), datasets)));
    }
}
