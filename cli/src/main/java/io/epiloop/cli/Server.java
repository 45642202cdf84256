package io.epiloop.cli;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.OutputFile;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.RunState;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A client of the HTTP routes. An {@link IOException} means that the server is away, and may come back. */
final class Server {
    record Run(
            String id,
            String name,
            RunState state,
            @Nullable String error,
            @Nullable String stage,
            long replicates,
            long replicatesDone,
            String createdAt) {}

    private record Overview(List<OutcomeTable.Row> outcomes, List<Exhibit> exhibits, List<String> files) {}

    private static final ObjectMapper JSON = new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    private static final String RUNS = "/api/v1/runs";
    private static final String RESULTS = "/api/v1/results";

    private final URI base;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();

    Server(URI base) {
        this.base = base;
    }

    Run submit(Scenario scenario, String idempotencyKey) throws IOException {
        return read(
                request(RUNS)
                        .header("Content-Type", "application/json")
                        .header("Idempotency-Key", idempotencyKey)
                        .POST(HttpRequest.BodyPublishers.ofString(scenario.json())),
                Run.class);
    }

    void upload(byte[] dataset) throws IOException {
        send(request("/api/v1/datasets")
                        .header("Content-Type", "application/octet-stream")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(dataset)))
                .close();
    }

    List<Run> runs() throws IOException {
        return List.of(read(request(RUNS), Run[].class));
    }

    Run run(String id) throws IOException {
        return read(request(RUNS + segment(id)), Run.class);
    }

    Run cancel(String id) throws IOException {
        return read(request(RUNS + segment(id) + "/cancel").POST(HttpRequest.BodyPublishers.noBody()), Run.class);
    }

    /** Prints a completed run's table, and writes its files. */
    void fetchResults(String id, Path folder) throws IOException {
        Overview overview = read(request(RESULTS + segment(id)), Overview.class);
        Terminal.printOutcomes(overview.outcomes(), overview.exhibits());
        OutputOptions.fill(
                folder,
                overview.files().stream()
                        .flatMap(name -> OutputFile.named(name).stream())
                        .toList(),
                (file, out) -> {
                    try (InputStream in = send(request(RESULTS + segment(id) + "/" + file.fileName()))) {
                        in.transferTo(out);
                    }
                });
    }

    private static String segment(String id) {
        if (!id.matches("[\\w-]+")) {
            throw Exit.badInput("'" + id + "' is not the id of a run");
        }
        return "/" + id;
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(base + path)).timeout(Duration.ofMinutes(10));
        String token = System.getenv().getOrDefault("EPILOOP_TOKEN", "");
        if (!token.matches("\\p{Graph}*")) {
            throw Exit.badInput("EPILOOP_TOKEN holds a space or a character that no token has");
        }
        return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
    }

    private <T> T read(HttpRequest.Builder request, Class<T> type) throws IOException {
        try (InputStream in = send(request)) {
            return JSON.readValue(in.readAllBytes(), type);
        } catch (JacksonException e) {
            throw Exit.failed(base + " does not answer as an epiloop server does");
        }
    }

    private InputStream send(HttpRequest.Builder request) throws IOException {
        HttpResponse<InputStream> response;
        try {
            response = http.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
        } catch (IOException e) {
            throw new IOException(
                    "cannot reach the server at " + base + (e.getMessage() == null ? "" : ": " + e.getMessage()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Exit.failed("interrupted");
        }
        int status = response.statusCode();
        if (status / 100 == 2) {
            return response.body();
        }
        String cause = base + " answered with status " + status;
        try (InputStream in = response.body()) {
            if (response.headers().firstValue("Content-Type").orElse("").startsWith("application/problem+json")) {
                cause = JSON.readTree(in).path("detail").asText(cause);
            }
        }
        if (status >= 502 && status <= 504) {
            throw new IOException(cause);
        }
        throw status == 400 || status == 404 ? Exit.badInput(cause) : Exit.failed(cause);
    }

    @Override
    public String toString() {
        return base.toString();
    }
}
