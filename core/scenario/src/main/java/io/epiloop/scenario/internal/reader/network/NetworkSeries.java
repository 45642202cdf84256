package io.epiloop.scenario.internal.reader.network;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.network.CensusLayout;
import io.epiloop.scenario.internal.network.Tally;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The series of a network model: its counts in all and by group, and its infections by layer. */
final class NetworkSeries {
    private static final Set<Tally> OF_A_HOSPITAL = Set.of(Tally.IN_HOSPITAL, Tally.ADMITTED, Tally.DEAD);

    /** A model with many groups has many series, so these are reported only as totals. Expressions can read them by group. */
    private static final Set<Tally> TOTALS_ONLY = Set.of(Tally.KNOWN_ACTIVE, Tally.QUARANTINED_INFECTED, Tally.TESTS);

    private final Field model;
    private final Namespace names;
    private final int firstSlot;
    private final List<String> reported = new ArrayList<>();

    NetworkSeries(Field model, Namespace names, int firstSlot) {
        this.model = model;
        this.names = names;
        this.firstSlot = firstSlot;
    }

    /** Defines them, and returns those that are reported. */
    List<String> declare(SocietyReader society, Supplier<Expr> lockdown) {
        List<Tally> tallies = Arrays.stream(Tally.values())
                .filter(tally -> !OF_A_HOSPITAL.contains(tally)
                        || model.get(NetworkKeys.HOSPITAL).isPresent())
                .filter(tally -> tally != Tally.VACCINATED
                        || model.get(NetworkKeys.VACCINATION).isPresent())
                .toList();
        for (Tally tally : tallies) {
            report(tally.key(), () -> total(tally));
            if (tally == Tally.R) {
                report("active", () -> Expr.call(Op.ADD, total(Tally.E), total(Tally.I)));
            }
            if (tally == Tally.QUARANTINED_INFECTED) {
                report("quarantined_uninfected", () -> Expr.call(Op.SUBTRACT, total(Tally.QUARANTINED), total(tally)));
            }
        }
        report("labour_lost", () -> labourLost(lockdown.get(), tallies));
        CensusLayout census = society.census();
        for (Tally tally : tallies) {
            for (int group = 0; group < census.groups(); group++) {
                String name = tally.key() + "." + society.groupNames().get(group);
                Expr count = new Expr.Slot(firstSlot + census.of(tally, group));
                if (TOTALS_ONLY.contains(tally)) {
                    names.define(model.entry(name), "network series", () -> count);
                } else {
                    report(name, () -> count);
                }
            }
        }
        for (int layer = 0; layer < census.layers(); layer++) {
            Expr count = new Expr.Slot(firstSlot + census.infectionsIn(layer));
            report("infections." + society.layerNames().get(layer), () -> count);
        }
        return reported;
    }

    private void report(String name, Supplier<Expr> value) {
        names.define(model.entry(name), "network series", value);
        reported.add(name);
    }

    private Expr total(Tally tally) {
        return new Expr.Slot(firstSlot + tally.ordinal());
    }

    /** The share of labour lost: L + (1 − L)·Q/N, for lockdown L and Q of the N people in quarantine. */
    private Expr labourLost(Expr level, List<Tally> tallies) {
        Expr everyone = Stream.of(Tally.E, Tally.I, Tally.R, Tally.DEAD)
                .filter(tallies::contains)
                .map(this::total)
                .reduce(total(Tally.S), (sum, count) -> Expr.call(Op.ADD, sum, count));
        Expr away = Expr.call(Op.DIVIDE, total(Tally.QUARANTINED), everyone);
        return Expr.call(Op.ADD, level, Expr.call(Op.MULTIPLY, Expr.call(Op.SUBTRACT, Expr.one(), level), away));
    }
}
