package io.epiloop.scenario.internal.reader.network;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.FLAG;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.named;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;

import io.epiloop.scenario.NetworkModel.Kind;
import io.epiloop.scenario.internal.document.Default;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.ModelReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The keys of a model of {@code type: network}, which {@link NetworkReader} reads. */
public final class NetworkKeys {
    static final Map<String, Kind> RESPONSES =
            Arrays.stream(Kind.values()).collect(Collectors.toMap(Kind::key, kind -> kind));

    private static final Default UNLESS_LAYERED = inWords("required, unless each of the layers has its own");

    static final Section RISK_KEYS = new Section();
    static final Key SHAPE = RISK_KEYS.add(
            "shape",
            NUMBER,
            OPTIONAL,
            "Draws each contact's probability of infection from a gamma distribution with this shape, cut off at 1.");
    static final Key OUTDOOR_SHARE = RISK_KEYS.add(
            "outdoor_share", NUMBER, OPTIONAL, "The share of contacts that are outdoors. It needs outdoor_factor.");
    static final Key OUTDOOR_FACTOR = RISK_KEYS.add(
            "outdoor_factor",
            NUMBER,
            OPTIONAL,
            "The mean risk of an outdoor contact, relative to one indoors. It needs outdoor_share.");

    static final Section IMPORT_KEYS = new Section();
    static final Key EVERY =
            IMPORT_KEYS.add("every", NUMBER, OPTIONAL, "Days between regular imports. Give this or rate.");
    static final Key FIRST = IMPORT_KEYS.add(
            "first",
            NUMBER,
            inWords("every - 0.5, or every / 2 if that is later"),
            "The time of the first regular import.");
    static final Key RATE =
            IMPORT_KEYS.add("rate", NUMBER, OPTIONAL, "Imports per day, at Poisson times. Give this or every.");

    static final Section RESPONSE_KEYS = new Section();
    static final Key RESPONSE_TYPE = RESPONSE_KEYS.add(
            "type", oneOf(RESPONSES.keySet()), REQUIRED, "Whether cases are quarantined, and who is traced or tested.");
    static final Key WINDOW = RESPONSE_KEYS.add(
            "window", NUMBER, byDefault(10), "Days that tracing looks back from a case's confirmation.");
    static final Key FOUND =
            RESPONSE_KEYS.add("found", NUMBER, byDefault(1), "The share of contacts that tracing finds.");
    static final Key TRACING_DELAY =
            RESPONSE_KEYS.add("delay", NUMBER, byDefault(0), "Days until tracing reaches the contacts.");

    static final Section QUARANTINE_KEYS = new Section();
    static final Key DAYS = QUARANTINE_KEYS.add(
            "days", NUMBER, byDefault(14), "The length of a quarantine. A new order extends a current one.");
    static final Key UNTIL_RECOVERED = QUARANTINE_KEYS.add(
            "until_recovered",
            FLAG,
            byDefault(false),
            "Whether a confirmed case's quarantine is extended to the midnight after recovery.");
    static final Key COMPLIANCE = QUARANTINE_KEYS.add(
            "compliance",
            NUMBER,
            byDefault(1),
            "The share of people who obey an order to quarantine. The rest never do.");
    static final Key FROM_ONSET = QUARANTINE_KEYS.add(
            "from_onset",
            FLAG,
            byDefault(false),
            "Whether people isolate when symptoms start, and not at the next midnight.");

    static final Section TEST_KEYS = new Section();
    static final Key SENSITIVITY =
            TEST_KEYS.add("sensitivity", NUMBER, byDefault(1), "The chance that an infected person tests positive.");
    static final Key SPECIFICITY =
            TEST_KEYS.add("specificity", NUMBER, byDefault(1), "The chance that an uninfected person tests negative.");
    static final Key RESULT_DELAY = TEST_KEYS.add(
            "delay", NUMBER, byDefault(0), "Days until the result. People are not quarantined while they wait.");
    static final Key POSITIVE_AFTER_RECOVERY = TEST_KEYS.add(
            "positive_after_recovery",
            NUMBER,
            byDefault(5),
            "A test can be positive until this many days after recovery.");

    static final Section LEVER_KEYS = new Section();
    static final Key LOCKDOWN = LEVER_KEYS.add("lockdown", NUMBER, byDefault(0), "The share of contacts that is cut.");
    static final Key TEST_CAPACITY = LEVER_KEYS.add(
            "test_capacity",
            NUMBER,
            inWords("unbounded"),
            "The most tests that can be made each midnight, rounded down.");
    static final Key QUARANTINE_THRESHOLD = LEVER_KEYS.add(
            "quarantine_threshold",
            NUMBER,
            byDefault(0),
            "A traced contact who is not tested is quarantined only if the risk of their meetings with the case is at least this.");
    static final Key LEVERS = new Key(
            ModelReader.LEVERS.name(), either(LEVER_KEYS, named(NUMBER)), OPTIONAL, ModelReader.LEVERS.description());

