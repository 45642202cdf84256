package io.epiloop.worker.internal.batch;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.internal.CostModel;
import io.epiloop.protocol.Batch;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Variant;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The variants of the latest batches. A large model takes as long to read as a batch of it takes to simulate. */
final class VariantCache {
    /** A variant, with what is worked out from it once. */
    static final class Entry {
        private final Variant variant;
        private final Map<Boolean, String> paths = new ConcurrentHashMap<>();
        private @Nullable Boolean repaysVectors;

        private Entry(Variant variant) {
            this.variant = variant;
        }

        Variant variant() {
            return variant;
        }

        /** Whether all the variant's replicates together are enough work to wait for the vector code to be compiled. */
        synchronized boolean repaysVectors() {
            if (repaysVectors == null) {
                repaysVectors = CostModel.vectorGain(variant, CostModel.guess(variant))
                                * variant.simulation().replicates()
                        > 1;
            }
            return repaysVectors;
        }

        String path(EngineOptions options) {
            return paths.computeIfAbsent(options.vector(), vector -> Simulator.path(variant, options));
        }
    }

    /** A scenario names its files by their hashes, so equal text means an equal variant. */
    private record Key(String name, String scenario) {}

    private static final int MOST_KEPT = 4;

    private final Datasets datasets;
    private final Cache<Key, Entry> latest = Caffeine.newBuilder()
            .maximumSize(MOST_KEPT)
            .softValues()
            .expireAfterAccess(Duration.ofMinutes(1))
            .build();

    VariantCache(Datasets datasets) {
        this.datasets = datasets;
    }

    /** Batches that arrive together wait for one reading. */
    Entry of(Batch batch) {
        return Objects.requireNonNull(latest.get(
                new Key(batch.getVariantName(), batch.getScenario()),
                key -> new Entry(Variant.read(key.name(), key.scenario(), datasets))));
    }
}
