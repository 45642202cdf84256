package io.epiloop.scenario.internal.network;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A list of all people.
 *
 * @param source the file's hash and how it was read; two are equal if this is
 * @param ids in the {@link Roster#ORDER}
 * @param groups the number of each one's group
 */
@SuppressWarnings("ArrayRecordComponent")
public record PeopleFile(String source, List<String> ids, byte[] groups, List<String> notes) {
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PeopleFile file && source.equals(file.source);
    }

    @Override
    public int hashCode() {
        return source.hashCode();
    }
}
