package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.SearchSettings.Piece;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.policy.PolicyForm;
import io.epiloop.scenario.internal.reader.policy.PolicyReader;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;
import io.epiloop.scenario.internal.strata.Strata;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * Reads {@code optimise.schedule}. Each piece of a lever's schedule becomes a parameter of the searched variant, such as
 * {@code lockdown_day_14}, and a policy of {@code type: schedule} sets the lever to those. So the search is one over parameters.
 */
final class ScheduleReader {
    static final int MOST_PIECES = 200;

    private final Namespace names;
    private final List<Piece> pieces = new ArrayList<>();
    private final List<Question.Range> ranges = new ArrayList<>();
    private Variant variant;

    ScheduleReader(Field section, Namespace names, Variant searched) {
        this.names = names;
        this.variant = searched;
        section.entries().forEach(entry -> read(entry.allow(QuestionKeys.SCHEDULE_KEYS)));
    }

    /** With the schedules, each in the middle of its range. */
    Variant variant() {
        return variant;
    }

    List<Piece> pieces() {
        return pieces;
    }

    List<Question.Range> ranges() {
        return ranges;
    }

    private void read(Field entry) {
        Question.Range range = QuestionReader.bounds(entry, entry.name(), names);
        List<Variant.Lever> levers = levers(entry);
        long last = (long) Math.ceil(variant.simulation().days());
        long first = variant.origin().followsFit()
                ? (long) Math.ceil(variant.fittedPast().origin().fit().lastDay())
                : 0;
        double every = names.whole(entry.get(QuestionKeys.EVERY), 1, Integer.MAX_VALUE);
        Field fromField = entry.get(QuestionKeys.FROM);
        Field untilField = entry.get(QuestionKeys.UNTIL);
        double from = fromField.isPresent() ? names.whole(fromField, first, last - 1) : first;
        double until = untilField.isPresent() && from >= 0 ? names.whole(untilField, (long) from + 1, last) : last;
        if (levers.isEmpty() || !(range.min() < range.max() && every >= 1 && from >= 0 && until > from)) {
            return;
        }
        double count = Math.ceil((until - from) / every) * levers.size() + pieces.size();
        if (count > MOST_PIECES) {
            entry.problem("the schedule would have " + Numbers.text(count) + " pieces, and may have " + MOST_PIECES
                    + "; raise 'every', or search fewer days or levers");
            return;
        }
        long[] days = LongStream.concat(
                        LongStream.iterate((long) from, day -> day < until, day -> day + (long) every),
                        LongStream.of((long) until))
                .toArray();
        if (install(entry, levers, days, range.at(0.5))) {
            for (Variant.Lever lever : levers) {
                for (int i = 0; i + 1 < days.length; i++) {
                    String name = parameter(lever.name(), days[i]);
                    pieces.add(new Piece(name, lever.name(), days[i], days[i + 1]));
                    ranges.add(new Question.Range(name, range.min(), range.max(), range.step(), range.logarithmic()));
                }
            }
        }
    }

    /** The strata stay at the end of the name: {@code lockdown_day_14.north}. */
    private static String parameter(String lever, long day) {
        return Strata.stem(lever) + "_day_" + day
                + lever.substring(Strata.stem(lever).length());
    }

    /** A name with an index stands for the lever of each label. */
    private List<Variant.Lever> levers(Field entry) {
        Strata strata = new Strata(document().get(Strata.STRATA));
        List<Variant.Lever> levers = variant.levers().stream()
                .filter(lever -> StrataExpander.standsFor(entry.name(), lever.name(), strata))
                .toList();
        if (levers.isEmpty()) {
            entry.unknown(
                    "lever",
                    entry.name(),
                    () -> variant.levers().stream().map(Variant.Lever::name).toList());
        }
        return levers;
    }

    private Field document() {
        return Field.root(variant.origin().document(), new ArrayList<>());
    }

