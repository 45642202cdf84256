package io.epiloop.scenario.internal.reader.network;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.listOf;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.network.Vaccination;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads {@code vaccination}. */
final class VaccinationReader {
    static final Section KEYS = new Section();
    private static final Key DOSES = KEYS.add(
            "doses",
            EXPRESSION,
            REQUIRED,
            "The number of doses that are given each day. It may read levers, tables and t.");
    private static final Key PRIORITY = KEYS.add(
            "priority",
            listOf(either(TEXT, listOf(TEXT))),
            inWords("everyone in random order; with rings, nobody else"),
            "The groups that get doses, in order. Those in one inner list share their turn.");
    static final Key RINGS = KEYS.add(
            "rings",
            listOf(TEXT),
            OPTIONAL,
            "Ring vaccination: the layers in which the neighbours of each confirmed case get doses first, or [all].");
    private static final Key UPTAKE =
            KEYS.add("uptake", NUMBER, byDefault(1), "The share of people who accept a dose.");
    private static final Key DELAY = KEYS.add("delay", NUMBER, byDefault(0), "Days from a dose until it protects.");
    private static final Key AGAINST_INFECTION = KEYS.add(
            "against_infection",
            NUMBER,
            REQUIRED,
            "The efficacy against infection: the share by which its probability falls at each contact.");
    private static final Key AGAINST_SEVERE = KEYS.add(
            "against_severe",
            NUMBER,
            byDefault(0),
            "The efficacy against hospital admission, for a vaccinated person who is infected all the same.");
    private static final Key LASTS =
            KEYS.add("lasts", StayReader.TYPES, inWords("for ever"), "How long the protection lasts.");

    private VaccinationReader() {}

    static @Nullable Vaccination read(
            Field model, NameList groups, NameList layers, Namespace names, Function<Field, Expr> control) {
        Field field = model.get(NetworkKeys.VACCINATION).allow(KEYS);
        if (!field.isPresent()) {
            return null;
        }
        NetworkKeys.forbid(
                field.get(AGAINST_SEVERE), !model.get(NetworkKeys.HOSPITAL).isPresent(), "without a hospital");
        List<List<Integer>> priority =
                field.get(PRIORITY).items().stream().map(groups::numbers).toList();
        if (priority.stream().flatMap(List::stream).distinct().count()
                < priority.stream().mapToInt(List::size).sum()) {
            field.get(PRIORITY).problem("names a group twice");
        }
        boolean isForAll = !field.get(PRIORITY).isPresent() && !field.get(RINGS).isPresent();
        return new Vaccination(
                control.apply(field.get(DOSES)),
                rings(field.get(RINGS), layers),
                isForAll ? List.of(List.of()) : priority,
                names.share(field.get(UPTAKE)),
                names.number(field.get(DELAY), n -> n >= 0, "0 or more"),
                names.share(field.get(AGAINST_INFECTION)),
                names.share(field.get(AGAINST_SEVERE)),
                field.get(LASTS).isPresent() ? new StayReader(field.get(LASTS), names, 0).read() : null);
    }

    private static List<Integer> rings(Field field, NameList layers) {
        Node first = field.node() instanceof Node.Sequence list && list.items().size() == 1
                ? list.items().get(0)
                : field.node();
        return first instanceof Node.Scalar word
                        && word.text().equals("all")
                        && !layers.all().contains("all")
                ? IntStream.range(0, Math.max(1, layers.all().size())).boxed().toList()
                : layers.numbers(field);
    }
}
