package io.epiloop.table.internal.array;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows, or the columns, of a table that gives values for strata.
 *
 * @param what "rows" or "columns"
 * @param given their labels, which are empty where the file has none
 * @param numbers the numbers of each row or column, with NaN for a cell that has none
 */
record GridAxis(String what, List<String> given, double[][] numbers) {
    /** For each label, the row or column that holds its values. The others must be totals. */
    int[] places(String index, List<String> labels, DataTable table) {
        return places(index, labels, "labels", table);
    }

    /**
     * The places on an axis of a square matrix that lacks the labels. A matrix over one dimension has the same order
     * down and across, so this axis follows the other.
     */
    int[] placesFollowing(GridAxis other, int[] otherPlaces, StrataIndex index, DataTable table) {
        int[] order = IntStream.range(0, index.size())
                .boxed()
                .sorted(Comparator.comparingInt(i -> otherPlaces[i]))
                .mapToInt(i -> i)
                .toArray();
        if (IntStream.range(0, order.length).allMatch(i -> order[i] == i)) {
            return places(index.name(), index.labels(), table);
        }
        int[] inFileOrder = places(
                index.name(), Arrays.stream(order).mapToObj(index.labels()::get).toList(), other.what, table);
        if (given.stream().allMatch(String::isEmpty)) {
            table.note("the " + what + " have no labels, and are taken in the order of the " + other.what);
        }
        int[] places = new int[order.length];
        IntStream.range(0, order.length).forEach(i -> places[order[i]] = inFileOrder[i]);
        return places;
    }

    /** Whether both have the same labels, but not in the same order. */
    boolean isReorderingOf(GridAxis other) {
        return !given.equals(other.given)
                && given.stream()
                        .sorted()
                        .toList()
                        .equals(other.given.stream().sorted().toList());
    }

    private int[] places(String index, List<String> labels, String orderedBy, DataTable table) {
        int[] found = LabelMatcher.match(labels, given);
        if (LabelMatcher.isComplete(found)) {
            Set<Integer> matched = Arrays.stream(found).boxed().collect(Collectors.toSet());
            List<Integer> others = where(i -> !matched.contains(i));
            List<Integer> strays = others.stream()
                    .filter(i -> !Totals.startsWithTotalLabel(given.get(i)) && !isTotalOrSubtotal(i, matched))
                    .toList();
            if (!strays.isEmpty()) {
                throw new InvalidScenarioException(
                        0,
                        "it has " + given.size() + " " + what + ", and " + index + " has " + labels.size()
                                + " labels; these are neither labels nor totals: " + listed(strays));
            }
            noteTotals(others, table);
            noteLooseMatches(labels, given, found, table);
            return found;
        }
        List<Integer> kept = withoutTotals(labels.size(), found);
        List<String> theirs = kept.stream().map(given::get).toList();
        if (kept.size() != labels.size()) {
            throw new InvalidScenarioException(
                    0, "it has " + kept.size() + " " + what + ", and " + index + " has " + labels.size() + " labels");
        }
        if (!LabelMatcher.mayBeInOrder(labels, theirs)) {
            throw new InvalidScenarioException(
                    0,
                    "the file's " + what + " are " + DataTable.listed(theirs)
                            + ", which are neither the labels nor in their order; label them "
                            + DataTable.listed(labels));
        }
        noteTotals(where(i -> !kept.contains(i)), table);
        if (theirs.stream().anyMatch(label -> !label.isEmpty())) {
            table.note("the file's " + what + " (" + DataTable.listed(theirs) + ") are taken in the order of the "
                    + orderedBy);
        }
        return kept.stream().mapToInt(i -> i).toArray();
    }

    static void noteLooseMatches(List<String> labels, List<String> given, int[] found, DataTable table) {
        List<String> loose = IntStream.range(0, found.length)
                .filter(i -> found[i] != LabelMatcher.NONE && LabelMatcher.differ(labels.get(i), given.get(found[i])))
                .mapToObj(i -> "'" + given.get(found[i]) + "' as " + labels.get(i))
                .toList();
        if (!loose.isEmpty()) {
            table.note("reading " + DataTable.listed(loose));
        }
    }

    /** Whether the last is the sum of the others. */
    boolean endsInTotal() {
        return isSum(given.size() - 1, where(i -> i < given.size() - 1));
    }

    boolean startsWithTotal() {
        return isSum(0, where(i -> i > 0));
    }

    /**
     * The positions that are not totals. An unlabelled total is looked for only if there is one value too many, so that
     * three strata with 100, 200 and 300 people keep all three.
     */
    private List<Integer> withoutTotals(int wanted, int[] found) {
        IntPredicate isLabel = i -> Arrays.stream(found).anyMatch(place -> place == i);
        List<Integer> kept = new ArrayList<>(where(i -> isLabel.test(i)
                || !(given.size() > wanted
                        ? Totals.startsWithTotalLabel(given.get(i))
                        : Totals.isTotalLabel(given.get(i)))));
        for (int end : new int[] {kept.size() - 1, 0}) {
            if (kept.size() == wanted + 1 && !isLabel.test(kept.get(end))) {
                int candidate = kept.remove(end);
                if (!isSum(candidate, kept)) {
                    kept.add(end, candidate);
                }
            }
        }
        return kept;
    }

    /** A subtotal sums the run of labelled ones just before or after it. */
    private boolean isTotalOrSubtotal(int place, Set<Integer> matched) {
        return isSum(place, where(matched::contains))
                || IntStream.of(-1, 1)
                        .mapToObj(step -> IntStream.iterate(place + step, matched::contains, i -> i + step)
                                .boxed()
                                .toList())
                        .anyMatch(run -> run.size() > 1 && isSum(place, run));
    }

    private boolean isSum(int place, List<Integer> parts) {
        int[] filled = IntStream.range(0, numbers[place].length)
                .filter(i -> !Double.isNaN(numbers[place][i]))
                .toArray();
        return filled.length > 0
                && Arrays.stream(filled)
                        .allMatch(i -> Totals.equalsAfterRounding(
                                numbers[place][i],
                                parts.stream()
                                        .mapToDouble(part -> numbers[part][i])
                                        .sum()));
    }

    private void noteTotals(List<Integer> totals, DataTable table) {
        if (!totals.isEmpty()) {
            table.note(what + " left out as totals: " + listed(totals));
        }
    }

    private String listed(List<Integer> places) {
        return DataTable.listed(places.stream()
                .map(i -> given.get(i).isEmpty() ? "number " + (i + 1) : given.get(i))
                .toList());
    }

    private List<Integer> where(IntPredicate test) {
        return IntStream.range(0, given.size()).filter(test).boxed().toList();
    }
}
