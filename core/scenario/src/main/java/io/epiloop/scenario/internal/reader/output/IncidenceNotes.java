package io.epiloop.scenario.internal.reader.output;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.Outputs;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.HubLayout;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.network.CensusLayout;
import io.epiloop.scenario.internal.network.Tally;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Notes each target whose name asks for new cases, as "inc death" does, but which reports a running total. */
final class IncidenceNotes {
    private static final Pattern INCIDENCE = Pattern.compile("(?i)(.*[^a-z])?inc(ident|idence)?([^a-z].*)?");

    private IncidenceNotes() {}

    static List<String> of(Field targets, List<Variant> variants) {
        return variants.stream()
                .flatMap(variant -> totals(variant).stream())
                .distinct()
                .map(name -> targets.entry(name).path()
                        + ": the name asks for new cases, but 'of' is a running total; write 'new: true' for the rise"
                        + " over the week")
                .toList();
    }

    /** The weekly formulas follow those of the outcomes, target by target. Without 'new', each is a single measure. */
    private static List<String> totals(Variant variant) {
        Outputs.Hub hub = variant.outputs().hub();
        if (hub == null) {
            return List.of();
        }
        Outcomes outcomes = variant.outcomes();
        Set<Integer> rising = slotsThatOnlyRise(variant);
        List<String> names = new ArrayList<>();
        int next = outcomes.names().size();
        for (HubLayout.Target target : hub.layout().targets()) {
            if (!target.horizons().isEmpty()
                    && INCIDENCE.matcher(target.name()).matches()
                    && outcomes.formulas().get(next) instanceof Expr.Slot measure) {
                Expr of = outcomes.measures().get(measure.index()).of();
                if (of.reads(rising::contains)
                        && !of.reads(slot -> !rising.contains(slot) && !isDrawn(variant, slot))) {
                    names.add(target.name());
                }
            }
            next += target.horizons().size();
        }
        return names;
    }

    private static boolean isDrawn(Variant variant, int slot) {
        return variant.draws().stream().anyMatch(draw -> draw.slot() == slot);
    }

    /** The counters, and the compartments with a way in and no way out. */
    private static Set<Integer> slotsThatOnlyRise(Variant variant) {
        Set<Integer> slots = new HashSet<>();
        if (variant.model() instanceof NetworkModel network) {
            CensusLayout census = network.society().census();
            Set<Tally> rising = new HashSet<>(Set.of(
                    Tally.INFECTED, Tally.SYMPTOMATIC, Tally.CONFIRMED, Tally.ADMITTED, Tally.DEAD, Tally.VACCINATED));
            if (network.society().immunity() == null) {
                rising.add(Tally.R);
            }
            IntStream.range(0, census.size())
                    .filter(i ->
                            i >= census.infectionsIn(0) || rising.contains(Tally.values()[i % CensusLayout.TALLIES]))
                    .forEach(i -> slots.add(network.firstSlot() + i));
        } else if (variant.model() instanceof CompartmentModel model) {
            List<CompartmentModel.Move> moves = model.events().stream()
                    .flatMap(event -> event.moves().stream())
                    .toList();
            model.transitions().forEach(transition -> transition.targets().forEach(term -> slots.add(term.slot())));
            moves.forEach(move -> slots.add(move.to().slot()));
            model.transitions().forEach(transition -> transition.sources().forEach(term -> slots.remove(term.slot())));
            moves.forEach(move -> slots.remove(move.from().slot()));
            model.events().stream()
                    .flatMap(event -> event.assignments().stream())
                    .forEach(assignment -> slots.remove(assignment.compartment().slot()));
        }
        return slots;
    }
}
