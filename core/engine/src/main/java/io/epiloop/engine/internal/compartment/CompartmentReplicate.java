package io.epiloop.engine.internal.compartment;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.loop.ResumableReplicate;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.engine.random.Xoshiro.Purpose;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One replicate of a compartment model.
 *
 * <p>The next stochastic event comes when the rate, added up since {@link #clock}, has used up {@link #budget}. A stop
 * that changes nothing leaves both alone, so rows and idle decisions change no bit. Only a change of the rates calls
 * {@link #spend}, which keeps the unspent part of the wait.
 */
public final class CompartmentReplicate implements ResumableReplicate {
    private static final int STEPS_PER_CHECK = 1 << 20;

    public final int index;
    final boolean isStochastic;
    public Xoshiro random;
    Xoshiro moves;
    /** What the draws of method binomial are keyed by. */
    public long chainKey;
    /** What the draws of the model's random processes are keyed by. */
    long processKey;
    /** What is left of each daily cap on the whole day {@link #capsDay}; NaN until a move draws on it that day. */
    final double[] capsLeft;

    double capsDay = -1;
    /** Each conditional event's condition when it was last looked at. */
    public final boolean[] wasTrue;
    /** The events that have been triggered and have not fired yet, oldest first. */
    final List<EventSchedule.Firing> pending = new ArrayList<>(0);

    public double clock;
    /** The integrated rate that is left until the next transition. It starts as an exponential variate of mean 1. */
    public double budget;
    /** The uniform number that picks the next transition. */
    public double choice;
    /** The total rate, per day, at which the budget has been used up since the clock's time. */
    public double hazard;
    /** For how many days ahead the rates are bounded, when they vary with time and are thinned. */
    public double window = 1;
    /** Under squeezed thinning, the bound slots hold until this day. */
    public double envelopeEnd;
    /** The length in days to try for the next such window. */
    public double envelopeDays = 1;

    public long fired;

    /** Null until the method sets it, and after a change of model. */
    public @Nullable MethodMemory memory;
    /** The steps that are left until {@link #checkPace} is called. */
    public long stepsToCheck = STEPS_PER_CHECK;

    private double checkedAt;

    private final CompiledModel model;
    private final Stepper stepper;
    private final double[] slots;
    private int nextChange;

    public CompartmentReplicate(
            CompiledModel model, Stepper stepper, int index, double[] initialSlots, boolean isStochastic) {
        this.model = model;
        this.stepper = stepper;
        this.index = index;
        this.isStochastic = isStochastic;
        this.slots = Arrays.copyOf(initialSlots, model.rates.slotCount());
        this.random = Xoshiro.stream(model.simulation.seed(), index, Purpose.TRANSITIONS);
        this.moves = Xoshiro.stream(model.simulation.seed(), index, Purpose.MOVES);
        this.processKey = RandomProcesses.key(model.simulation.seed(), index);
        this.capsLeft = new double[model.definition.dailyCaps().caps().size()];
        this.wasTrue = model.events.truthBeforeStart();
        model.populate(index, slots);
        draw();
        chainKey = random.copy().next();
    }

    /** A copy of a paused replicate, under the mapping's target. The slots hold all that is not the model's own. */
    public CompartmentReplicate(
            CompartmentReplicate original, StateMapping mapping, Stepper stepper, int index, double[] sharedSlots) {
        this.model = mapping.target;
        this.stepper = stepper;
        this.index = index;
        this.isStochastic = original.isStochastic;
        this.slots = Arrays.copyOf(sharedSlots, model.rates.slotCount());
        this.random = original.random.copy();
        this.moves = original.moves.copy();
        this.processKey = original.processKey;
        this.chainKey = original.chainKey;
        this.capsLeft = new double[model.definition.dailyCaps().caps().size()];
        this.wasTrue = model.events.truthBeforeStart();
        mapping.copy(original.slots, slots);
        clock = original.clock;
        budget = original.budget;
        choice = original.choice;
        hazard = original.hazard;
        window = original.window;
        envelopeEnd = original.envelopeEnd;
        envelopeDays = original.envelopeDays;
        fired = original.fired;
        stepsToCheck = original.stepsToCheck;
        checkedAt = original.checkedAt;
        memory = original.memory == null ? null : original.memory.copy();
        double day = slots[Expr.TIME];
        int found = Arrays.binarySearch(model.changeDays, day);
        nextChange = found >= 0 ? found + 1 : -found - 1;
        model.events.carryOver(original.model.events, original, this);
        model.processes.carryOver(original.model.processes, original, this, day);
        if (mapping.isSameModel) {
            int firstOwn = model.definition.slotCount();
            System.arraycopy(original.slots, firstOwn, slots, firstOwn, slots.length - firstOwn);
        } else {
            memory = null;
            model.events.fireTimedBeyond(original.model.events, this, day);
            changed(day);
        }
    }

    public CompiledModel model() {
        return model;
    }

    public Stepper stepper() {
        return stepper;
    }

    /** The wait for the next transition has no memory, so it can be drawn afresh. */
    @Override
    public void renewStreams(long key) {
        random = Xoshiro.stream(key, 0, Purpose.TRANSITIONS);
        moves = Xoshiro.stream(key, 0, Purpose.MOVES);
        processKey = RandomProcesses.renewedKey(key);
        chainKey = key;
        clock = slots[Expr.TIME];
        draw();
    }

    @Override
    public double[] slots() {
        return slots;
    }

    @Override
    public void advanceTo(double day) {
        if (day > 0) {
            stepper.advance(this, day);
        }
        arriveAt(day);
    }

    /** Ends an advance, once the stepper has found that nothing more happens before the day. */
    public void arriveAt(double day) {
        if (day == nextChangeDay()) {
            nextChange++;
            change(day);
        }
        slots[Expr.TIME] = day;
    }

    /** Does what is due on one of the model's change days: moves the processes on, and fires the timed events. */
    public void change(double day) {
        model.processes.step(this, day);
        model.events.fireTimed(this, day);
        changed(day);
    }

    @Override
    public void leversMoved() {
        changed(slots[Expr.TIME]);
    }

    @Override
    public double dayReached() {
        return Math.max(clock, slots[Expr.TIME]);
    }

    @Override
    public long events() {
        return fired;
    }

    /** The next day with a timed event, a change of a process or a jump in a rate, or infinity. */
    public double nextChangeDay() {
        return nextChange < model.changeDays.length ? model.changeDays[nextChange] : Double.POSITIVE_INFINITY;
    }

    /** To be called after each step of a stochastic method. */
    public void stepped() {
        if (--stepsToCheck == 0) {
            checkPace();
        }
    }

    /** Fails if the latest steps covered so little time that the rest of the run is out of reach. */
    public void checkPace() {
        Simulation simulation = model.simulation;
        if (STEPS_PER_CHECK * (simulation.days() - clock) > simulation.maxSteps() * (clock - checkedAt)) {
            throw new SimulationException(
                    index,
                    clock,
                    "at this pace the replicate would pass the work limit of " + Numbers.text(simulation.maxSteps())
                            + " steps (simulation.max_steps); the model may be exploding"
                            + (simulation.method().traits().isEventByEvent() ? ", or be one for method leap" : ""));
        }
        checkedAt = clock;
        stepsToCheck = STEPS_PER_CHECK;
    }

    public void draw() {
        budget = random.exponential();
        choice = random.uniform();
    }

    public void spend(double day) {
        budget = Math.max(Double.MIN_NORMAL, budget - hazard * (day - clock));
        clock = day;
    }

    /** To be called when a lever or a variable has changed, or a rate has jumped. */
    public void refreshRates(double day) {
        model.rates.refresh(slots, day);
        envelopeEnd = 0;
    }

    private void changed(double day) {
        spend(day);
        refreshRates(day);
        model.events.settle(this, day);
    }
}
