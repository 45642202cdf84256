package io.epiloop.engine.internal;

import io.epiloop.engine.Controller;
import io.epiloop.engine.Course;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Replicate;
import io.epiloop.engine.Trajectories;
import io.epiloop.engine.internal.loop.ClosedLoop;
import io.epiloop.engine.internal.loop.Handover;
import io.epiloop.engine.internal.loop.ReplicateState;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Replicates of one variant that advance together, in closed loop, and can pause on any day on which a policy could
 * decide. While they pause they can be read, copied, reordered, given new random streams, or handed to another variant.
 *
 * <p>A pause comes after that day's events and signals, and before its decisions and its row. Pausing and copying change
 * no bit of any replicate. An ensemble belongs to one thread at a time, and shares nothing with its copies.
 */
public final class Ensemble {
    private static final double NOT_STARTED = -1;

    private final ClosedLoop loop;
    private final Controller controller;
    private final EngineOptions options;
    private final ProgressMeter meter;
    /** Each replicate's value, by the slot of a drawn parameter. */
    private final Map<Integer, double[]> given = new HashMap<>();

    private long @Nullable [] firstKeys;
    private @Nullable ReplicateState[] states;
    private double day = NOT_STARTED;

    /** The replicates [first, first + count), before day 0. A position counts from the first of them. */
    public Ensemble(Variant variant, int first, int count, Controller controller, EngineOptions options) {
        this.states = new ReplicateState[count];
        this.meter = new ProgressMeter(
                Watched.listenerOf(options), variant.simulation().days(), () -> states);
        EngineOptions watched = meter.watching(options);
        this.loop = new ClosedLoop(variant, Engines.of(variant, watched), first, count, watched);
        this.controller = controller;
        this.options = options;
    }

    /** Before the start: gives each replicate its own value of an uncertain parameter, in place of a draw. */
    public Ensemble withParameter(String name, double[] values) {
        Draw draw = loop.variant().draws().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the variant does not draw '" + name + "'"));
        if (day != NOT_STARTED) {
            throw new IllegalStateException("the ensemble has started");
        }
        requireOneEach(values.length);
        given.put(draw.slot(), values.clone());
        return this;
    }

    /** Before the start: gives each replicate {@linkplain #renewStreams streams of its own}, from before day 0's events on. */
    Ensemble withStreams(long[] keys) {
        requireOneEach(keys.length);
        firstKeys = keys.clone();
        return this;
    }

    /** During a pause: one slot of each replicate. */
    void read(int slot, double[] into) {
        requirePause();
        for (int position = 0; position < size(); position++) {
            into[position] = slots(position)[slot];
        }
    }

    Replicate replicate(int position) {
        return state(position).replicate();
    }

    double[] slots(int position) {
        return state(position).replicate().slots();
    }

    /** During a pause: moves a lever in all replicates, as a policy would on this day. */
    void move(Variant.Lever lever, double value) {
        requirePause();
        for (int position = 0; position < size(); position++) {
            state(position).move(lever, value);
        }
    }

    public int size() {
        return states.length;
    }

    /** Runs on to a day, and pauses there. */
    public Ensemble advanceTo(double pauseDay) {
        if (!(pauseDay >= Math.max(0, day) && Engines.canPauseOn(loop.variant(), pauseDay))) {
            throw new IllegalArgumentException("the ensemble cannot pause on day " + Numbers.text(pauseDay)
                    + ": it must not be past, and must be one on which a policy could decide");
        }
        if (pauseDay > day) {
            advance(pauseDay);
        }
        return this;
    }

    /** Runs on to the last day, and gives the rows of the whole run. */
    public Trajectories finish() {
        if (day < Double.POSITIVE_INFINITY) {
            advance(Double.POSITIVE_INFINITY);
        }
        long switches = 0;
        for (int position = 0; position < size(); position++) {
            Replicate replicate = state(position).replicate();
            for (Variant.Lever lever : loop.variant().levers()) {
                switches += (long) replicate.slots()[lever.switchesSlot()];
            }
        }
        return new Trajectories(loop.rows(), events(), switches);
    }

    /** The transitions fired so far. After a cancellation, the latest of a replicate in a vector lane may be missing. */
    public long events() {
        return Arrays.stream(states)
                .filter(Objects::nonNull)
                .mapToLong(state -> state.replicate().events())
                .sum();
    }

    /** One of the variant's expressions, such as a series, in each replicate. */
    public double[] read(Expr expression) {
        requirePause();
        Evaluator evaluator = new Evaluator(List.of(expression));
        double[] values = new double[size()];
        for (int position = 0; position < values.length; position++) {
            evaluator.run(state(position).replicate().slots());
            values[position] = evaluator.get(0);
        }
        return values;
    }

