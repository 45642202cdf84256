package io.epiloop.scenario.internal.network;

import io.epiloop.scenario.EdgeList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a graph file holds.
 *
 * @param source the file's hash and how it was read; two are equal if this is
 * @param ids of the people of {@code edges}, in the {@link Roster#ORDER}
 * @param meetings each line of a file of timed contacts, if the times were asked for
 */
public record ContactFile(
        String source,
        EdgeList edges,
        List<String> ids,
        @Nullable Meetings meetings) {
    /** Who met whom, and when. Times that were dates are now seconds. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Meetings(int[] one, int[] other, double[] times, boolean areDates) {}

    public ContactFile from(String newSource) {
        return new ContactFile(newSource, edges, ids, meetings);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ContactFile file && source.equals(file.source);
    }

    @Override
    public int hashCode() {
        return source.hashCode();
    }
}
