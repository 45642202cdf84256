package io.epiloop.control.internal.model;

import io.epiloop.expression.Expr;
import io.epiloop.expression.internal.SlotRewriter;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.internal.control.Belief;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some courses of a belief, side by side, with a column for each slot. They advance a whole day at a time, and on each
 * day they stand where a policy decides: after that day's events.
 */
public final class Courses {
    /** What the courses are for. */
    public enum Kind {
        /** The expected course, as exactly as a condition with no margin needs. */
        EXACT,
        /** The expected course, beside random ones. */
        ROUGH,
        RANDOM
    }

    /** The column of the time at one stage of a step, with the share of the step at which that lies. */
    private record Clock(double[] column, double share) {}

    private final Belief belief;
    private final Map<Integer, double[]> columns = new HashMap<>();
    private final int stepsPerDay;
    private final ColumnProgram step;
    private final double[][] changed;
    private final double[][] noises;

    private final List<Clock> clocks = new ArrayList<>();
    private final double[] time;
    private final CourseProcesses processes;
    private final CourseEvents events;
    private final int[] followed;
    private int lanes;
    private int day;

    /** Only the counts that the model or the watched expressions read are kept up to date. */
    public Courses(Belief belief, Kind kind, List<Expr> watched) {
        this.belief = belief;
        CompartmentModel model = belief.model();
        List<Expr> read = new ArrayList<>(watched);
        model.expressions().forEach(read::add);
        model.events().stream()
                .flatMap(event -> event.moves().stream())
                .forEach(move -> read.add(move.from().total()));
        model.processes().forEach(process -> read.addAll(List.of(process.sd(), new Expr.Slot(process.slot()))));
        StepFormulas formulas = new StepFormulas(belief, kind != Kind.EXACT);
        Map<Integer, Expr> next =
                formulas.next(kind == Kind.RANDOM && belief.method().isStochastic());
        next.keySet()
                .retainAll(Arrays.stream(SlotRewriter.slotsOf(read)).boxed().collect(Collectors.toSet()));
        stepsPerDay = formulas.stepsPerDay();
        step = new ColumnProgram(List.copyOf(next.values()), this::column, this::isSlow);
        changed = next.keySet().stream().map(this::column).toArray(double[][]::new);
        int[] inputs = SlotRewriter.slotsOf(List.copyOf(next.values()));
        noises = Arrays.stream(inputs)
                .filter(slot -> slot >= model.slotCount() + StepFormulas.LATER_STAGES)
                .mapToObj(this::column)
                .toArray(double[][]::new);
        for (int slot : inputs) {
            int stage = slot - model.slotCount();
            if (slot == Expr.TIME || (stage >= 0 && stage < StepFormulas.LATER_STAGES)) {
                clocks.add(new Clock(column(slot), slot == Expr.TIME ? 0 : formulas.stageTimes()[stage]));
            }
        }
        followed = IntStream.concat(Arrays.stream(inputs), Arrays.stream(SlotRewriter.slotsOf(read)))
                .filter(slot -> slot < model.slotCount())
                .distinct()
                .toArray();
        time = column(Expr.TIME);
        processes = new CourseProcesses(model.processes(), this::column);
        events = new CourseEvents(model, this::column);
    }

    private boolean isSlow(int slot) {
        return slot != Expr.TIME && slot < belief.model().compartments().get(0).slot();
    }

    /** After a change to a lever's column, call {@link #leversChanged}. */
    public double[] column(int slot) {
        return columns.computeIfAbsent(slot, key -> new double[ColumnProgram.WIDTH]);
    }

    /** Puts all lanes into one state. Their columns may then be changed, until the first {@link #advance}. */
    public void start(double[] slots, int laneCount) {
        lanes = laneCount;
        day = (int) slots[Expr.TIME];
        for (int slot : followed) {
            Arrays.fill(column(slot), 0, lanes, slots[slot]);
        }
        Arrays.fill(time, 0, lanes, day);
        step.slowSlotsChanged();
    }

    public void leversChanged() {
        step.slowSlotsChanged();
    }

    /** Goes on to the next day. Only random courses have a source of chance. */
    public void advance(@Nullable Normals chance) {
        for (int k = 0; k < stepsPerDay; k++) {
            for (Clock clock : clocks) {
                Arrays.fill(clock.column(), 0, lanes, day + (k + clock.share()) / stepsPerDay);
            }
            for (int i = 0; chance != null && i < noises.length; i++) {
                chance.fill(noises[i], lanes);
            }
            step.run(lanes);
            for (int i = 0; i < changed.length; i++) {
                System.arraycopy(step.output(i), 0, changed[i], 0, lanes);
            }
        }
        Arrays.fill(time, 0, lanes, ++day);
        if (processes.change(day, lanes, chance)) {
            step.slowSlotsChanged();
        }
        fireEvents();
    }

    /** Fires the events that fall after the day before, up to and including the present one. */
    public void fireEvents() {
        if (events.fire(day, lanes)) {
            step.slowSlotsChanged();
        }
    }

    /** What one firing of a transition adds to each slot. */
    public static Map<Integer, Integer> netChange(CompartmentModel.Transition transition) {
        return StepFormulas.netChange(transition);
    }
}
