package io.epiloop.table.internal.array;

import java.util.List;

/** An index of a parameter, such as {@code age2}, with the labels that it runs over. */
public record StrataIndex(String name, List<String> labels) {
    public int size() {
        return labels.size();
    }

    /** Whether all its labels are among a file's. */
    boolean isAmong(List<String> given) {
        return given.size() >= labels.size() && LabelMatcher.isComplete(LabelMatcher.match(labels, given));
    }
}