    /** One that goes on exactly as this one would. */
    public Ensemble copy() {
        return continuedUnder(loop.variant());
    }

    /**
     * A copy that goes on under another variant, with the same past and the same random streams. Throws an {@link
     * IllegalArgumentException} if that variant cannot take over this state.
     */
    public Ensemble continuedUnder(Variant variant) {
        return continuedUnder(variant, options);
    }

    Ensemble continuedUnder(Variant variant, EngineOptions nextOptions) {
        requirePause();
        Ensemble next = new Ensemble(variant, loop.index(0), size(), controller, nextOptions);
        Handover handover = new Handover(loop, next.loop, day);
        Arrays.setAll(next.states, position -> handover.copy(state(position), position));
        next.day = day;
        handover.copyRows(IntStream.range(0, size()).toArray(), next::read);
        return next;
    }

    /**
     * Makes each position a copy of the replicate at {@code ancestors[position]}, with its past. Copies of one replicate
     * stay alike until they are given {@linkplain #renewStreams new streams}.
     */
    public void reorder(int[] ancestors) {
        requirePause();
        requireOneEach(ancestors.length);
        Handover handover = new Handover(loop, loop, day);
        ReplicateState[] reordered = new ReplicateState[size()];
        Arrays.setAll(
                reordered,
                position -> ancestors[position] == position
                        ? state(position)
                        : handover.copy(state(ancestors[position]), position));
        states = reordered;
        handover.copyRows(ancestors, this::read);
    }

    /** From now on, each replicate takes its random numbers from streams that depend on its key alone. */
    public void renewStreams(long[] keys) {
        requirePause();
        requireOneEach(keys.length);
        for (int position = 0; position < keys.length; position++) {
            state(position).renewStreams(keys[position]);
        }
    }

    /** The replicates go in waves, as many at a time as the engine wants. */
    private void advance(double pauseDay) {
        loop.pauseAt(pauseDay);
        Deque<Integer> left = IntStream.range(0, size()).boxed().collect(Collectors.toCollection(ArrayDeque::new));
        for (int wave = loop.engine().wave(controller.isNear()); !left.isEmpty(); ) {
            List<ReplicateState> running = new ArrayList<>();
            while (running.size() < wave && !left.isEmpty()) {
                running.add(started(left.remove()));
            }
            answer(running.stream()
                    .filter(state -> state.isPaused() && state.resume())
                    .toList());
            running.removeIf(ReplicateState::hasEnded);
            for (int survivors = running.size(); !running.isEmpty(); ) {
                loop.checkCancelled();
                for (Course dropped : loop.engine()
                        .run(running.stream().map(ReplicateState::course).toList())) {
                    left.addFirst(putOff(dropped, running));
                    wave = --survivors;
                }
                running.removeIf(state -> state.hasEnded() || state.isPaused());
                answer(running);
                running.removeIf(ReplicateState::hasEnded);
            }
        }
        day = pauseDay;
        meter.report();
    }

    /** Gets the decisions that these replicates wait for. */
    private void answer(List<ReplicateState> waiting) {
        if (!waiting.isEmpty()) {
            loop.decide(controller);
            waiting.forEach(ReplicateState::leave);
        }
    }

    /** Leaves a replicate for a later wave, and returns its position. One that can start over gives up its memory. */
    private int putOff(Course course, List<ReplicateState> running) {
        ReplicateState state = running.stream()
                .filter(each -> each.course() == course)
                .findFirst()
                .orElseThrow();
        running.remove(state);
        if (day == NOT_STARTED) {
            states[state.position()] = null;
        }
        return state.position();
    }

    private ReplicateState started(int position) {
        if (states[position] == null) {
            double[] slots = given.size() == loop.variant().draws().size()
                    ? ClosedLoop.initialSlots(loop.variant())
                    : loop.drawnSlots(position);
            given.forEach((slot, values) -> slots[slot] = values[position]);
            states[position] = loop.start(position, slots);
            if (firstKeys != null) {
                state(position).renewStreams(firstKeys[position]);
            }
        }
        return state(position);
    }

    private ReplicateState state(int position) {
        return Objects.requireNonNull(states[position]);
    }

    private void requirePause() {
        if (day == NOT_STARTED || day == Double.POSITIVE_INFINITY) {
            throw new IllegalStateException(
                    day == NOT_STARTED ? "advance to a day first" : "the ensemble has finished");
        }
    }

    private void requireOneEach(int values) {
        if (values != size()) {
            throw new IllegalArgumentException(values + " values do not fit " + size() + " replicates");
        }
    }
}
