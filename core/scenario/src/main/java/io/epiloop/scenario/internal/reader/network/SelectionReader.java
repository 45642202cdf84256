package io.epiloop.scenario.internal.reader.network;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.ValueType;
import io.epiloop.scenario.internal.network.Demography;
import io.epiloop.scenario.internal.network.Roster;
import io.epiloop.scenario.internal.network.Selection;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads who is infectious or immune on day 0. */
record SelectionReader(Demography demography, NameList groups, Namespace names, boolean hasFiles) {
    static final ValueType TYPE =
            ValueType.either(ValueType.NUMBER, ValueType.named(ValueType.NUMBER), ValueType.listOf(ValueType.TEXT));

    /** @param earlier those who are taken already */
    Selection read(Field field, Selection earlier) {
        boolean isKnown = demography.population() > 0;
        Selection selection;
        if (field.node() instanceof Node.Sequence) {
            selection = new Selection(named(field, earlier), List.of(), 0);
        } else if (field.node() instanceof Node.Mapping) {
            Integer[] counts = new Integer[demography.sizes().size()];
            Arrays.fill(counts, 0);
            for (Field entry : field.entries()) {
                int group = groups.number(entry.name(), entry);
                if (group >= 0) {
                    int taken = earlier.ofGroups().isEmpty()
                            ? 0
                            : earlier.ofGroups().get(group);
                    counts[group] = (int)
                            names.whole(entry, 0, isKnown ? demography.sizes().get(group) - taken : Integer.MAX_VALUE);
                }
            }
            selection = new Selection(List.of(), List.of(counts), 0);
        } else {
            return Selection.any((int)
                    names.whole(field, 0, isKnown ? demography.population() - earlier.size() : Integer.MAX_VALUE));
        }
        if (isKnown && selection.size() + earlier.size() > demography.population()) {
            field.problem("with the first cases, these are more than the " + demography.population() + " people");
        }
        return selection;
    }

    private List<Integer> named(Field field, Selection earlier) {
        if (!hasFiles) {
            field.problem("only the people of a file have ids; give a number, or one for each group as in {child: 5}");
        }
        Roster roster = demography.roster();
        if (roster.equals(Roster.EMPTY)) {
            return List.of();
        }
        List<Field> items = field.items();
        int[] numbers = roster.numbers(
                items.stream().map(item -> item.text().orElse("")).toList());
        Set<Integer> seen = new HashSet<>(earlier.named());
        for (int i = 0; i < numbers.length; i++) {
            if (numbers[i] < 0) {
                items.get(i).problem("no file names the person '" + items.get(i).optionalText() + "'");
            } else if (!seen.add(numbers[i])) {
                items.get(i).problem("this person is named already");
            }
        }
        return Arrays.stream(numbers)
                .filter(number -> number >= 0)
                .sorted()
                .boxed()
                .toList();
    }
}
