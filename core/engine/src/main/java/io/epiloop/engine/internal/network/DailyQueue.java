package io.epiloop.engine.internal.network;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Things that fall due, by day, in the order in which they were added. What lies beyond the last day is dropped. */
public final class DailyQueue<T> {
    private final List<@Nullable List<T>> days;

    public DailyQueue(int lastDay) {
        days = new ArrayList<>(Collections.nCopies(lastDay + 1, null));
    }

    /** With each entry replaced by what the function makes of it. */
    public DailyQueue<T> copy(UnaryOperator<T> counterpart) {
        DailyQueue<T> copy = new DailyQueue<>(days.size() - 1);
        for (int day = 0; day < days.size(); day++) {
            for (T entry : Objects.requireNonNullElse(days.get(day), List.<T>of())) {
                copy.add(day, counterpart.apply(entry));
            }
        }
        return copy;
    }

    public void add(double day, T entry) {
        if (day < days.size()) {
            List<T> entries = days.get((int) day);
            if (entries == null) {
                entries = new ArrayList<>();
                days.set((int) day, entries);
            }
            entries.add(entry);
        }
    }

    /** Removes and returns a day's entries. Any that are added for that day afterwards come with the next call. */
    public List<T> take(int day) {
        return Objects.requireNonNullElse(days.set(day, null), List.of());
    }
}
