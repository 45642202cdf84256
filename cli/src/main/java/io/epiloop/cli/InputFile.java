package io.epiloop.cli;

import io.epiloop.cli.internal.terminal.Terminal;
import io.epiloop.sbml.SbmlException;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** Reads the files that a command is given. */
final class InputFile {
    private InputFile() {}

    static byte[] bytes(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes((Limit.DATASET_MIB.most() << 20) + 1);
            if (bytes.length > (Limit.DATASET_MIB.most() << 20)) {
                throw new IOException(Limit.DATASET_MIB.refusal() + "; compress it with gzip");
            }
            return bytes;
        } catch (FileSystemException e) {
            throw new IOException(CommandFailure.explain(e), e);
        }
    }

    /**
     * Parses a file, and reports any failure as bad input with the file's name. The reader's notes go to standard
     * error.
     */
    static <T> T read(Path file, BiFunction<byte[], Consumer<String>, T> reader) {
        try {
            return reader.apply(
                    bytes(file),
                    note -> System.err.println(Terminal.printable("Note: " + file.getFileName() + ": " + note)));
        } catch (IOException | InvalidScenarioException | SbmlException e) {
            String cause = String.valueOf(e.getMessage());
            throw CommandFailure.badInput(cause.startsWith(file + ":") ? cause : file + ": " + cause);
        }
    }
}
