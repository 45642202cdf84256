package io.epiloop.cli.internal.http;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The query of a URL. */
public final class QueryString {
    private final StringJoiner text = new StringJoiner("&", "?", "").setEmptyValue("");

    /** A value that is null is left out. */
    public QueryString add(String name, @Nullable String value) {
        if (value != null) {
            text.add(name + "=" + encode(value));
        }
        return this;
    }

    public QueryString addEach(String name, Collection<String> values) {
        values.forEach(value -> add(name, value));
        return this;
    }

    /** It also suits a segment of a path. */
    public static String encode(String value) {
        return URLEncoder.encode(value, StandardCharsets.UTF_8).replace("+", "%20");
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
