package io.epiloop.analysis;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Which release of epiloop this is. */
public final class Release {
    private Release() {}

    public static String version() {
        return property("version");
    }

    static String property(String key) {
        return resource("/io/epiloop/analysis/release.properties")
                .lines()
                .filter(line -> line.startsWith(key + "="))
                .map(line -> line.substring(key.length() + 1))
                .findFirst()
                .orElseThrow();
    }

    /** A text file that ships with the release. */
    public static String resource(String path) {
        try (InputStream in = Objects.requireNonNull(Release.class.getResourceAsStream(path), path)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
