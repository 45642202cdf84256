package io.epiloop.scenario.internal.reader.compartment;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.ValueType.FLAG;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.named;
import static io.epiloop.scenario.internal.document.ValueType.perStratum;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Syntax;
import io.epiloop.expression.Syntax.Application;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.CompartmentModel.Term;
import io.epiloop.scenario.CompartmentModel.Transition;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Model;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.DailyCaps;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.document.ValueType;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.ModelReader;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.strata.StrataArrays;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a model of {@code type: compartments}. */
public final class CompartmentReader implements ModelReader {
    public static final Section KEYS = new Section();
    public static final Key COMPARTMENTS = KEYS.add(
            "compartments", perStratum(NUMBER), REQUIRED, "Each compartment with its number of people on day 0.");
    private static final Key STAGES = KEYS.add(
            "stages",
            named(either(NUMBER, StageChains.KEYS)),
            OPTIONAL,
            "Compartments in which the time spent is gamma-distributed rather than exponential, each with its number of stages.");

    static {
        KEYS.include(List.of(LEVERS, TABLES, HELPERS, ProcessReader.PROCESSES, DailyCapReader.DAILY_CAPS));
    }

    public static final Key TRANSITIONS = KEYS.add(
            "transitions",
            named(ValueType.textLike("->.*@")),
            OPTIONAL,
            "Each is written 'from -> to @ rate'. The rate is the total number of events per day, not a rate per person.");
    public static final Key EVENTS = KEYS.add(
            "events",
            listOf(EventReader.KEYS),
            OPTIONAL,
            "Instant changes of the state, on a given day or whenever a condition becomes true.");
    private static final Key VARIABLES = KEYS.add(
            "variables",
            perStratum(NUMBER),
            OPTIONAL,
            "Real numbers that only events change, with their starting values.");
    private static final Key ALLOW_NEGATIVE = KEYS.add(
            "allow_negative",
            FLAG,
            byDefault(false),
            "Whether rates may be negative, and under a deterministic method counts too.");

    private static final String COUNT_RANGE = "from 0 to " + Numbers.text(Limits.COUNT);

    private final Field model;
    private final Namespace names;
    private final Simulation simulation;
    private final Method method;
    private final Map<Field, Expr.Slot> processSlots = new LinkedHashMap<>();
    private final DailyCapReader caps;
    private final Map<String, Compartment> compartments = new LinkedHashMap<>();
    private final Map<String, Compartment> variables = new LinkedHashMap<>();
    private final boolean allowsNegative;
    private final Map<String, Expr.Slot> countersByName = new HashMap<>();

    /** The slots that count each transition. */
    private final Map<String, List<Integer>> counterSlots = new HashMap<>();

    private final List<Field> transitions;
    private final TransitionNames transitionNames;
    private final Set<Integer> counters = new HashSet<>();
    private int nextSlot;

    public CompartmentReader(Field model, Namespace names, Simulation simulation) {
        this.model = model;
        this.allowsNegative = model.get(ALLOW_NEGATIVE).flag();
        this.names = names;
        this.simulation = simulation;
        this.method = simulation.method();
        this.transitions = model.get(TRANSITIONS).entries();
        this.transitionNames =
                new TransitionNames(transitions.stream().map(Field::name).toList());
        this.caps = new DailyCapReader(
                model.get(DailyCapReader.DAILY_CAPS), model.get(COMPARTMENTS).entries(), transitions);
    }

    @Override
    public List<String> declare(int firstSlot) {
        nextSlot = firstSlot;
        for (Field entry : model.get(VARIABLES).entries()) {
            Compartment variable = new Compartment(entry.name(), anyNumber(entry), nextSlot++, 1);
            names.define(entry, "variable", variable::total);
            variables.put(entry.name(), variable);
        }
        for (Field entry : model.get(ProcessReader.PROCESSES).entries()) {
            Expr.Slot slot = new Expr.Slot(nextSlot++);
            names.define(entry, "process", () -> slot);
            processSlots.put(entry, slot);
        }
        List<Field> entries = model.get(COMPARTMENTS).entries();
        if (entries.isEmpty()) {
            model.get(COMPARTMENTS)
                    .problem("give at least one compartment with its starting count, as in {S: 990, I: 10}");
        }
        for (Field entry : entries) {
            int stages = StageChains.count(model.get(STAGES).entry(entry.name()), names);
            Compartment compartment = new Compartment(entry.name(), initial(entry), nextSlot, stages);
            names.define(entry, "compartment", compartment::total);
            compartments.put(entry.name(), compartment);
            nextSlot += stages;
            Limit.COMPARTMENTS.enforce(entry.node().line(), nextSlot - firstSlot);
        }
        names.defineFunction("count", this::counter);
        return Stream.of(
                        compartments.keySet().stream(),
                        variables.keySet().stream(),
                        processSlots.keySet().stream().map(Field::name))
                .flatMap(reported -> reported)
                .toList();
    }

