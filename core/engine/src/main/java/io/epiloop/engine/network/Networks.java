package io.epiloop.engine.network;

import io.epiloop.engine.Dynamics;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Replicate;
import io.epiloop.engine.Work;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;
import java.util.stream.DoubleStream;

/** The network engine as the rest of the engine sees it. */
public final class Networks {
    private static final double SECONDS_PER_CASE = 0.5e-6;

    private Networks() {}

    public static Dynamics dynamics(Variant variant, EngineOptions options) {
        Setting setting = new Setting(variant, options);
        return new Dynamics() {
            @Override
            public DoubleStream stops() {
                return DoubleStream.empty();
            }

            @Override
            public Replicate start(int index, double[] slots) {
                return new Outbreak(setting, index, slots);
            }
        };
    }

    /** If everyone is infected. An epidemic that is contained costs less in proportion. */
    public static Work work(NetworkModel model) {
        double seconds =
                model.population() * SECONDS_PER_CASE * (model.response().kind().traces() ? 4 : 1);
        return new Work(3.0 * model.population(), seconds, seconds);
    }
}
