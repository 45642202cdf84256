package io.epiloop.scenario.internal.network;

import java.util.List;

/** Some people on day 0: those named by their numbers, so many at random from each group, and so many at random from all. */
public record Selection(List<Integer> named, List<Integer> ofGroups, int ofAll) {
    public static Selection any(int count) {
        return new Selection(List.of(), List.of(), count);
    }

    public int size() {
        return named.size() + ofGroups.stream().mapToInt(count -> count).sum() + ofAll;
    }
}
