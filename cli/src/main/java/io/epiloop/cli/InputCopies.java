package io.epiloop.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.epiloop.analysis.OutputFile;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * Keeps the tables and arrays that a resolved scenario leaves in their files beside its {@code run.json}, so that the
 * output folder runs again by itself. A copy is named for its hash.
 */
final class InputCopies {
    private static final int HASH_DIGITS = 16;

    private InputCopies() {}

    /** Where a folder has its copy of a file, which keeps its extension. */
    static Path in(Path folder, String name, String sha256) {
        String extension = name.replaceFirst("(?s)^.*?((\\.[A-Za-z]{2,4})?(\\.gz)?)$", "$1");
        return folder.resolve("input-" + sha256.substring(0, HASH_DIGITS) + extension);
    }

    /** For a folder that has its {@code run.json}, from the server that ran it. */
    static void fetch(Path folder, ServerClient server) throws IOException {
        String resolved = new ObjectMapper()
                .readTree(folder.resolve(OutputFile.RUN.fileName()).toFile())
                .path("scenario")
                .toString();
        if (!resolved.contains("#sha256=")) {
            return;
        }
        Scenario scenario = Scenario.readStored(resolved, Datasets.UNOPENED);
        Map<String, byte[]> files = new HashMap<>();
        for (Map.Entry<String, String> table :
                Datasets.tablePathsByHash(scenario).entrySet()) {
            files.put(table.getValue(), server.dataset(table.getKey()));
        }
        write(folder, scenario, files);
    }

    /** The files are given by the names that the scenario has for them. */
    static void write(Path folder, Scenario scenario, Map<String, byte[]> files) throws IOException {
        Set<String> wanted = Datasets.tablePathsByHash(scenario).keySet();
        if (wanted.isEmpty()) {
            return;
        }
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            String hash = Datasets.sha256(file.getValue());
            if (wanted.contains(hash)) {
                Path draft = folder.resolve(".input." + ProcessHandle.current().pid() + ".part");
                try {
                    Files.write(draft, file.getValue());
                    Files.move(draft, in(folder, file.getKey(), hash), StandardCopyOption.ATOMIC_MOVE);
                } finally {
                    Files.deleteIfExists(draft);
                }
            }
        }
    }
}
