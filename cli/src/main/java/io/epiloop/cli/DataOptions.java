package io.epiloop.cli;

import io.epiloop.platform.DataFolder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The data folder, which also tells where a local {@code serve} listens. */
final class DataOptions {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            defaultValue = "${env:EPILOOP_DATA}",
            description = "The platform's data folder (default: EPILOOP_DATA, or ~/.local/share/epiloop).")
    private @Nullable Path data;

    DataFolder folder() {
        return new DataFolder(data);
    }
}