    /** Adds the parameters and the policy to the variant. The days are those on which the pieces begin, and the last one's end. */
    private boolean install(Field entry, List<Variant.Lever> levers, long[] days, double value) {
        List<Field> policies =
                new ArrayList<>(document().get(PolicyReader.POLICIES).items());
        Optional<Field> earlier = policies.stream()
                .filter(policy -> PolicyTypes.SCHEDULE.equals(
                                policy.get(PolicyTypes.TYPES.typeKey()).optionalText())
                        && entry.name().equals(policy.get(PolicyForm.LEVER).optionalText()))
                .findFirst();
        Optional<PolicySpec> mover = variant.policies().stream()
                .filter(policy -> policy.levers().stream().anyMatch(levers::contains))
                .findFirst();
        if (mover.isPresent() && earlier.isEmpty()) {
            entry.problem("a policy of type " + mover.get().type() + " already moves this lever in variant "
                    + variant.name() + "; search a variant without that policy, such as 'best: {policies: []}'");
            return false;
        }
        earlier.ifPresent(policies::remove);
        List<Node> points = new ArrayList<>(
                earlier.map(policy -> pointsBefore(days[0], policy)).orElse(List.of()));
        Map<String, Node> parameters = new LinkedHashMap<>();
        for (int i = 0; i + 1 < days.length; i++) {
            String name = parameter(entry.name(), days[i]);
            if (StrataExpander.isParameter(document(), parameter(levers.get(0).name(), days[i]))) {
                entry.problem(
                        "a piece of the schedule needs the name '" + name + "', which a parameter has; rename that");
                return false;
            }
            parameters.put(name, text(Numbers.text(value)));
            points.add(point(days[i], name));
        }
        long end = days[days.length - 1];
        if (end < variant.simulation().days()) {
            if (levers.stream()
                    .anyMatch(lever -> lever.initial() != levers.get(0).initial())) {
                entry.get(QuestionKeys.UNTIL)
                        .problem("needs levers that share their starting value; list them one by one");
                return false;
            }
            points.add(point(end, Numbers.text(levers.get(0).initial())));
        }
        // The past keeps its decisions on every day. Otherwise the policy decides only as often as it must.
        long every = earlier.isPresent()
                ? 1
                : LongStream.of(days)
                        .filter(day -> day < variant.simulation().days())
                        .mapToObj(BigInteger::valueOf)
                        .reduce(BigInteger.ZERO, BigInteger::gcd)
                        .longValue();
        List<Node> all = new ArrayList<>(policies.stream().map(Field::node).toList());
        all.add(policy(
                entry.name(),
                every > 0
                        ? Long.toString(every)
                        : Numbers.text(variant.simulation().days()),
                points));
        Node.Mapping patch = Node.Mapping.of(ScenarioKeys.PARAMETERS, new Node.Mapping(parameters, 0))
                .patched(Node.Mapping.of(PolicyReader.POLICIES, new Node.Sequence(all, 0)));
        try {
            variant = variant.origin().read(variant.name(), variant.swept(), patch, null);
            return true;
        } catch (InvalidScenarioException e) {
            entry.problem("as a policy that sets the lever on these days, "
                    + e.problems().get(0).cause());
            return false;
        }
    }

    /** What an existing schedule does before the search begins stays as it is. */
    private List<Node> pointsBefore(long day, Field policy) {
        Field points = policy.get(PolicyTypes.POINTS);
        Namespace own = VariantReader.parameters(document());
        return points.items().stream()
                .filter(point -> own.number(point.item(0)) < day)
                .map(Field::node)
                .toList();
    }

    private static Node policy(String lever, String every, List<Node> points) {
        Map<String, Node> keys = new LinkedHashMap<>();
        keys.put(PolicyTypes.TYPES.typeKey().name(), text(PolicyTypes.SCHEDULE));
        keys.put(PolicyForm.LEVER.name(), text(lever));
        keys.put(PolicyForm.EVERY.name(), text(every));
        keys.put(PolicyTypes.POINTS.name(), new Node.Sequence(points, 0));
        return new Node.Mapping(keys, 0);
    }

    private static Node point(long day, String value) {
        return new Node.Sequence(List.of(text(Long.toString(day)), text(value)), 0);
    }

    private static Node text(String text) {
        return new Node.Scalar(text, 0);
    }
}
