package io.epiloop.cli;

import io.epiloop.analysis.OutputFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that chooses the output folder, and the writing of its files. */
final class OutputOptions {
    interface Source {
        void write(OutputFile file, OutputStream out) throws IOException;
    }

    @Option(names = "--out", paramLabel = "DIR", description = "The output folder (default: a folder under results/).")
    private @Nullable Path chosen;

    Path folder(String name) {
        return chosen == null ? Path.of("results", name) : chosen;
    }

    /**
     * Creates the folder and checks that it is writable. Call this before the run, so that a bad folder wastes no work.
     */
    Path prepare(String name) {
        Path folder = folder(name);
        try {
            Files.createDirectories(folder);
            Files.delete(Files.createTempFile(folder, ".epiloop", ".part"));
            return folder;
        } catch (IOException e) {
            throw CommandFailure.badInput(
                    "cannot write to the output folder " + folder + ": " + CommandFailure.explain(e));
        }
    }

    /**
     * Writes each file under a temporary name, and renames them when all are complete. A failure thus leaves earlier
     * results intact.
     */
    static void fill(Path folder, List<OutputFile> files, Source source) throws IOException {
        Function<OutputFile, Path> draft = file -> folder.resolve(
                "." + file.fileName() + "." + ProcessHandle.current().pid() + ".part");
        try {
            for (OutputFile file : files) {
                try (OutputStream out = Files.newOutputStream(draft.apply(file))) {
                    source.write(file, out);
                }
            }
            for (OutputFile file : files) {
                Files.move(draft.apply(file), folder.resolve(file.fileName()), StandardCopyOption.ATOMIC_MOVE);
            }
        } finally {
            for (OutputFile file : files) {
                Files.deleteIfExists(draft.apply(file));
            }
        }
        Arrays.stream(OutputFile.values())
                .filter(file -> !files.contains(file) && Files.exists(folder.resolve(file.fileName())))
                .forEach(file -> System.err.println(
                        "Note: " + folder.resolve(file.fileName()) + " is left from an earlier run."));
        System.err.println("Results are in " + folder + "; open " + folder.resolve(OutputFile.REPORT.fileName())
                + " for the charts.");
    }
}
