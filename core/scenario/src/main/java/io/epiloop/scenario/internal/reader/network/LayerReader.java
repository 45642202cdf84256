package io.epiloop.scenario.internal.reader.network;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.listOf;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.scenario.internal.network.Demography;
import io.epiloop.scenario.internal.network.Layer;
import io.epiloop.scenario.internal.network.Roster;
import io.epiloop.scenario.internal.network.Wiring;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.table.internal.DataTable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads one of the {@code layers}, or else the model's own graph, contacts and transmission as its only layer. */
final class LayerReader {
    static final Section KEYS = new Section();
    static final Key GRAPH = KEYS.add("graph", GraphReader.TYPES, REQUIRED, "Who may meet whom.");
    private static final Key WHO =
            KEYS.add("who", listOf(TEXT), inWords("everyone"), "The groups whose people belong to the layer.");
    private static final Key CONTACTS_PER_DAY = KEYS.add(
            "contacts_per_day",
            NUMBER,
            inWords("required, unless a matrix or a replay gives them"),
            "The mean number of contacts that a member has in a day.");
    private static final Key TRANSMISSION = KEYS.add(
            "transmission",
            NUMBER,
            REQUIRED,
            "The mean probability that one contact with a case infects a susceptible person.");
    private static final Key ACTIVITY = KEYS.add(
            "activity",
            EXPRESSION,
            inWords("1"),
            "The share of the layer's contacts that take place on a day, such as 1 - closed. It may read levers, tables and t.");
    private static final Section TRACING_KEYS = new Section();
    private static final Key FOUND = TRACING_KEYS.add(
            "found", NUMBER, inWords("the response's"), "The share of the layer's contacts that tracing finds.");
    private static final Key DELAY = TRACING_KEYS.add(
            "delay", NUMBER, inWords("the response's"), "Days until tracing reaches the layer's contacts.");
    private static final Key TRACING =
            KEYS.add("tracing", TRACING_KEYS, OPTIONAL, "How well and how soon the layer's contacts are traced.");
    private static final Key KEPT_IN_QUARANTINE = KEYS.add(
            "kept_in_quarantine",
            NUMBER,
            byDefault(0),
            "The share of the layer's contacts that someone in quarantine still has, as at home.");

    private final Field layer;
    private final boolean isNamed;
    private final Namespace names;
    private final Wiring.@Nullable FromFile file;

    /** Opens its graph's file, if it has one. */
    LayerReader(Field layer, boolean isNamed, Namespace names, Datasets datasets) {
        this.layer = isNamed ? layer.allow(KEYS) : layer;
        this.isNamed = isNamed;
        this.names = names;
        this.file = GraphFileReader.isFile(layer.get(GRAPH))
                ? new GraphFileReader(layer.get(GRAPH), names, datasets).read()
                : null;
    }

    boolean hasFile() {
        return file != null;
    }

    @Nullable
    ContactFile file() {
        return file == null ? null : file.file();
    }

    /** Each person in its file must be on the list of people. */
    void checkAgainst(Roster roster) {
        ContactFile own = file();
        if (own == null || roster.people() == null) {
            return;
        }
        int[] numbers = roster.numbers(own.ids());
        List<String> unknown = IntStream.range(0, numbers.length)
                .filter(i -> numbers[i] < 0)
                .mapToObj(own.ids()::get)
                .toList();
        if (!unknown.isEmpty()) {
            layer.get(GRAPH)
                    .problem("the file of people has no row for " + DataTable.listed(unknown)
                            + "; add them, or spell the ids alike in both files");
        }
    }

    Layer read(GraphReader.Setting setting, NetworkModel.Response response, Function<Field, Expr> control) {
        NetworkKeys.forbid(layer.get(WHO), isNamed && file != null, "on a graph file, which says itself who meets");
        // Two layers of one type must not have the same graph.
        long seed = setting.seed()
                + (isNamed ? 0x9e3779b97f4a7c15L * (2L * layer.name().hashCode() + 1) : 0);
        List<Integer> who = isNamed ? setting.groups().numbers(layer.get(WHO)) : List.of();
        Wiring wiring = new GraphReader(layer.get(GRAPH), who, setting, seed, file).read();
        double contacts = contacts(wiring, setting.demography());
        double transmission = names.share(layer.get(TRANSMISSION));
        if (!isNamed) {
            return new Layer("", wiring, contacts, transmission, Expr.one(), response.found(), response.delayDays(), 0);
        }
        Field tracing = layer.get(TRACING).allow(TRACING_KEYS);
        String why = "under response " + response.kind().key();
        NetworkKeys.forbid(tracing, !response.kind().traces(), why);
        NetworkKeys.forbid(layer.get(KEPT_IN_QUARANTINE), response.kind() == NetworkModel.Kind.NONE, why);
        Expr activity = layer.get(ACTIVITY).isPresent() ? control.apply(layer.get(ACTIVITY)) : Expr.one();
        if (activity instanceof Expr.Constant share
                && !activity.equals(ExpressionBinder.BROKEN)
                && !(share.value() >= 0 && share.value() <= 1)) {
            layer.get(ACTIVITY).problem("must be from 0 to 1, but is " + Numbers.text(share.value()));
        }
        return new Layer(
                layer.name(),
                wiring,
                contacts,
                transmission,
                activity,
                tracing.get(FOUND).isPresent() ? names.share(tracing.get(FOUND)) : response.found(),
                tracing.get(DELAY).isPresent()
                        ? (int) names.whole(tracing.get(DELAY), 0, NetworkReader.LONGEST_DAYS)
                        : response.delayDays(),
                names.share(layer.get(KEPT_IN_QUARANTINE)));
    }

    private double contacts(Wiring wiring, Demography demography) {
        Field field = layer.get(CONTACTS_PER_DAY);
        if (file != null && file.replay() != null) {
            NetworkKeys.forbid(field, true, "where a file's contacts are replayed");
            return Double.NaN;
        }
        return wiring instanceof Wiring.Mixing mixing && !field.isPresent()
                ? mixing.contactsPerDay(demography)
                : names.number(field, n -> n >= 0 && n <= 1000, "from 0 to 1000");
    }
}
