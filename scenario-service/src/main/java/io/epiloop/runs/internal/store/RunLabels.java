package io.epiloop.runs.internal.store;

import io.epiloop.support.Refusal;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The note and the tags that a user gives a run. Either is null if it is to stay as it is. */
public record RunLabels(@Nullable String note, @Nullable List<String> tags) {
    private static final int LONGEST_NOTE = 1000;
    private static final int LONGEST_TAG = 50;
    private static final int MOST_TAGS = 20;

    /** The labels without outer spaces and repeated tags. Throws a {@link Refusal} if they are not allowed. */
    public RunLabels checked() {
        List<String> distinct = tags == null
                ? null
                : tags.stream().map(RunLabels::checkedTag).distinct().toList();
        if (distinct != null && distinct.size() > MOST_TAGS) {
            throw new Refusal(Response.Status.BAD_REQUEST, "a run has " + MOST_TAGS + " tags at most");
        }
        return new RunLabels(note == null ? null : checkedNote(note), distinct);
    }

    private static String checkedNote(String given) {
        String text = given.replace("\r\n", "\n").strip();
        if (text.codePointCount(0, text.length()) > LONGEST_NOTE
                || text.chars().anyMatch(each -> Character.isISOControl(each) && each != '\n' && each != '\t')) {
            throw new Refusal(
                    Response.Status.BAD_REQUEST,
                    "a note has " + LONGEST_NOTE
                            + " characters at most, and no control character but line breaks and tabs");
        }
        return text;
    }

    /** A list of tags is written with commas between them, so no tag has one. */
    public static String checkedTag(@Nullable String given) {
        String tag = Objects.requireNonNullElse(given, "").strip();
        if (!tag.matches("[^,\\p{Cc}]{1," + LONGEST_TAG + "}")) {
            throw new Refusal(
                    Response.Status.BAD_REQUEST,
                    "a tag is one line of 1 to " + LONGEST_TAG + " characters, and has no comma");
        }
        return tag;
    }

    public void saveFor(Handle sql, UUID run) {
        if (note != null) {
            sql.execute("update run set note = ? where id = ?", note, run);
        }
        if (tags != null) {
            sql.createUpdate("update run set tags = :tags where id = :run")
                    .bindArray("tags", String.class, tags)
                    .bind("run", run)
                    .execute();
        }
    }
}
