package io.epiloop.runs.internal.api;

import io.epiloop.runs.internal.store.RunLabels;
import io.epiloop.runs.internal.store.RunQuery;
import io.epiloop.support.Refusal;
import io.epiloop.support.RunState;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The query of a request for the list of runs, as it was sent. */
public record ListParameters(
        @QueryParam("limit") @DefaultValue("1000") String limit,
        @QueryParam("offset") @DefaultValue("0") String offset,
        @QueryParam("search") @Nullable String search,
        @QueryParam("tag") List<String> tags,
        @QueryParam("state") @Nullable String state,
        @QueryParam("submitted_by") @Nullable String submittedBy,
        @QueryParam("sort") @Nullable String sort,
        @QueryParam("order") @Nullable String order) {

    private static final int LONGEST_SEARCH = 200;
    private static final int MOST_TERMS = 20;
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\p{Z}\\p{Cc}]+");

    private enum Order {
        ASC,
        DESC
    }

    /** All runs, newest first. */
    public static ListParameters page(String limit, String offset) {
        return new ListParameters(limit, offset, null, List.of(), null, null, null, null);
    }

    public RunQuery query() {
        String text = Objects.requireNonNullElse(search, "");
        List<String> words = BETWEEN_WORDS
                .splitAsStream(text)
                .filter(word -> !word.isEmpty())
                .toList();
        if (text.length() > LONGEST_SEARCH || words.size() + tags.size() > MOST_TERMS) {
            throw new Refusal(
                    Response.Status.BAD_REQUEST,
                    "a search has " + LONGEST_SEARCH + " characters, and " + MOST_TERMS + " words and tags, at most");
        }
        RunQuery.Sort by = choice("sort", sort, RunQuery.Sort.values()).orElse(RunQuery.Sort.CREATED_AT);
        return new RunQuery(
                words,
                tags.stream().map(RunLabels::checkedTag).toList(),
                choice("state", state, RunState.values()).orElse(null),
                submittedBy == null || submittedBy.isEmpty() ? null : submittedBy.replace('\0', ' '),
                by,
                choice("order", order, Order.values()).map(Order.DESC::equals).orElse(by == RunQuery.Sort.CREATED_AT),
                count("limit", limit),
                count("offset", offset));
    }

    static int count(String name, String text) {
        if (!text.matches("[0-9]{1,9}")) {
            throw new Refusal(Response.Status.BAD_REQUEST, name + " must be a whole number from 0 to 999999999");
        }
        return Integer.parseInt(text);
    }

    /** Empty if the parameter is absent. Its values are the constants' names in lower case. */
    static <E extends Enum<E>> Optional<E> choice(String name, @Nullable String text, E[] choices) {
        if (text == null || text.isEmpty()) {
            return Optional.empty();
        }
        List<String> keys = Stream.of(choices)
                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                .toList();
        if (!keys.contains(text)) {
            throw new Refusal(Response.Status.BAD_REQUEST, name + " must be one of " + String.join(", ", keys));
        }
        return Optional.of(choices[keys.indexOf(text)]);
    }
}
