package io.epiloop.examples;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** The files of examples/, as they were when this release was built. */
public final class Examples {
    private static final String FOLDER = "/META-INF/resources/examples/";

    private Examples() {}

    /** In the order of examples/index.txt. */
    public static List<String> names() {
        return resource(FOLDER + "index.txt").lines().toList();
    }

    public static String text(String name) {
        return resource(FOLDER + name + ".yaml");
    }

    /** Any text that ships with the release. */
    public static String resource(String path) {
        try (InputStream in = Objects.requireNonNull(Examples.class.getResourceAsStream(path), path)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
