package io.epiloop.scenario;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A path as a resolved scenario writes it, such as {@code posterior.csv#sha256=…&stream=…}.
 *
 * @param sha256 of the content; null until the file is pinned
 * @param stream names the random stream that draws the file's rows; see {@link DrawFiles}
 */
record Pin(String path, @Nullable String sha256, @Nullable String stream) {
    private static final Pattern PINNED =
            Pattern.compile("(.*)#sha256=([0-9a-f]{64})(?:&stream=(.*))?", Pattern.DOTALL);

    static Pin of(String text) {
        Matcher pinned = PINNED.matcher(text);
        return pinned.matches()
                ? new Pin(pinned.group(1), pinned.group(2), pinned.group(3))
                : new Pin(text, null, null);
    }

    String text() {
        return path + (sha256 == null ? "" : "#sha256=" + sha256) + (stream == null ? "" : "&stream=" + stream);
    }
}
