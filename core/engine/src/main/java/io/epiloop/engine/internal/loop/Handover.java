package io.epiloop.engine.internal.loop;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.SignalSpec;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.FitPoints;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Copies paused replicates from one loop into another, whose variant may differ. What the two variants have in common
 * carries over: drawn parameters, levers, signals, and the memory of policies. The rest starts afresh on that day.
 */
public final class Handover {
    private static final int NEW = -1;

    private final ClosedLoop source;
    private final ClosedLoop target;
    private final double day;

    // For each part of the target's variant, the position of its like in the source's, or NEW.
    private final int[] draws;
    private final int[] levers;
    private final int[] signals;
    private final int[] policies;

    /** Where each of the source's policies is, by its position in the variant. */
    private final Place[] places;

    /** For each of the target's groups of policies, the number of its next decision. */
    private final int[] nextDecisions;

    private record Place(int group, int member) {}

    /** Throws an {@link IllegalArgumentException} if the target's variant needs a past that the source has not kept. */
    public Handover(ClosedLoop source, ClosedLoop target, double day) {
        this.source = source;
        this.target = target;
        this.day = day;
        Variant from = source.variant();
        Variant to = target.variant();
        FitPoints posterior = to.origin().points();
        // A fitted value outlasts a change in the numbers of its prior.
        draws = match(
                from.draws(),
                to.draws(),
                Draw::name,
                (a, b) -> hasSameLaw(a, b)
                        || (posterior != null && posterior.parameters().contains(a.name())));
        levers = match(from.levers(), to.levers(), Variant.Lever::name, (a, b) -> true);
        signals = match(from.signals(), to.signals(), SignalSpec::name, Handover::hasSameHistory);
        policies = match(from.policies(), to.policies(), Handover::leversOf, Handover::isSamePolicy);
        require(hasSameSteps(from.simulation(), to.simulation()), "method, step, days and report_every");
        require(Arrays.stream(signals).noneMatch(signal -> signal == NEW), "signals, with the same delay and average");
        require(
                Arrays.stream(levers).noneMatch(lever -> lever == NEW)
                        && names(from.series()).equals(names(to.series()))
                        && from.outcomes().proper().equals(to.outcomes().proper())
                        && changingColumns(from).length == changingColumns(to).length,
                "levers, series and outcomes");
        places = new Place[from.policies().size()];
        for (int link = 0; link < source.links().length; link++) {
            PolicyGroup group = source.links()[link].group();
            for (int member = 0; member < group.size(); member++) {
                places[group.index(member)] = new Place(link, member);
            }
        }
        nextDecisions = Arrays.stream(target.links())
                .mapToInt(link -> carryStartDecisions(link.group()))
                .toArray();
    }

    /** A new policy starts at the group's next decision, whose number is returned. */
    private int carryStartDecisions(PolicyGroup group) {
        double[] decisionDays = target.variant().simulation().multiplesOf(group.everyDays);
        int next = (int) Arrays.stream(decisionDays).filter(each -> each < day).count();
        for (int member = 0; member < group.size(); member++) {
            int like = policies[group.index(member)];
            group.startDecisions[member] = like == NEW
                    ? next
                    : source.links()[places[like].group()].group().startDecisions[places[like].member()];
        }
        return next;
    }

    /** A copy of one of the source's replicates, for a position in the target. */
    public ReplicateState copy(ReplicateState original, int position) {
        Variant from = source.variant();
        Variant to = target.variant();
        double[] old = original.replicate().slots();
        double[] slots = Arrays.stream(draws).anyMatch(draw -> draw == NEW)
                ? target.drawnSlots(position)
                : ClosedLoop.initialSlots(to);
        slots[Expr.TIME] = day;
        boolean ratesChange = false;
        for (int i = 0; i < draws.length; i++) {
            if (draws[i] == NEW) {
                ratesChange = true;
            } else {
                slots[to.draws().get(i).slot()] = old[from.draws().get(draws[i]).slot()];
            }
        }
        for (int i = 0; i < levers.length; i++) {
            ratesChange |= carry(from.levers().get(levers[i]), old, to.levers().get(i), slots);
        }
        ObservationProcess[] reporters = new ObservationProcess[signals.length];
        for (int i = 0; i < signals.length; i++) {
            System.arraycopy(
                    old,
                    from.signals().get(signals[i]).slot(),
                    slots,
                    to.signals().get(i).slot(),
                    2);
            reporters[i] = target.reporter(i, position);
            reporters[i].continueFrom(original.reporter(signals[i]));
        }
        Holds[] holds = new Holds[nextDecisions.length];
        Arrays.setAll(holds, link -> copyHolds(original, link));
        ClosedLoop.OwnModel model = source == target ? original.model() : target.modelFor(position, slots);
        ResumableReplicate replicate = model.engine().adopt(original.replicate(), target.index(position), slots);
        if (ratesChange) {
            replicate.leversMoved();
        }
        return new ReplicateState(target, position, model, replicate, reporters, holds).paused();
    }