    public static final Section KEYS = new Section(LEVERS, ModelReader.TABLES, ModelReader.HELPERS);
    static final Key POPULATION = KEYS.add(
            "population",
            NUMBER,
            inWords("the people in a graph file"),
            "The number of people. Required unless the graph is a file.");
    public static final Key GRAPH = KEYS.add("graph", GraphReader.TYPES, UNLESS_LAYERED, "Who may meet whom.");
    static final Key CONTACTS_PER_DAY = KEYS.add(
            "contacts_per_day", NUMBER, UNLESS_LAYERED, "The mean number of contacts that a person has in a day.");
    static final Key TRANSMISSION = KEYS.add(
            "transmission",
            NUMBER,
            UNLESS_LAYERED,
            "The mean probability that one contact with a case infects a susceptible person.");
    static final Key RISK = KEYS.add(
            "risk", RISK_KEYS, inWords("all contacts alike"), "How contacts differ in their probability of infection.");
    static final Key LATENT =
            KEYS.add("latent", StayReader.TYPES, REQUIRED, "The time from infection until a person is infectious.");
    static final Key INFECTIOUS =
            KEYS.add("infectious", StayReader.TYPES, REQUIRED, "The time for which a person is infectious.");
    static final Key SYMPTOMATIC_SHARE =
            KEYS.add("symptomatic_share", NUMBER, byDefault(0.5), "The share of cases that get symptoms.");
    static final Key PRESYMPTOMATIC_INFECTIOUSNESS = KEYS.add(
            "presymptomatic_infectiousness",
            NUMBER,
            byDefault(1),
            "Infectiousness before symptoms start, relative to a case with symptoms.");
    static final Key ASYMPTOMATIC_INFECTIOUSNESS = KEYS.add(
            "asymptomatic_infectiousness",
            NUMBER,
            byDefault(1),
            "Infectiousness of a case that never gets symptoms, relative to one with symptoms.");
    static final Key INITIAL_INFECTIOUS = KEYS.add(
            "initial_infectious",
            SelectionReader.TYPE,
            REQUIRED,
            "Who becomes infectious on day 0: a number of random people, a number for each group, or a list of ids.");
    static final Key IMPORTS =
            KEYS.add("imports", IMPORT_KEYS, OPTIONAL, "Infections from outside, each of a random susceptible person.");
    static final Key RESPONSE = KEYS.add(
            "response",
            RESPONSE_KEYS,
            inWords("none"),
            "How the authorities test, trace and quarantine. They act each midnight.");
    static final Key QUARANTINE = KEYS.add("quarantine", QUARANTINE_KEYS, OPTIONAL, "The rules of quarantine.");
    static final Key TESTS = KEYS.add("tests", TEST_KEYS, OPTIONAL, "How accurate and quick tests are.");
    static final Key KNOWN_ACTIVE_DAYS = KEYS.add(
            "known_active_days",
            NUMBER,
            byDefault(14),
            "For how long a confirmed case counts in the series known_active.");

    static final Key LAYERS = KEYS.add(
            "layers",
            named(LayerReader.KEYS),
            OPTIONAL,
            "The settings in which people meet, in place of graph, contacts_per_day and transmission.");
    static final Key GROUPS =
            KEYS.add("groups", named(GroupReader.KEYS), OPTIONAL, "Kinds of people, such as age groups.");
    static final Key PEOPLE = KEYS.add("people", GroupReader.FILE_KEYS, OPTIONAL, "A file with a row for each person.");
    public static final Key SEED = KEYS.add(
            "seed", NUMBER, inWords("the run's seed"), "The seed from which the groups and the layers are made.");
    static final Key DISPERSION = KEYS.add(
            "dispersion",
            NUMBER,
            inWords("all cases alike"),
            "Superspreading: each case's infectiousness is multiplied by a gamma variable with mean 1 and this shape.");
    static final Key SEASON = KEYS.add(
            "season", EXPRESSION, inWords("1"), "Multiplies all transmission on a day. It may read tables and t.");
    static final Key INITIAL_IMMUNE = KEYS.add(
            "initial_immune",
            SelectionReader.TYPE,
            OPTIONAL,
            "Who is immune on day 0: a number of random people, a number for each group, or a list of ids.");
    static final Key IMMUNITY = KEYS.add(
            "immunity", StayReader.TYPES, inWords("for ever"), "How long people stay immune after an infection.");
    static final Key HOSPITAL = KEYS.add("hospital", HospitalReader.KEYS, OPTIONAL, "Admissions and deaths.");
    static final Key VACCINATION =
            KEYS.add("vaccination", VaccinationReader.KEYS, OPTIONAL, "Daily doses, and what they do.");

    private NetworkKeys() {}

    /** Whether a model has groups or layers, which follow its own seed. */
    public static boolean takesSeed(Field model) {
        return model.get(LAYERS).isPresent() || model.get(GROUPS).isPresent();
    }

    /** The keys that lead from a scenario's root to each part of its model that names a file. */
    public static List<List<String>> placesOfFiles(Field model) {
        List<List<String>> graphs = new ArrayList<>(List.of(List.of(GRAPH.name())));
        if (model.get(LAYERS).node() instanceof Node.Mapping layers) {
            layers.entries().keySet().forEach(name -> graphs.add(List.of(LAYERS.name(), name, GRAPH.name())));
        }
        return Stream.concat(
                        Stream.of(List.of(PEOPLE.name())),
                        graphs.stream()
                                .flatMap(graph -> Stream.of(graph, joined(graph, List.of(MixingReader.MATRIX.name())))))
                .filter(place -> place.stream()
                                .reduce(model, Field::entry, (first, last) -> last)
                                .get(FileKeys.PATH)
                                .node()
                        instanceof Node.Scalar)
                .map(place -> joined(List.of(model.name()), place))
                .toList();
    }

    private static List<String> joined(List<String> first, List<String> last) {
        return Stream.concat(first.stream(), last.stream()).toList();
    }

    static void forbid(Field field, boolean hasNoEffect, String why) {
        if (hasNoEffect && field.isPresent()) {
            field.problem("has no effect " + why + "; remove it, or set it to null in a variant");
        }
    }
}
