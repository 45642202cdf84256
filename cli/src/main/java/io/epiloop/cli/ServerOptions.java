package io.epiloop.cli;

import io.epiloop.cli.internal.process.DataFolderOptions;
import io.epiloop.platform.DataFolder;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that choose the server that a command talks to. */
final class ServerOptions {
    @Option(
            names = "--server",
            paramLabel = "URL",
            defaultValue = "${env:EPILOOP_SERVER}",
            description = "The server's base URL (default: EPILOOP_SERVER, or the local serve).")
    private @Nullable String url;

    @Mixin
    private DataFolderOptions data = new DataFolderOptions();

    DataFolder folder() {
        return data.folder();
    }

    /** The options by which a later command finds the same server. A local one may have another port by then. */
    List<String> arguments() {
        return url == null ? List.of("--data", data.folder().toString()) : List.of("--server", url);
    }

    Optional<ServerClient> find() {
        if (url == null) {
            return data.folder().server().map(ServerClient::new);
        }
        try {
            URI address = URI.create(url.replaceFirst("/+$", ""));
            if (url.matches("https?://.*") && address.getHost() != null && address.getPort() <= 65_535) {
                return Optional.of(new ServerClient(address));
            }
        } catch (IllegalArgumentException e) {
            throw CommandFailure.badInput("--server: " + e.getMessage());
        }
        throw CommandFailure.badInput("--server takes a URL such as http://localhost:8080");
    }

    ServerClient require() {
        return find().orElseThrow(() -> CommandFailure.failed(
                "no server is running on " + data.folder() + "; start one with 'epiloop serve', or give --server"));
    }
}
