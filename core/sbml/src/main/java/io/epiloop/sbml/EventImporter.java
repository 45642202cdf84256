package io.epiloop.sbml;

import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Turns SBML's events into the scenario's. The defaults of the attributes are those of Level 2, which lacks some of them. */
final class EventImporter {
    /** The priority of an event that completes another, so that nothing comes between the two. */
    private static final Formula AT_ONCE = new Literal(1e300);

    private final QuantityImporter quantities;
    private final ScenarioDraft draft;

    /**
     * The events that have a trigger and an assignment. Their assignments are still by SBML id, and may be
     * concentrations.
     */
    private final List<ScenarioDraft.Event> written = new ArrayList<>();

    EventImporter(XmlElement model, QuantityImporter quantities, ScenarioDraft draft) {
        this.quantities = quantities;
        this.draft = draft;
        List<XmlElement> events = model.list("Events");
        for (int i = 0; i < events.size(); i++) {
            XmlElement event = events.get(i);
            read(event, event.get("id").isEmpty() ? "event_" + (i + 1) : event.get("id"))
                    .ifPresent(written::add);
        }
    }

    private Optional<ScenarioDraft.Event> read(XmlElement event, String label) {
        Map<String, Formula> values = new LinkedHashMap<>();
        for (XmlElement assignment : event.list("EventAssignments")) {
            assignment.math().ifPresent(math -> values.put(assignment.get("variable"), quantities.read(math)));
        }
        return event.child("trigger")
                .filter(trigger -> !values.isEmpty())
                .flatMap(trigger -> trigger.math()
                        .map(condition -> new ScenarioDraft.Event(
                                label,
                                quantities.read(condition),
                                event.math("delay")
                                        .map(quantities::read)
                                        .filter(delay -> !delay.equals(Literal.ZERO))
                                        .orElse(null),
                                event.math("priority").map(quantities::read).orElse(null),
                                event.flag("useValuesFromTriggerTime", true),
                                trigger.flag("persistent", true),
                                !trigger.flag("initialValue", true),
                                values)));
    }

    /** To be called once every helper and observable is defined, and known not to depend on itself. */
    void addAll() {
        List<Map<String, Formula>> effects = written.stream()
                .map(event -> quantities.effects(event.assignments()))
                .toList();
        for (int i = 0; i < written.size(); i++) {
            List<Map<String, Formula>> others = new ArrayList<>(effects);
            others.remove(i);
            add(
                    written.get(i),
                    effects.get(i),
                    others.stream().flatMap(other -> other.keySet().stream()).collect(Collectors.toSet()));
        }
    }

    /**
     * Adds an event. It gets {@code evaluate} or {@code persistent} only if something can change between its trigger
     * and its firing, so that the key matters.
     */
    private void add(ScenarioDraft.Event event, Map<String, Formula> effects, Set<String> setByOthers) {
        // If other events can trigger this one again before it fires, its own first firing can also change its inputs.
        Set<String> setMeanwhile = new HashSet<>(setByOthers);
        if (event.persistent() && !Collections.disjoint(draft.inputs(event.trigger()), setByOthers)) {
            setMeanwhile.addAll(effects.keySet());
        }
        Map<String, Formula> placeholders = new LinkedHashMap<>(event.assignments());
        placeholders.replaceAll((id, value) -> Literal.ONE);
        boolean atTrigger = event.evaluatesAtTrigger()
                && event.assignments().values().stream().anyMatch(value -> mayChange(value, event, setMeanwhile));
        boolean readsSizeAtFiring = quantities.effects(placeholders).values().stream()
                .anyMatch(conversion -> mayChange(conversion, event, setMeanwhile));
        boolean persistent = event.persistent() || !mayChange(event.trigger(), event, setByOthers);
        boolean inTwoSteps = atTrigger && readsSizeAtFiring;
        Map<String, Formula> held = new LinkedHashMap<>();
        Optional<ScenarioDraft.Event> completion = inTwoSteps ? Optional.of(completion(event, held)) : Optional.empty();
        draft.events.add(new ScenarioDraft.Event(
                event.label(),
                event.trigger(),
                event.delay(),
                event.priority(),
                atTrigger,
                persistent,
                event.firesAtStart(),
                inTwoSteps ? held : effects));
        completion.ifPresent(draft.events::add);
    }

    private boolean mayChange(Formula formula, ScenarioDraft.Event event, Set<String> setMeanwhile) {
        Set<String> inputs = draft.inputs(formula);
        return event.delay() == null ? !Collections.disjoint(inputs, setMeanwhile) : !inputs.isEmpty();
    }

    /**
     * Splits an event in two. A concentration that is evaluated at the trigger must be multiplied by the compartment's
     * size at the firing, and one event cannot read both moments. So the first event stores its values in variables,
     * which are added to {@code held}, and the returned event then assigns them.
     */
    private ScenarioDraft.Event completion(ScenarioDraft.Event event, Map<String, Formula> held) {
        Map<String, Formula> values = new LinkedHashMap<>();
        event.assignments().forEach((id, value) -> {
            String name = draft.unusedName(id + "_from_" + event.label());
            held.put(name, value);
            values.put(id, new Name(name));
        });
        String due = draft.unusedName("due_" + event.label());
        held.put(due, Literal.ONE);
        held.keySet().forEach(name -> draft.variables.put(name, Literal.ZERO));
        Map<String, Formula> effects = quantities.effects(values);
        effects.put(due, Literal.ZERO);
        return new ScenarioDraft.Event(
                event.label() + ", completed", new Name(due), null, AT_ONCE, false, true, true, effects);
    }

    /** The events as the SBML model has them, before any is split in two. */
    List<ScenarioDraft.Event> asWritten() {
        return written.stream()
                .map(event -> new ScenarioDraft.Event(
                        event.label(),
                        event.trigger(),
                        event.delay(),
                        event.priority(),
                        event.evaluatesAtTrigger(),
                        event.persistent(),
                        event.firesAtStart(),
                        quantities.effects(event.assignments())))
                .toList();
    }
}
