package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.epiloop.cli.internal.http.QueryString;
import io.epiloop.platform.Backends;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** A {@code serve} with tokens, on a database that release 0.1.0 left with 10,000 runs. */
final class TeamServer implements AutoCloseable {
    static final int OLD_RUNS = 10_000;
    static final String RELEASED_RUN = "c4e1daae-afcb-4c5a-a05a-6776f954a750";
    private static final String TOKEN = "the-administrators-token";

    /**
     * Copies of the released run, a minute apart, in which beta is the copy's number. Every hundredth has a large scenario. The
     * second has a text that PostgreSQL cannot read as JSON. Their ids end in their number, and all start alike.
     */
    private static final String COPIES = """
            insert into runs.run (id, name, scenario, state, request_sha256, numerics, replicates, replicates_done, notice, created_at)
            select cast('00000000-0000-0000-0000-' || lpad(cast(n as text), 12, '0') as uuid), 'Archive',
                replace(scenario, '"parameters":{"beta":0.5', '"parameters":{"beta":' || n || case
                    when n = 2 then ',"odd":"\\u0000"'
                    when n %% 100 = 0 then ',"long":"' || (select string_agg(md5(n || '/' || i), '') from generate_series(1, 600) as i) || '"'
                    else '' end),
                case when n %% 1000 = 0 then 'cancelled' else state end, request_sha256, numerics, n, n, null,
                timestamptz '2020-01-01' + n * interval '1 minute'
            from runs.run, generate_series(1, %d) as n""".formatted(OLD_RUNS - 1);

    final Path folder;
    final Processes processes;
    final Backends backends;
    final Api administrator;

    TeamServer(Path folder) throws Exception {
        this.folder = folder;
        processes = new Processes(folder);
        try {
            backends = new Backends(folder, processes);
        } catch (IOException | RuntimeException | AssertionError e) {
            processes.close();
            throw e;
        }
        administrator = new Api("http://127.0.0.1:" + Backends.freePort(), TOKEN);
    }

    void start() throws Exception {
        backends.query(Files.readString(
                Processes.ROOT.resolve("system-tests/src/test/resources/released/0.1.0/database.sql")));
        backends.query(COPIES);
        Map<String, String> environment = new HashMap<>(backends.environment());
        environment.put("EPILOOP_TOKEN", TOKEN);
        String port = Integer.toString(URI.create(administrator.base()).getPort());
        Process serve = processes.launch("serve", environment, "serve", "--port", port);
        await().atMost(Processes.PATIENCE).until(() -> processes.output("serve").endsWith("\n") || !serve.isAlive());
        assertThat(serve.isAlive()).as(processes.errors("serve")).isTrue();
    }

    /** A client with a new named token. */
    Api user(String name, String role) throws Exception {
        HttpResponse<String> reply =
                administrator.send("POST", "/api/v1/tokens", json(Map.of("name", name, "role", role)));
        assertThat(reply.statusCode()).as(reply.body()).isEqualTo(201);
        return new Api(administrator.base(), Api.json(reply).get("token").asText());
    }

    Processes.Ended epiloop(Api user, String... arguments) throws IOException {
        return processes.epiloop(Map.of("EPILOOP_TOKEN", user.token()), arguments);
    }

    /** Returns the run's id. The query is names and values in turn. */
    static String submit(Api user, String scenario, String... query) throws Exception {
        HttpResponse<String> reply = user.send("POST", "/api/v1/runs" + query(query), scenario);
        assertThat(reply.statusCode()).as(reply.body()).isEqualTo(201);
        return Api.json(reply).get("id").asText();
    }

    static String query(String... namesAndValues) {
        QueryString query = new QueryString();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            query.add(namesAndValues[i], namesAndValues[i + 1]);
        }
        return query.toString();
    }

    static String json(Object value) {
        return new ObjectMapper().valueToTree(value).toString();
    }

    /** A quick scenario with the parameter beta. */
    static String named(String name) {
        return Samples.SMALL.replace("0.3 *", "beta *") + "parameters: {beta: 0.3, spare: 1}\nname: " + json(name)
                + "\n";
    }

    @Override
    public void close() throws IOException {
        processes.close();
        backends.close();
    }
}
