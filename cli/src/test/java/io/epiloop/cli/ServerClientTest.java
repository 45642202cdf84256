package io.epiloop.cli;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServerClientTest {
    @ParameterizedTest
    @CsvSource({
        "200, 99, java.io.IOException, cut short|Premature EOF",
        "503, 0, java.io.IOException, the cause",
        "401, 0, io.epiloop.cli.CommandFailure, the cause",
        "302, 0, io.epiloop.cli.CommandFailure, status 302"
    })
    void onlyAServerThatMayComeBackIsAnOutage(int status, int bytesMissing, Class<?> failure, String message)
            throws IOException {
        byte[] body = "{\"detail\": \"the cause\"}".getBytes(StandardCharsets.UTF_8);
        HttpServer http = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        http.createContext("/", exchange -> {
            exchange.getResponseHeaders().add("Content-Type", "application/problem+json");
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            exchange.sendResponseHeaders(status, body.length + bytesMissing);
            exchange.getResponseBody().write(body);
            exchange.getResponseBody().flush();
            exchange.getResponseBody().close();
        });
        http.start();
        try {
            ServerClient server = new ServerClient(
                    URI.create("http://localhost:" + http.getAddress().getPort()));

            assertThatThrownBy(() -> server.cancel("id")).isInstanceOf(failure).hasMessageFindingMatch(message);
        } finally {
            http.stop(0);
        }
    }
}
