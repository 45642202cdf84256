package io.epiloop.engine.internal.loop;

import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.expression.Evaluator;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the replicates of an ensemble share: the engine, the timeline, the links to the policies, and the rows. */
public final class ClosedLoop {
    /** The same for all replicates, unless a drawn parameter shapes the model. */
    record OwnModel(Variant variant, Engine engine, Timeline timeline) {
        OwnModel(Variant variant, Engine engine) {
            this(variant, engine, new Timeline(variant, engine.stops()));
        }
    }

    /** A stop costs time in proportion to the slots, and this many take some tens of microseconds. */
    private static final int SLOTS_PER_CHECK = 1 << 14;

    private final OwnModel shared;
    private final EngineOptions options;
    private final int first;
    private final PolicyLink[] links;
    private final List<Evaluator> quantities;
    private final RowBuffer rows;
    private double pauseDay = Double.POSITIVE_INFINITY;
    private int slotsSinceCheck;

    /** For the replicates [first, first + count). */
    public ClosedLoop(Variant variant, Engine engine, int first, int count, EngineOptions options) {
        this.shared = new OwnModel(variant, engine);
        this.first = first;
        this.options = options;
        this.links = new PolicyLink[variant.policies().size()];
        Arrays.setAll(
                links,
                i -> new PolicyLink(
                        i, variant.policies().get(i), shared.timeline().lastDecision(i), first, options.holds()));
        this.quantities = variant.signals().stream()
                .map(signal -> new Evaluator(List.of(signal.of())))
                .toList();
        this.rows = new RowBuffer(variant, count);
    }

    public Variant variant() {
        return shared.variant();
    }

    public Engine engine() {
        return shared.engine();
    }

    /** The index of the replicate at a position. */
    public int index(int position) {
        return first + position;
    }

    PolicyLink[] links() {
        return links;
    }

    public RowBuffer rows() {
        return rows;
    }

    /** Infinite for a run to the end. */
    double pauseDay() {
        return pauseDay;
    }

    public void pauseAt(double day) {
        pauseDay = day;
    }

    public void checkCancelled() {
        slotsSinceCheck = 0;
        options.checkCancelled();
    }

    /** A large model takes few steps and each is slow, so its stops also count towards the next look for a cancellation. */
    void countStop(int slots) {
        slotsSinceCheck += slots;
        if (slotsSinceCheck >= SLOTS_PER_CHECK) {
            checkCancelled();
        }
    }

    /** The slots before day 0: each lever at its starting value, and each drawn parameter at a typical one. */
    public static double[] initialSlots(Variant variant) {
        double[] slots = new double[variant.model().slotCount()];
        variant.levers().forEach(lever -> slots[lever.slot()] = lever.initial());
        variant.draws().forEach(draw -> slots[draw.slot()] = draw.law().typical());
        return slots;
    }

    /** The slots before day 0, with the parameters that the replicate draws. */
    public double[] drawnSlots(int position) {
        double[] slots = initialSlots(variant());
        if (!variant().draws().isEmpty()) {
            ParameterSampler.fill(variant(), index(position), slots);
        }
        return slots;
    }

    public ReplicateState start(int position, double[] slots) {
        OwnModel model = modelFor(position, slots);
        ObservationProcess[] reporters = new ObservationProcess[quantities.size()];
        Arrays.setAll(reporters, signal -> reporter(signal, position));
        Hold[] holds = new Hold[links.length];
        Arrays.setAll(holds, i -> new Hold(variant().policies().get(i).signals().size(), 0));
        return new ReplicateState(
                this, position, model, model.engine().start(index(position), slots), reporters, holds);
    }

    ObservationProcess reporter(int signal, int position) {
        return new ObservationProcess(
                variant().signals().get(signal),
                quantities.get(signal),
                variant().simulation(),
                index(position));
    }

    OwnModel modelFor(int position, double[] slots) {
        if (!variant().modelVaries()) {
            return shared;
        }
        try {
            Variant own = variant().ownModel(slots);
            return new OwnModel(own, engine().of(own));
        } catch (InvalidScenarioException e) {
            throw new SimulationException(
                    index(position),
                    0,
                    "with the parameters that were drawn, " + e.problems().get(0));
        }
    }

    /** Asks the controller about all the replicates that wait, and moves their levers. */
    public void decide(Controller controller) {
        List<CaseCounts> requests = new ArrayList<>();
        List<PolicyLink> askers = new ArrayList<>();
        for (PolicyLink link : links) {
            for (CaseCounts request : link.requests()) {
                requests.add(request);
                askers.add(link);
            }
        }
        List<Decisions> replies = controller.decide(requests);
        for (int i = 0; i < requests.size(); i++) {
            askers.get(i).apply(requests.get(i), replies.get(i));
        }
    }
}
