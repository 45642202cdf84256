package io.epiloop.scenario.internal.reader.policy;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Model;
import io.epiloop.scenario.SignalSpec;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.SimulationReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads the {@code signals} section. Each signal has two slots, after those of the levers. */
public final class SignalReader {
    private final List<Field> entries;
    private final Namespace names;
    private final Simulation simulation;
    private final int firstSlot;

    public SignalReader(Field section, Namespace names, Simulation simulation, int firstSlot) {
        this.entries = section.entries();
        this.names = names;
        this.simulation = simulation;
        this.firstSlot = firstSlot;
        if (!entries.isEmpty() && simulation.days() >= FixedLimits.DAILY_STOPS) {
            section.problem("signals are daily, and need a run of " + (FixedLimits.DAILY_STOPS - 1) + " days at most");
        }
        if (!entries.isEmpty() && simulation.method().traits().hasFixedSteps()) {
            SimulationReader.requireWholeSteps(section, 1, simulation.method(), simulation.stepDays());
        }
    }

    public int endSlot() {
        return firstSlot + 2 * entries.size();
    }

    /** Returns the names that are reported. */
    public List<String> declare() {
        List<String> declared = new ArrayList<>();
        for (Field entry : entries) {
            for (Field named : List.of(entry, entry.renamed(entry.name() + "_true"))) {
                Expr slot = new Expr.Slot(firstSlot + declared.size());
                names.define(named, "signal", () -> slot);
                declared.add(named.name());
            }
        }
        return declared;
    }

    public List<SignalSpec> read() {
        return IntStream.range(0, entries.size())
                .mapToObj(i -> read(entries.get(i), firstSlot + 2 * i))
                .toList();
    }

    /** Only a policy turns a report into action. */
    public void checkUnread(Model model, Field section) {
        if (model instanceof CompartmentModel compartments
                && compartments
                        .expressions()
                        .anyMatch(expr -> expr.reads(slot -> slot >= firstSlot && slot < endSlot()))) {
            section.problem("a rate or an event reads a signal; let a policy read it and move a lever");
        }
    }

    private SignalSpec read(Field entry, int slot) {
        entry.allow("of", "new", "detected", "delay", "weekdays", "noise", "average", "per_100k_of");
        Expr of = names.state(entry.get("of"));
        if (of.reads(read -> read >= slot && read < endSlot())) {
            entry.get("of").problem("a signal may use only the signals above it");
        }
        return new SignalSpec(
                entry.name(),
                slot,
                of,
                entry.get("new").flag(),
                names.share(entry.get("detected"), 1),
                delay(entry.get("delay")),
                weekdays(entry.get("weekdays")),
                entry.get("noise").isPresent()
                        ? names.number(entry.get("noise"), n -> n >= 0 && n <= 10, "from 0 to 10")
                        : 0,
                entry.get("average").isPresent()
                        ? (int) names.whole(entry.get("average"), 1, DiscretisedGamma.MOST_STEPS)
                        : 1,
                entry.get("per_100k_of").isPresent()
                        ? 1e5 / names.number(entry.get("per_100k_of"), n -> n > 0, "a population above 0")
                        : 1);
    }

    private double[] delay(Field field) {
        if (!(field.node() instanceof Node.Mapping)) {
            return DiscretisedGamma.of(
                    field.isPresent() ? (int) names.whole(field, 0, DiscretisedGamma.MOST_STEPS) : 0, 0);
        }
        double mean = names.number(field.allow("mean", "sd").get("mean"), n -> n >= 0, "0 or more");
        double sd = names.number(field.get("sd"), n -> n >= 0, "0 or more");
        if (!DiscretisedGamma.fits(mean, sd)) {
            field.problem(
                    "the mean and eight standard deviations may be " + DiscretisedGamma.MOST_STEPS + " days at most");
        }
        return mean + sd >= 0 && DiscretisedGamma.fits(mean, sd) ? DiscretisedGamma.of(mean, sd) : new double[] {1};
    }

    private double[] weekdays(Field field) {
        double[] given = field.items().stream()
                .mapToDouble(item -> names.number(item, n -> n >= 0, "0 or more"))
                .toArray();
        double total = Arrays.stream(given).reduce(0, Double::sum);
        if (field.node() instanceof Node.Sequence && (given.length != 7 || total == 0)) {
            field.problem("give seven weights from Monday to Sunday, not all 0");
        }
        int first = simulation.startDate() == null
                ? 0
                : simulation.startDate().getDayOfWeek().getValue() - 1;
        return IntStream.range(0, 7)
                .mapToDouble(day -> given.length == 7 ? 7 * given[(first + day) % 7] / total : 1)
                .toArray();
    }
}