    @Override
    public Model finish() {
        List<WrittenTransition> asWritten = transitions.stream()
                .filter(Namespace::isUsable)
                .flatMap(field -> WrittenTransition.read(field, compartments, names).stream())
                .toList();
        EventReader events =
                new EventReader(names, compartments, variables, caps, simulation.days(), countsMayBeNegative());
        List<CompartmentModel.Event> read =
                model.get(EVENTS).items().stream().map(events::read).toList();
        DailyCaps dailyCaps = caps.finish(names);
        if (allowsNegative && model.get(STAGES).isPresent()) {
            model.get(STAGES).problem("a stay in stages cannot run backwards; remove stages or allow_negative");
        }
        List<Transition> written = StageChains.writeOut(model.get(STAGES), compartments, asWritten, counterSlots);
        return new CompartmentModel(
                List.copyOf(compartments.values()),
                allowsNegative && method.isStochastic()
                        ? written.stream().flatMap(this::bothWays).toList()
                        : written,
                read,
                nextSlot,
                List.copyOf(variables.values()),
                allowsNegative,
                Stream.concat(
                                CompartmentNotes.of(model.get(STAGES), compartments.values(), asWritten).stream(),
                                DailyCapReader.noteOnRounding(dailyCaps).filter(note -> method.isStochastic()).stream())
                        .toList(),
                processSlots.entrySet().stream()
                        .map(each -> ProcessReader.read(
                                each.getKey(), each.getValue().index(), names, simulation))
                        .toList(),
                dailyCaps);
    }

    private boolean countsMayBeNegative() {
        return allowsNegative && !method.isStochastic();
    }

    /**
     * People cannot move at a negative rate. So a second transition moves them back while the rate is negative, and
     * {@code count()} counts it as −1.
     */
    private Stream<Transition> bothWays(Transition forward) {
        List<Term> sources = new ArrayList<>();
        List<Term> targets = new ArrayList<>(forward.sources());
        for (Term term : forward.targets()) {
            if (counters.contains(term.slot())) {
                targets.add(new Term(term.slot(), -term.count()));
            } else {
                sources.add(term);
            }
        }
        return Stream.of(
                new Transition(
                        forward.name(),
                        forward.sources(),
                        forward.targets(),
                        Expr.call(Op.MAX, forward.rate(), Expr.zero())),
                new Transition(
                        forward.name(),
                        sources,
                        targets,
                        Expr.call(Op.MAX, Expr.call(Op.NEGATE, forward.rate()), Expr.zero())));
    }

    private Expr anyNumber(Field entry) {
        Expr value = names.overParameters(entry);
        return value instanceof Expr.Constant ? new Expr.Constant(names.number(entry)) : value;
    }

    private Expr initial(Field entry) {
        if (countsMayBeNegative()) {
            return anyNumber(entry);
        }

        Expr value = names.overParameters(entry);
        if (value instanceof Expr.Constant whole
                && whole.value() >= 0
                && whole.value() <= Limits.COUNT
                && whole.value() == Math.rint(whole.value())) {
            return value;
        }
        return value instanceof Expr.Constant ? new Expr.Constant(fixedInitial(entry)) : value;
    }

    private double fixedInitial(Field entry) {
        double count = names.number(entry, n -> n >= 0 && n <= Limits.COUNT, COUNT_RANGE);
        if (!method.isStochastic()) {
            return count;
        }
        // Room for the rounding error of an expression such as N * 0.0001.
        if (Math.abs(count - Math.rint(count)) > 1e-9 + 8 * Math.ulp(count)) {
            entry.problem("method " + method.key() + " counts whole people, but this is " + Numbers.text(count)
                    + "; use floor(), or method ode");
        }
        return Math.rint(count);
    }

    /**
     * The slot that {@code count(name)} reads. It is made on first use, so a transition that nothing counts costs
     * nothing extra.
     */
    private Expr counter(Application call, Field field) {
        if (call.arguments().size() != 1 || !(call.arguments().get(0) instanceof Syntax.Name transition)) {
            return ExpressionBinder.broken(field, "count() takes the name of a transition or a daily cap");
        }
        if (caps.counts(transition.name())) {
            return caps.counter(transition.name(), field, () -> nextSlot++);
        }
        List<String> counted = transitionNames.standingFor(transition.name());
        StrataArrays arrays = names.binder().arrays();
        if (counted.isEmpty() && (arrays == null || !arrays.isThinned(transition.name()))) {
            field.unknown("transition", transition.name(), transitionNames::all);
            return ExpressionBinder.BROKEN;
        }
        Expr.Slot counter = countersByName.get(transition.name());
        if (counter == null) {
            counter = new Expr.Slot(nextSlot++);
            countersByName.put(transition.name(), counter);
            counters.add(counter.index());
            for (String name : counted) {
                counterSlots.computeIfAbsent(name, key -> new ArrayList<>()).add(counter.index());
            }
        }
        return counter;
    }
}
