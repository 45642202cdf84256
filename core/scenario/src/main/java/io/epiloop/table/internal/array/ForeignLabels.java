package io.epiloop.table.internal.array;

import java.util.List;
import java.util.Optional;

/** Finds how another party spells a dimension's labels, by the rules of {@link LabelMatcher}. */
public final class ForeignLabels {
    private ForeignLabels() {}

    /** The offered text that stands for one of the labels. Empty if none does, or if that is ambiguous. */
    public static Optional<String> of(String label, List<String> labels, List<String> offered) {
        int place = LabelMatcher.match(labels, offered)[labels.indexOf(label)];
        return place == LabelMatcher.NONE ? Optional.empty() : Optional.of(offered.get(place));
    }
}
