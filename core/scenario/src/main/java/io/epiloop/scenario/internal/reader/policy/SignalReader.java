package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.FLAG;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.named;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;

import io.epiloop.expression.Expr;
import io.epiloop.expression.internal.SlotDependence;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Model;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.SignalSpec;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.SimulationReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the {@code signals} section. Each signal has two slots, after those of the levers. */
public final class SignalReader {
    private static final String POISSON = "poisson";
    private static final Key SIZE =
            new Key("size", NUMBER, REQUIRED, "The dispersion: the variance is mean + mean² / size.");
    private static final Registry<Boolean> HAS_SIZE = new Registry<Boolean>(
                    "law of counts", REQUIRED, "The distribution of the reported count.")
            .add(POISSON, "A count whose variance is its mean.", false)
            .add("negative_binomial", "A count that varies more than a Poisson one.", true, SIZE);

    private static final Section KEYS = new Section();
    private static final Key OF =
            KEYS.add("of", EXPRESSION, REQUIRED, "The true quantity that is reported, such as I or count(onset).");
    private static final Key NEW = KEYS.add(
            "new",
            FLAG,
            byDefault(false),
            "Whether to report the quantity's increase since the day before, as for new cases.");
    private static final Key DETECTED = KEYS.add(
            "detected",
            NUMBER,
            byDefault(1),
            "The share of the true quantity that is detected, from 0 to 1. It may use a parameter with a distribution.");
    private static final Key DELAY = KEYS.add(
            "delay",
            either(NUMBER, DiscretisedGamma.KEYS),
            byDefault(0),
            "The time until the report: whole days, or the mean and sd of a gamma distribution.");
    private static final Key WEEKDAYS = KEYS.add(
            "weekdays",
            listOf(7, NUMBER),
            OPTIONAL,
            "Weights from Monday to Sunday that multiply the report, scaled to a mean of 1.");
    private static final Key NOISE = KEYS.add(
            "noise",
            NUMBER,
            byDefault(0),
            "Multiplies the report by lognormal noise with mean 1 and this coefficient of variation.");
    private static final Key COUNTS = KEYS.add(
            "counts",
            either(oneOf(List.of(POISSON)), HAS_SIZE),
            OPTIONAL,
            "Adds counting noise: the report becomes a Poisson or negative binomial count with the same mean.");
    private static final Key AVERAGE =
            KEYS.add("average", NUMBER, byDefault(1), "Smooths the report with a moving average over this many days.");
    private static final Key PER_100K_OF =
            KEYS.add("per_100k_of", NUMBER, OPTIONAL, "Scales the report to 100,000 of this population.");

    public static final Key SIGNALS = new Key(
            "signals",
            named(KEYS),
            OPTIONAL,
            "Daily reports for policies to watch, which may be incomplete, late and noisy.");

    private final List<Field> entries;
    private final Namespace names;
    private final Simulation simulation;
    private final int firstSlot;
    private final SlotDependence anySignal;

