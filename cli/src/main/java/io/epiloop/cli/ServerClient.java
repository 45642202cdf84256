package io.epiloop.cli;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.OutputFile;
import io.epiloop.cli.internal.http.QueryString;
import io.epiloop.cli.internal.terminal.Terminal;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.RunState;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A client of the HTTP routes. An {@link IOException} means that the server cannot be reached, and a later try may
 * succeed.
 */
final class ServerClient {
    record RunStatus(
            String id,
            String name,
            RunState state,
            @Nullable String error,
            @Nullable String stage,
            long replicates,
            long replicatesDone,
            double replicatesSimulated,
            String createdAt,
            @Nullable String waitingFor,
            List<String> notes,
            String note,
            List<String> tags,
            @Nullable String submittedBy,
            @Nullable Long seed,
            Map<String, String> changed) {
        /** An older server leaves out {@code replicates_simulated}, and all that follows {@code created_at}. */
        RunStatus {
            replicatesSimulated = Math.max(replicatesSimulated, (double) replicatesDone);
            notes = Objects.requireNonNullElse(notes, List.of());
            note = Objects.requireNonNullElse(note, "");
            tags = Objects.requireNonNullElse(tags, List.of());
            changed = Objects.requireNonNullElse(changed, Map.of());
        }
    }

    /** An older server sends only the hash and the size. */
    record Dataset(
            String sha256,
            long bytes,
            @Nullable Integer runs,
            @Nullable String createdAt) {}

    /** @param token the secret, which only the reply to its creation has */
    record Token(
            String name,
            String role,
            String createdAt,
            @Nullable String token) {}

    private record Overview(List<OutcomeTable.Row> outcomes, List<Exhibit> exhibits, List<String> files) {}

    private static final ObjectMapper JSON = new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    private static final String RUNS = "/api/v1/runs";
    private static final String DATASETS = "/api/v1/datasets";
    private static final String RESULTS = "/api/v1/results";

    private static final String TOKENS = "/api/v1/tokens";
    private static final byte[] NOTHING = {};

    private final URI base;

    ServerClient(URI base) {
        this.base = base;
    }

    RunStatus submit(Scenario scenario, String idempotencyKey, QueryString query) throws IOException {
        HttpURLConnection request = request(RUNS + query);
        request.setRequestProperty("Idempotency-Key", idempotencyKey);
        return read(request, scenario.json().getBytes(StandardCharsets.UTF_8), RunStatus.class);
    }

    void upload(byte[] dataset) throws IOException {
        send(request(DATASETS), dataset, OutputStream.nullOutputStream());
    }

    byte[] dataset(String sha256) throws IOException {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        send(request(DATASETS + "/" + sha256), null, content);
        return content.toByteArray();
    }

    List<Dataset> datasets() throws IOException {
        return List.of(read(request(DATASETS), null, Dataset[].class));
    }

    void deleteDataset(String sha256) throws IOException {
        if (!sha256.matches("[0-9a-f]{64}")) {
            throw CommandFailure.badInput("'" + sha256
                    + "' is not the hash of a dataset; give all 64 digits, as 'epiloop datasets' lists them");
        }
        delete(DATASETS + "/" + sha256);
    }

    void deleteRun(String id) throws IOException {
        delete(RUNS + segment(id));
    }

    private void delete(String path) throws IOException {
        HttpURLConnection request = request(path);
        request.setRequestMethod("DELETE");
        send(request, null, OutputStream.nullOutputStream());
    }

    List<Token> tokens() throws IOException {
        return List.of(read(request(TOKENS), null, Token[].class));
    }

    Token createToken(String name, @Nullable String role) throws IOException {
        byte[] body =
                JSON.writeValueAsBytes(JSON.createObjectNode().put("name", name).put("role", role));
        return read(request(TOKENS), body, Token.class);
    }

    void revokeToken(String name) throws IOException {
        delete(TOKENS + "/" + QueryString.encode(name));
    }

