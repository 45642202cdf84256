package io.epiloop.cli.internal.process;

import io.epiloop.platform.DataFolder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that chooses the data folder. A local {@code serve} also writes its address there. */
public final class DataFolderOptions {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            defaultValue = "${env:EPILOOP_DATA}",
            description = "The platform's data folder (default: EPILOOP_DATA, or ~/.local/share/epiloop).")
    private @Nullable Path data;

    public DataFolder folder() {
        return new DataFolder(data);
    }
}