    public SignalReader(Field section, Namespace names, Simulation simulation, int firstSlot) {
        this.entries = section.entries();
        this.names = names;
        this.simulation = simulation;
        this.firstSlot = firstSlot;
        int end = firstSlot + 2 * entries.size();
        this.anySignal = new SlotDependence(slot -> slot >= firstSlot && slot < end);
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

    /** Defines the names of each signal and of its true value, and returns them. */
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

    /** Whether a signal is random even where the epidemic is not. */
    public boolean anyHasNoise() {
        return entries.stream()
                .anyMatch(entry -> noise(entry) != 0 || entry.get(COUNTS).isPresent());
    }

    private double noise(Field entry) {
        return names.number(entry.get(NOISE), n -> n >= 0 && n <= 10, "from 0 to 10");
    }

    public List<SignalSpec> read() {
        return IntStream.range(0, entries.size())
                .mapToObj(i -> read(entries.get(i), firstSlot + 2 * i))
                .toList();
    }

    /** Refuses a rate or an event that reads a signal, because only a policy may act on a report. */
    public void checkNotReadByModel(Model model) {
        if (entries.isEmpty()) {
            return;
        }
        if (model instanceof CompartmentModel compartments) {
            refuseSignalsIn(compartments.expressions(), "a rate or an event reads a signal");
        } else if (model instanceof NetworkModel network) {
            refuseSignalsIn(network.society().expressions(), "an activity, the doses or the season read a signal");
        }
    }

    /** The problem stands at the first signal that is read, and so names it. */
    private void refuseSignalsIn(Stream<Expr> expressions, String cause) {
        expressions
                .filter(anySignal::isIn)
                .findFirst()
                .ifPresent(reader -> IntStream.range(0, entries.size())
                        .filter(i -> reader.reads(slot -> slot == firstSlot + 2 * i || slot == firstSlot + 2 * i + 1))
                        .limit(1)
                        .forEach(i -> entries.get(i).problem(cause + "; let a policy read it and move a lever")));
    }

    private SignalSpec read(Field entry, int slot) {
        entry.allow(KEYS);
        Expr of = names.state(entry.get(OF));
        if (anySignal.isIn(of) && of.reads(read -> read >= slot && read < endSlot())) {
            entry.get(OF).problem("a signal may use only the signals above it");
        }
        Field detected = entry.get(DETECTED);
        Expr share = detected.isPresent() ? names.overParameters(detected) : Expr.zero();
        boolean isFixed = share instanceof Expr.Constant;
        return new SignalSpec(
                entry.name(),
                slot,
                of,
                entry.get(NEW).flag(),
                isFixed ? names.share(detected) : Double.NaN,
                delay(entry.get(DELAY)),
                weekdays(entry.get(WEEKDAYS)),
                noise(entry),
                (int) names.whole(entry.get(AVERAGE), 1, DiscretisedGamma.MOST_STEPS),
                entry.get(PER_100K_OF).isPresent()
                        ? 1e5 / names.number(entry.get(PER_100K_OF), n -> n > 0, "a population above 0")
                        : 1,
                countsSize(entry.get(COUNTS)),
                isFixed ? null : share);
    }

    /** When a signal's reports come, with the meanings of {@link SignalSpec}. */
    record Timing(double[] delay, double[] weekdays, int averageDays) {}

    /** That of the signal which has the field's name. Empty, with a problem recorded, if there is none. */
    Optional<Timing> timingOf(Field user) {
        Optional<Field> signal = entries.stream()
                .filter(entry -> entry.name().equals(user.name()))
                .findFirst();
        if (signal.isEmpty() && entries.isEmpty()) {
            user.problem("must be the name of a signal; define it under 'signals'");
        } else if (signal.isEmpty()) {
            user.unknown(
                    "signal",
                    user.name(),
                    () -> entries.stream().map(Field::name).toList());
        }
        return signal.map(entry -> new Timing(delay(entry.get(DELAY)), weekdays(entry.get(WEEKDAYS)), (int)
                names.whole(entry.get(AVERAGE), 1, DiscretisedGamma.MOST_STEPS)));
    }

    private double countsSize(Field field) {
        if (!field.isPresent()) {
            return 0;
        }
        if (field.node() instanceof Node.Mapping) {
            return HAS_SIZE.readerOf(field).orElse(false)
                    ? names.number(field.get(SIZE), n -> n >= 1e-6 && n <= 1e12, "from 0.000001 to 1e12")
                    : Double.POSITIVE_INFINITY;
        }
        if (field.text().filter(text -> !text.equals(POISSON)).isPresent()) {
            field.problem("write poisson, or {type: negative_binomial, size: 10}");
        }
        return Double.POSITIVE_INFINITY;
    }

    double[] delay(Field field) {
        if (!(field.node() instanceof Node.Mapping)) {
            return DiscretisedGamma.of((int) names.whole(field, 0, DiscretisedGamma.MOST_STEPS), 0);
        }
        double mean =
                names.number(field.allow(DiscretisedGamma.KEYS).get(DiscretisedGamma.MEAN), n -> n >= 0, "0 or more");
        double sd = names.number(field.get(DiscretisedGamma.SD), n -> n >= 0, "0 or more");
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
