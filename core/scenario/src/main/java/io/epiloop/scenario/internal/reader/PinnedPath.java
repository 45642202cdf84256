package io.epiloop.scenario.internal.reader;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A path as a resolved scenario writes it, such as {@code posterior.csv#sha256=…&stream=…}.
 *
 * @param sha256 of the content; null until the file is pinned
 * @param stream names the random stream that draws the file's rows; see {@code DrawFiles}
 */
public record PinnedPath(
        String path, @Nullable String sha256, @Nullable String stream) {
    private static final Pattern PINNED =
            Pattern.compile("(.*)#sha256=([0-9a-f]{64})(?:&stream=(.*))?", Pattern.DOTALL);

    public static PinnedPath of(String text) {
        Matcher pinned = PINNED.matcher(text);
        return pinned.matches()
                ? new PinnedPath(pinned.group(1), pinned.group(2), pinned.group(3))
                : new PinnedPath(text, null, null);
    }

    public String text() {
        return path + (sha256 == null ? "" : "#sha256=" + sha256) + (stream == null ? "" : "&stream=" + stream);
    }
}
