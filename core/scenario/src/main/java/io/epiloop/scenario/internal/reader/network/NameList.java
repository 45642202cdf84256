package io.epiloop.scenario.internal.reader.network;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import java.util.List;
import java.util.Set;

/** Finds groups or layers by their names, which are known before anything else is read. */
record NameList(String what, List<String> all) {
    static NameList of(String what, Field section, int most) {
        List<Field> entries =
                section.entries().stream().filter(Field::isPresent).toList();
        if (entries.size() > most) {
            section.problem("a network has " + most + " " + what + "s at most");
        }
        entries.stream()
                .filter(entry -> !entry.name().matches("[\\p{L}\\p{N}_]+"))
                .forEach(entry -> entry.problem("the name of a " + what + " is letters, digits and '_'"));
        return new NameList(what, entries.stream().limit(most).map(Field::name).toList());
    }

    /** −1, with a problem recorded, if it is unknown. */
    int number(String name, Field field) {
        if (all.isEmpty()) {
            field.problem("names a " + what + ", and the model has none; add '" + what + "s' to it");
        } else if (!all.contains(name)) {
            field.unknown(what, name, () -> all);
        }
        return all.indexOf(name);
    }

    /** From one name, or a list of them. Empty if the field is left out. */
    List<Integer> numbers(Field field) {
        List<Field> items = field.node() instanceof Node.Scalar ? List.of(field) : field.items();
        List<Integer> numbers = items.stream()
                .map(item -> item.text().map(name -> number(name, item)).orElse(-1))
                .filter(number -> number >= 0)
                .toList();
        if (field.node() instanceof Node.Sequence && items.isEmpty()) {
            field.problem("name at least one " + what + ", or remove this key");
        } else if (Set.copyOf(numbers).size() < numbers.size()) {
            field.problem("names a " + what + " twice");
        }
        return numbers.stream().distinct().toList();
    }
}