    /** Copies the rows so far, which stay as the source's formulas gave them. The function reads the target's replicates. */
    public void copyRows(int[] ancestors, Function<Expr, double[]> read) {
        int[] from = changingColumns(source.variant());
        int[] to = changingColumns(target.variant());
        List<Expr> columns = target.variant().columns();
        for (int column = 0; column < columns.size(); column++) {
            int found = Arrays.binarySearch(to, column);
            if (found >= 0) {
                target.rows().copyPast(source.rows(), from[found], column, ancestors, day);
            } else {
                target.rows().fillPast(column, read.apply(columns.get(column)), day);
            }
        }
    }

    /** The series, and the other columns that read more than parameters. */
    private static int[] changingColumns(Variant variant) {
        List<Expr> columns = variant.columns();
        int lastDraw = variant.draws().size();
        return IntStream.range(0, columns.size())
                .filter(column -> column < variant.series().size()
                        || columns.get(column).reads(slot -> slot == Expr.TIME || slot > lastDraw))
                .toArray();
    }

    /** A lever keeps its value, unless the new variant gives it another starting value. Says whether it moved. */
    private static boolean carry(Variant.Lever from, double[] old, Variant.Lever to, double[] slots) {
        slots[to.slot()] = from.initial() == to.initial() ? old[from.slot()] : to.initial();
        boolean moved = slots[to.slot()] != old[from.slot()];
        slots[to.switchesSlot()] = old[from.switchesSlot()] + (moved ? 1 : 0);
        return moved;
    }

    private Holds copyHolds(ReplicateState original, int link) {
        PolicyGroup group = target.links()[link].group();
        Holds holds = new Holds(group, nextDecisions[link]);
        for (int member = 0; member < group.size(); member++) {
            int like = policies[group.index(member)];
            if (like != NEW) {
                holds.takeOver(member, original.holds(places[like].group()), places[like].member());
            }
        }
        return holds;
    }

    private void require(boolean holds, String same) {
        if (!holds) {
            throw new IllegalArgumentException("variant " + target.variant().name() + " cannot take over from "
                    + source.variant().name() + "; the two need the same " + same);
        }
    }

    /** Two parts are alike if they have the same key and pass the test. The keys keep the search linear. */
    private static <T> int[] match(List<T> from, List<T> to, Function<T, Object> key, BiPredicate<T, T> isSame) {
        Map<Object, List<Integer>> byKey =
                IntStream.range(0, from.size()).boxed().collect(Collectors.groupingBy(i -> key.apply(from.get(i))));
        return to.stream()
                .mapToInt(part -> byKey.getOrDefault(key.apply(part), List.of()).stream()
                        .filter(i -> isSame.test(from.get(i), part))
                        .findFirst()
                        .orElse(NEW))
                .toArray();
    }

    private static boolean hasSameSteps(Simulation a, Simulation b) {
        return a.method() == b.method()
                && a.days() == b.days()
                && a.stepDays() == b.stepDays()
                && a.reportEveryDays() == b.reportEveryDays();
    }

    private static boolean hasSameLaw(Draw a, Draw b) {
        if (a.law() instanceof Draw.Rows one && b.law() instanceof Draw.Rows other) {
            return Arrays.equals(one.values(), other.values());
        }
        return a.law().equals(b.law());
    }

    private static boolean hasSameHistory(SignalSpec a, SignalSpec b) {
        return a.isNew() == b.isNew() && a.delay().length == b.delay().length && a.averageDays() == b.averageDays();
    }

    private static boolean isSamePolicy(PolicySpec a, PolicySpec b) {
        return a.type().equals(b.type())
                && a.everyDays() == b.everyDays()
                && a.settings().equals(b.settings())
                && controller(a).equals(controller(b))
                && names(a.signals()).equals(names(b.signals()));
    }

    private static List<?> leversOf(PolicySpec policy) {
        return policy.levers().stream()
                .map(lever -> List.of(lever.name(), lever.initial()))
                .toList();
    }

    private static String controller(PolicySpec policy) {
        return policy.external() == null ? "" : policy.external().controller();
    }

    private static List<String> names(List<Variant.Series> series) {
        return series.stream().map(Variant.Series::name).toList();
    }
}
