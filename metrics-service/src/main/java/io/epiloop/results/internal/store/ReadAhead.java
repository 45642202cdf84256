package io.epiloop.results.internal.store;

import io.epiloop.analysis.Span;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Spares a query for each of thousands of outcomes or series. While a variant's items are asked for in order, each query fetches
 * twice as many as the last. An item is forgotten once it has been handed out, so the caller may change it.
 */
final class ReadAhead<T> {
    /** 16 MB, shared among the variants, because a comparison reads them side by side. */
    private static final int MOST_VALUES = 1 << 21;

    private static final int MOST_ITEMS = 256;

    private record Fetched<T>(Span replicates, Span positions, Map<Integer, T> items) {}

    private final int valuesForEachVariant;
    private final Map<Integer, Fetched<T>> byVariant = new HashMap<>();

    ReadAhead(int variants) {
        valuesForEachVariant = MOST_VALUES / variants;
    }

    /**
     * The item at a position, or null if there is none.
     *
     * @param valuesEach the size of an item
     * @param fetch gives the items in a range of positions, in a map that may be changed
     */
    synchronized @Nullable T take(
            int variant, Span replicates, int position, long valuesEach, Function<Span, Map<Integer, T>> fetch) {
        Fetched<T> last = byVariant.get(variant);
        long count = 1;
        if (last != null && last.replicates().equals(replicates)) {
            if (last.items().containsKey(position)) {
                return last.items().remove(position);
            }
            int skipped = position - last.positions().end();
            if (skipped >= 0 && skipped < last.positions().count()) {
                count = Math.min(2L * last.positions().count(), valuesForEachVariant / Math.max(1, valuesEach));
            }
        }
        Span positions = new Span(position, (int) Math.max(1, Math.min(count, MOST_ITEMS)));
        Map<Integer, T> items = fetch.apply(positions);
        byVariant.put(variant, new Fetched<>(replicates, positions, items));
        return items.remove(position);
    }
}
