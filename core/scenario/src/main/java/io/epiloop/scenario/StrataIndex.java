package io.epiloop.scenario;

import java.util.List;

/** An index of a parameter, such as {@code age2}, with the labels that it runs over. */
record StrataIndex(String name, List<String> labels) {
    int size() {
        return labels.size();
    }

    /** Whether all its labels are among a file's. */
    boolean isAmong(List<String> given) {
        return Labels.isComplete(Labels.match(labels, given));
    }
}
