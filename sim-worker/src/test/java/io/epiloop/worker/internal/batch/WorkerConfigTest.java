package io.epiloop.worker.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.support.internal.ServiceConfig;
import io.epiloop.worker.MachineDefaults;
import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfig;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Reads the settings as a worker does, from its own defaults and property files and from environment variables. */
class WorkerConfigTest {
    private static SmallRyeConfig config(Map<String, String> environment) {
        return new SmallRyeConfigBuilder()
                .addDefaultInterceptors()
                .addPropertiesSources()
                .withSources(new MachineDefaults(), new EnvConfigSource(environment, 300))
                .withSources(new PropertiesConfigSource(Map.of("epiloop.terminal", "false"), "launcher", 400))
                .withMapping(WorkerConfig.class)
                .withMapping(ServiceConfig.class)
                .build();
    }

    @Test
    void theDefaultsAreTheDocumentedOnes() {
        WorkerConfig worker = config(Map.of()).getConfigMapping(WorkerConfig.class);
        ServiceConfig service = config(Map.of("EPILOOP_TOKEN", "")).getConfigMapping(ServiceConfig.class);

        assertThat(List.of(worker.vector(), worker.holds(), worker.maxLostWorkers(), worker.scenarioService()))
                .isEqualTo(List.of(true, true, 5, "http://localhost:8080"));
        assertThat(List.of(service.token(), service.noToken(), service.partitions()))
                .isEqualTo(List.of(Optional.empty(), false, 12));
    }

    @Test
    void environmentVariablesSetThemAndThoseOfOthersAreIgnored() {
        SmallRyeConfig config = config(Map.of(
                "EPILOOP_THREADS", "3",
                "EPILOOP_HOLDS", "false",
                "EPILOOP_MAX_LOST_WORKERS", "9",
                "EPILOOP_SCENARIO_SERVICE", "http://localhost:81",
                "EPILOOP_NO_TOKEN", "true",
                "EPILOOP_DATA", "somewhere"));
        WorkerConfig worker = config.getConfigMapping(WorkerConfig.class);

        assertThat(List.of(worker.threads(), worker.holds(), worker.maxLostWorkers(), worker.scenarioService()))
                .isEqualTo(List.of(3, false, 9, "http://localhost:81"));
        assertThat(config.getConfigMapping(ServiceConfig.class).noToken()).isTrue();
    }
}
