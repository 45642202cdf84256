package io.epiloop.scenario.internal.reader.policy;

import io.epiloop.expression.Expr;
import io.epiloop.expression.internal.SlotRewriter;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.control.Belief;
import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.control.PlannedLever;
import io.epiloop.scenario.internal.control.ReportModel;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.fit.FitKeys;
import io.epiloop.scenario.internal.reader.fit.ObservationLawReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads what a predictive policy watches: its {@code sees} or its {@code observations}, and the levers in force. */
final class PredictiveInputs {
    /** The longest delays, up to this share of all, count as the longest of the others. */
    private static final double IGNORED_TAIL = 0.005;

    private PredictiveInputs() {}

    static List<ReportModel> reports(PolicyForm form, Namespace believed) {
        Field section = form.field(PredictiveKeys.OBSERVATIONS);
        if (section.node() instanceof Node.Mapping mapping && mapping.entries().isEmpty()) {
            section.problem("give at least one signal, as in {cases: {of: I, likelihood: {type: poisson}}}");
        }
        SignalReader signals = form.context().signals();
        List<ReportModel> reports = new ArrayList<>();
        for (Field entry : section.entries()) {
            entry.allow(PredictiveKeys.OBSERVATION_KEYS);
            signals.timingOf(entry).ifPresent(timing -> {
                Field delay = entry.get(PredictiveKeys.REPORT_DELAY);
                ObservationLawReader.Law law = ObservationLawReader.read(entry.get(FitKeys.LIKELIHOOD), believed);
                reports.add(new ReportModel(
                        form.signal(new Variant.Series(
                                entry.name(), form.names().everything().name(entry.name(), entry))),
                        believed.state(entry.get(FitKeys.OF)),
                        entry.get(PredictiveKeys.NEW).flag(),
                        law.likelihood(),
                        law.location(),
                        law.spread(),
                        withoutTail(delay.isPresent() ? signals.delay(delay) : timing.delay()),
                        timing.weekdays(),
                        timing.averageDays()));
            });
        }
        return reports;
    }

    private static double[] withoutTail(double[] chances) {
        double[] kept = chances.clone();
        int length = kept.length;
        for (; length > 1 && kept[length - 1] < IGNORED_TAIL; length--) {
            kept[length - 2] += kept[length - 1];
        }
        return Arrays.copyOf(kept, length);
    }

    /** The uses are the expressions that a plan depends on. With {@code sees}, each compartment in them must be seen. */
    static List<ControlProblem.Input> inputs(
            PolicyForm form, Belief belief, List<PlannedLever> planned, List<Expr> uses) {
        Set<Integer> read =
                Arrays.stream(SlotRewriter.slotsOf(uses)).boxed().collect(Collectors.toCollection(HashSet::new));
        for (PlannedLever lever : planned) {
            if (lever.slot() > 0 && read.add(lever.slot())) {
                form.field(PredictiveKeys.LEVERS)
                        .entry(lever.name())
                        .problem("has no effect on the belief's rates, the cost or the conditions; use it there");
            }
        }
        List<ControlProblem.Input> inputs = new ArrayList<>();
        if (form.field(PredictiveKeys.SEES).isPresent()) {
            addSeen(form, belief.model(), read, inputs);
        }
        for (Variant.Lever lever : belief.levers()) {
            if (read.contains(lever.slot())) {
                form.modelLever(lever.name())
                        .map(real -> form.signal(new Variant.Series(real.name(), new Expr.Slot(real.slot()))))
                        .ifPresent(signal -> inputs.add(new ControlProblem.Input(signal, lever.slot(), 1)));
            }
        }
        return inputs;
    }

    private static void addSeen(
            PolicyForm form, CompartmentModel model, Set<Integer> read, List<ControlProblem.Input> inputs) {
        Map<String, CompartmentModel.Compartment> parts = new LinkedHashMap<>();
        model.compartments().forEach(each -> parts.put(each.name(), each));
        model.variables().forEach(each -> parts.put(each.name(), each));
        model.processes()
                .forEach(each -> parts.put(
                        each.name(), new CompartmentModel.Compartment(each.name(), each.start(), each.slot(), 1)));
        Field section = form.field(PredictiveKeys.SEES);
        for (Field entry : section.entries()) {
            CompartmentModel.Compartment part = parts.get(entry.name());
            if (part == null) {
                entry.unknown("compartment", entry.name(), parts::keySet);
            } else {
                int signal = form.signal(
                        new Variant.Series(entry.text().orElse(""), form.names().state(entry)));
                inputs.add(new ControlProblem.Input(signal, part.slot(), part.stages()));
            }
        }
        List<String> unseen = model.compartments().stream()
                .filter(each -> IntStream.range(each.slot(), each.slot() + each.stages())
                        .anyMatch(read::contains))
                .map(CompartmentModel.Compartment::name)
                .filter(name -> !section.entry(name).isPresent())
                .toList();
        if (!unseen.isEmpty()) {
            section.problem("lacks the compartment '" + unseen.get(0) + "'"
                    + (unseen.size() > 1 ? " and " + (unseen.size() - 1) + " more" : "")
                    + ", which the plans depend on; give each a signal, or estimate them from 'observations'");
        }
    }
}
