package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.epiloop.platform.Backends;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class AccessIT {
    private static final String TOKEN = "a-token-of-some-length";

    @TempDir
    Path folder;

    @Test
    void withATokenAndASaslBrokerRunsWorkAndNoSecretIsLogged() throws Exception {
        try (Processes processes = new Processes(folder);
                Backends backends = new Backends(folder, processes, true)) {
            Map<String, String> environment = new HashMap<>(backends.environment());
            environment.put("EPILOOP_TOKEN", TOKEN);
            Process serve = processes.launch("serve", environment, "serve", "--port", "0");
            await().atMost(Processes.PATIENCE)
                    .until(() -> processes.output("serve").endsWith("\n") || !serve.isAlive());
            assertThat(serve.isAlive()).as(processes.errors("serve")).isTrue();
            Api stranger = new Api(processes.output("serve").strip().replace("epiloop is ready at ", ""));
            for (String path : List.of(
                    "/api/v1/runs",
                    "/api/v1/datasets",
                    "/api/v1/results/x",
                    "/q/metrics",
                    "/q/openapi",
                    "/assets/../api/v1/runs")) {
                assertThat(List.of(
                                stranger.get(path).statusCode(),
                                new Api(stranger.base(), TOKEN + "x").get(path).statusCode()))
                        .as(path)
                        .containsOnly(401);
            }
            for (String path : List.of("/", "/assets/app.js", "/assets/charts.js", "/q/health/live")) {
                assertThat(stranger.get(path).statusCode()).as(path).isEqualTo(200);
            }
            assertThat(processes.epiloop("runs").errors()).contains("set EPILOOP_TOKEN");

            String file = processes.write(Samples.onGraph(Files.writeString(folder.resolve("graph.txt"), "1 2\n2 3\n"))
                    + "name: \"'); drop table run; -- =1+1\"");
            Processes.assertSameBytes(
                    processes.results(Map.of("EPILOOP_TOKEN", TOKEN), "run", file),
                    processes.results("simulate", file));
            assertThat(backends.query("select name from reports.runs")).isEqualTo("'); drop table run; -- =1+1");
            assertThatThrownBy(
                            () -> DriverManager.getConnection(environment.get("EPILOOP_DATABASE"), "epiloop", "guess")
                                    .close())
                    .hasMessageContaining("password authentication failed");
            serve.destroy();
            assertThat(processes.finish("serve", serve).errors() + Files.readString(folder.resolve("data/epiloop.log")))
                    .doesNotContain(TOKEN, Backends.SASL_PASSWORD, backends.password());
        }
    }

    @Test
    void beyondLoopbackAServiceDoesNotStartWithoutAToken() throws Exception {
        try (Processes processes = new Processes(folder)) {
            Map<String, String> environment = Map.of(
                    "EPILOOP_HOST",
                    "0.0.0.0",
                    "EPILOOP_PORT",
                    Integer.toString(Backends.freePort()),
                    "EPILOOP_KAFKA",
                    "127.0.0.1:" + Backends.freePort());
            Processes.Ended ended = processes.finish(
                    "open", processes.start("open", environment, Cluster.command("policy-controller")));
            assertThat(ended.status()).isNotZero();
            assertThat(ended.output() + ended.errors()).contains("set EPILOOP_TOKEN, or EPILOOP_NO_TOKEN=true");
        }
    }
}
