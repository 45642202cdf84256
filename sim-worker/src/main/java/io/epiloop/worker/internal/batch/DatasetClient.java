package io.epiloop.worker.internal.batch;

import io.epiloop.scenario.Datasets;
import io.epiloop.support.Outage;
import io.epiloop.support.internal.ServiceConfig;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Fetches datasets from scenario-service by their hash. The path in a scenario is never opened. */
@Singleton
final class DatasetClient implements Datasets.Source {
    private final String base;
    private final Optional<String> token;

    DatasetClient(WorkerConfig worker, ServiceConfig service) {
        this.token = service.token();
        this.base = worker.scenarioService().replaceFirst("/+$", "");
    }

    @Override
    public byte[] open(String path, @Nullable String sha256) throws IOException {
        HttpResponse<byte[]> reply = fetch(URI.create(base + "/api/v1/datasets/" + sha256));
        if (reply.statusCode() >= 500) {
            throw new Outage("scenario-service answered with status " + reply.statusCode(), null);
        }
        if (reply.statusCode() != 200) {
            throw new IOException(reply.uri() + " answered with status " + reply.statusCode()
                    + "; check the worker's EPILOOP_SCENARIO_SERVICE and EPILOOP_TOKEN");
        }
        return reply.body();
    }

    private HttpResponse<byte[]> fetch(URI address) {
        HttpRequest.Builder request = HttpRequest.newBuilder(address).timeout(Duration.ofMinutes(1));
        token.ifPresent(secret -> request.header("Authorization", "Bearer " + secret));
        try {
            return HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .build()
                    .send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        } catch (IOException e) {
            throw new Outage("cannot fetch " + address, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }
}
