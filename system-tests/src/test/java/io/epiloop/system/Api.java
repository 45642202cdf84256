package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A client of one base URL. */
record Api(String base, String token) {
    Api(String base) {
        this(base, "");
    }

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private HttpRequest.Builder request(String method, String path, String body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path))
                .timeout(Processes.PATIENCE)
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
    }

    HttpResponse<String> send(String method, String path, String body, String... headers) throws Exception {
        HttpRequest.Builder request = request(method, path, body);
        return HTTP.send(
                (headers.length > 0 ? request.headers(headers) : request).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    HttpResponse<String> get(String path) throws Exception {
        return send("GET", path, "");
    }

    static JsonNode json(HttpResponse<String> response) throws IOException {
        return new ObjectMapper().readTree(response.body());
    }

    /** With the content type that curl sends by default. */
    String submit(String scenario) throws Exception {
        HttpResponse<String> reply =
                send("POST", "/api/v1/runs", scenario, "Content-Type", "application/x-www-form-urlencoded");
        assertThat(reply.statusCode()).as(reply.body()).isEqualTo(201);
        return json(reply).get("id").asText();
    }

    JsonNode run(String id) throws Exception {
        return json(get("/api/v1/runs/" + id));
    }

    void awaitState(String id, String state) {
        await().atMost(Processes.PATIENCE)
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(run(id).get("state").asText())
                        .as(run(id).toString())
                        .isEqualTo(state));
    }

    void awaitHealth() {
        await().atMost(Processes.PATIENCE)
                .ignoreExceptions()
                .until(() -> get("/q/health").statusCode() == 200);
    }

    /** The sum of the Prometheus samples whose line starts so. */
    double metric(String start) throws Exception {
        return send("GET", "/q/metrics", "", "Accept", "text/plain")
                .body()
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    void assertResults(String id, Path expected) throws Exception {
        for (String file : List.of("outcomes.csv", "series.csv")) {
            Path served = Files.createTempFile(expected.getParent(), "served", ".csv");
            HTTP.send(
                    request("GET", "/api/v1/results/" + id + "/" + file, "").build(),
                    HttpResponse.BodyHandlers.ofFile(served));
            long firstDifference = Files.mismatch(served, expected.resolve(file));
            Files.delete(served);
            assertThat(firstDifference)
                    .as("the first byte that differs in " + file)
                    .isEqualTo(-1);
        }
    }

    /** For headers that the JDK's client will not send. */
    String raw(String request, String headers) throws IOException {
        try (Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), URI.create(base).getPort())) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\n" + headers + "\r\n\r\n").getBytes(StandardCharsets.UTF_8));
            StringBuilder reply = new StringBuilder();
            for (int next = socket.getInputStream().read();
                    next >= 0 && next != '}';
                    next = socket.getInputStream().read()) {
                reply.append((char) next);
            }
            return reply.toString();
        }
    }
}