    List<RunStatus> runs(QueryString query) throws IOException {
        return List.of(read(request(RUNS + query), null, RunStatus[].class));
    }

    RunStatus run(String id) throws IOException {
        return read(request(RUNS + segment(id)), null, RunStatus.class);
    }

    RunStatus cancel(String id) throws IOException {
        return read(request(RUNS + segment(id) + "/cancel"), NOTHING, RunStatus.class);
    }

    /** Prints a completed run's table, and writes its files. */
    void fetchResults(String id, Path folder) throws IOException {
        Overview overview = read(request(RESULTS + segment(id)), null, Overview.class);
        Terminal.printOutcomes(overview.outcomes(), overview.exhibits());
        OutputOptions.fill(
                folder,
                overview.files().stream()
                        .flatMap(name -> OutputFile.named(name).stream())
                        .toList(),
                (file, out) -> send(request(RESULTS + segment(id) + "/" + file.fileName()), null, out));
    }

    private static String segment(String id) {
        if (!id.matches("[\\w-]+")) {
            throw CommandFailure.badInput("'" + id + "' is not the id of a run");
        }
        return "/" + id;
    }

    /** The JDK's newer HttpClient would add half a second to each command: it sets up TLS in any case, and delays the exit. */
    private HttpURLConnection request(String path) throws IOException {
        String token = System.getenv().getOrDefault("EPILOOP_TOKEN", "");
        if (!token.matches("\\p{Graph}*")) {
            throw CommandFailure.badInput("EPILOOP_TOKEN holds a space or a character that no token has");
        }
        HttpURLConnection request =
                (HttpURLConnection) URI.create(base + path).toURL().openConnection();
        request.setConnectTimeout((int) Duration.ofSeconds(10).toMillis());
        request.setReadTimeout((int) Duration.ofMinutes(10).toMillis());
        request.setInstanceFollowRedirects(false);
        request.setRequestProperty("Accept", "*/*");
        if (!token.isEmpty()) {
            request.setRequestProperty("Authorization", "Bearer " + token);
        }
        return request;
    }

    private <T> T read(HttpURLConnection request, byte @Nullable [] body, Class<T> type) throws IOException {
        ByteArrayOutputStream reply = new ByteArrayOutputStream();
        send(request, body, reply);
        try {
            return JSON.readValue(reply.toByteArray(), type);
        } catch (JacksonException e) {
            throw CommandFailure.failed(base + " does not answer as an epiloop server does");
        }
    }

    /** Sends a POST if there is a body, and otherwise the request's own method. */
    private void send(HttpURLConnection request, byte @Nullable [] body, OutputStream reply) throws IOException {
        int status;
        try {
            if (body != null) {
                request.setRequestProperty("Content-Type", "application/octet-stream");
                request.setDoOutput(true);
                request.getOutputStream().write(body);
            }
            status = request.getResponseCode();
        } catch (IOException e) {
            throw new IOException(
                    "cannot reach the server at " + base + (e.getMessage() == null ? "" : ": " + e.getMessage()), e);
        }
        if (status / 100 == 2) {
            try (InputStream in = request.getInputStream()) {
                if (in.transferTo(reply) < request.getContentLengthLong()) {
                    throw new IOException("the reply of " + base + " was cut short");
                }
            }
            return;
        }
        String cause = base + " answered with status " + status;
        try (InputStream in = request.getErrorStream()) {
            if (in != null && String.valueOf(request.getContentType()).startsWith("application/problem+json")) {
                cause = JSON.readTree(in).path("detail").asText(cause);
            }
        }
        if (status >= 502 && status <= 504) {
            throw new IOException(cause);
        }
        throw status == 400 || status == 404 ? CommandFailure.badInput(cause) : CommandFailure.failed(cause);
    }

    @Override
    public String toString() {
        return base.toString();
    }
}
