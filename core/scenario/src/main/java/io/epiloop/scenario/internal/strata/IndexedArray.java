package io.epiloop.scenario.internal.strata;

import io.epiloop.expression.Syntax;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.table.internal.SparseArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A parameter or helper with indices that has no name for each cell, such as {@code M.region.region2}. It has either
 * numbers or a formula, or neither if its file is not opened.
 *
 * <p>A <em>selection</em> gives, for each index, the place of a label, {@link #ANY} or {@link #WANTED}.
 */
public final class IndexedArray {
    static final int ANY = -1;
    static final int WANTED = -2;

    private final Strata strata;
    private final Field entry;
    private final boolean isParameter;
    private final String[] parts;
    private final List<String> indices;
    private final int[] sizes;
    private final @Nullable SparseArray numbers;
    private final @Nullable Syntax formula;

    /** The positions of the cells that have an entry of their own, such as {@code M.north.south}. */
    private final List<Long> overridden = new ArrayList<>();

    /** For each shape of selection, and then for each choice of its labels, the places that are listed. */
    private final Map<Integer, Map<Long, int[]>> slices = new HashMap<>();

    public IndexedArray(
            Strata strata, Field entry, boolean isParameter, @Nullable SparseArray numbers, @Nullable Syntax formula) {
        this.strata = strata;
        this.entry = entry;
        this.isParameter = isParameter;
        this.parts = entry.name().split("\\.", -1);
        this.indices = strata.indices(entry.name());
        this.sizes =
                indices.stream().mapToInt(index -> strata.labels(index).size()).toArray();
        this.numbers = numbers;
        this.formula = formula;
    }

    public Field entry() {
        return entry;
    }

    public boolean isParameter() {
        return isParameter;
    }

    public @Nullable Syntax formula() {
        return formula;
    }

    public boolean isUnopened() {
        return numbers == null && formula == null;
    }

    List<String> indices() {
        return indices;
    }

    /** The value of a cell that this array {@link #holds}. NaN if it has no numbers. */
    public double number(String name) {
        int[] selection = select(name.split("\\.", -1), Map.of());
        return numbers == null || selection == null ? Double.NaN : numbers.get(position(selection));
    }

    /** The label of each index in the name of a cell. */
    public Map<String, String> choice(String name) {
        String[] given = name.split("\\.", -1);
        Map<String, String> choice = new HashMap<>();
        for (int i = 1; i < parts.length; i++) {
            if (indices.contains(parts[i])) {
                choice.put(parts[i], given[i]);
            }
        }
        return choice;
    }

    /** The name of a cell off the diagonal, where a formula over distances is defined. */
    public String sampleCell() {
        Map<String, String> choice = new HashMap<>();
        for (int k = 0; k < sizes.length; k++) {
            choice.put(indices.get(k), strata.labels(indices.get(k)).get(k % sizes[k]));
        }
        return new StrataText(strata).fill(entry.name(), choice);
    }

    /** Whether this is the name of one of its cells. */
    public boolean holds(String name) {
        int[] selection = select(name.split("\\.", -1), Map.of());
        if (selection == null) {
            return false;
        }
        for (int place : selection) {
            if (place < 0) {
                return false;
            }
        }
        return true;
    }

    /** Records that a cell which it holds has an entry of its own, and so may differ from 0. */
    public void override(String name) {
        int[] selection = select(name.split("\\.", -1), Map.of());
        if (selection != null) {
            overridden.add(position(selection));
        }
    }

    /**
     * The selection that the parts of a name make. An index among them is {@link #ANY}, unless {@code bound} says
     * otherwise. Null if the name may stand for something outside this array.
     */
    int @Nullable [] select(String[] given, Map<String, Integer> bound) {
        if (given.length != parts.length) {
            return null;
        }
        int[] selection = new int[sizes.length];
        for (int i = 0, k = 0; i < parts.length; i++) {
            if (i > 0 && k < sizes.length && parts[i].equals(indices.get(k))) {
                int place = strata.place(parts[i], given[i]);
                if (place < 0 && !strata.shareDimension(parts[i], given[i])) {
                    return null;
                }
                selection[k++] = place >= 0 ? place : bound.getOrDefault(given[i], ANY);
            } else if (!parts[i].equals(given[i])) {
                return null;
            }
        }
        return selection;
    }

    /**
     * The places, rising, along the wanted index at which the selection has a number other than 0 or an entry of its
     * own. If the file is not opened, two places stand for them all.
     */
    synchronized int[] listed(int[] selection, int wanted) {
        if (isUnopened()) {
            return IntStream.range(0, Math.min(2, sizes[wanted])).toArray();
        }
        int fixed = 0;
        for (int k = 0; k < sizes.length; k++) {
            fixed |= selection[k] >= 0 ? 1 << k : 0;
        }
        return slices.computeIfAbsent(fixed * Integer.SIZE + wanted, shape -> slices(selection, wanted))
                .getOrDefault(position(selection), new int[0]);
    }

    private Map<Long, int[]> slices(int[] selection, int wanted) {
        SparseArray cells = numbers;
        LongStream nonZero = cells == null
                ? LongStream.empty()
                : IntStream.range(0, cells.values().length)
                        .filter(i -> cells.values()[i] != 0)
                        .mapToLong(i -> cells.positions()[i]);
        Map<Long, IntStream.Builder> found = new HashMap<>();
        int[] places = new int[sizes.length];
        LongStream.concat(nonZero, overridden.stream().mapToLong(Long::longValue))
                .forEach(position -> {
                    int place = 0;
                    long rest = position;
                    for (int k = sizes.length - 1; k >= 0; rest /= sizes[k--]) {
                        places[k] = selection[k] >= 0 ? (int) (rest % sizes[k]) : ANY;
                        place = k == wanted ? (int) (rest % sizes[k]) : place;
                    }
                    found.computeIfAbsent(position(places), key -> IntStream.builder())
                            .add(place);
                });
        Map<Long, int[]> result = new HashMap<>();
        found.forEach((key, each) -> result.put(key, sortedOnce(each.build().toArray())));
        return result;
    }

    /** Sorts the places in their array, and returns them without repeats. */
    static int[] sortedOnce(int[] places) {
        Arrays.sort(places);
        int count = 0;
        for (int place : places) {
            if (count == 0 || places[count - 1] != place) {
                places[count++] = place;
            }
        }
        return Arrays.copyOf(places, count);
    }

    /** An index without a label counts as having its first. */
    private long position(int[] selection) {
        long position = 0;
        for (int k = 0; k < sizes.length; k++) {
            position = position * sizes[k] + Math.max(0, selection[k]);
        }
        return position;
    }
}
