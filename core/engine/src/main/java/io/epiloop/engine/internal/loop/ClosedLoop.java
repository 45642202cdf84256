package io.epiloop.engine.internal.loop;

import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** What the replicates of an ensemble share: the engine, the timeline, the links to the policies, and the rows. */
public final class ClosedLoop {
    /** The same for all replicates, unless a drawn parameter shapes the model. */
    record OwnModel(Variant variant, Engine engine, Timeline timeline) {}

    /** A stop costs time in proportion to the slots, and this many take some tens of microseconds. */
    private static final int SLOTS_PER_CHECK = 1 << 14;

    private final OwnModel shared;
    private final EngineOptions options;
    private final int first;
    private final PolicyLink[] links;
    private final SignalQuantities quantities;
    private final RowBuffer rows;
    private double pauseDay = Double.POSITIVE_INFINITY;
    private int slotsSinceCheck;

    /** For the replicates [first, first + count). */
    public ClosedLoop(Variant variant, Engine engine, int first, int count, EngineOptions options) {
        List<PolicyGroup> groups = PolicyGroup.of(variant);
        this.first = first;
        this.options = options;
        this.links = new PolicyLink[groups.size()];
        Arrays.setAll(links, i -> new PolicyLink(i, groups.get(i), first, count, options.holds()));
        this.shared = model(variant, engine);
        this.quantities = new SignalQuantities(variant.signals());
        this.rows = new RowBuffer(variant, count);
    }

    private OwnModel model(Variant variant, Engine engine) {
        double[] periods =
                Arrays.stream(links).mapToDouble(link -> link.group().everyDays).toArray();
        return new OwnModel(variant, engine, new Timeline(variant, periods, engine.stops()));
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

    SignalQuantities quantities() {
        return quantities;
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
        ObservationProcess[] reporters =
                new ObservationProcess[variant().signals().size()];
        Arrays.setAll(reporters, signal -> reporter(signal, position));
        Holds[] holds = new Holds[links.length];
        Arrays.setAll(holds, i -> new Holds(links[i].group(), 0));
        return new ReplicateState(
                this, position, model, model.engine().start(index(position), slots), reporters, holds);
    }

    ObservationProcess reporter(int signal, int position) {
        return new ObservationProcess(variant().signals().get(signal), variant().simulation(), index(position));
    }

    OwnModel modelFor(int position, double[] slots) {
        if (!variant().modelVaries()) {
            return shared;
        }
        try {
            Variant own = variant().ownModel(slots);
            return model(own, engine().of(own));
        } catch (InvalidScenarioException e) {
            throw new SimulationException(
                    index(position),
                    0,
                    "with the parameters that were drawn, " + e.problems().get(0));
        }
    }

    /** Asks the controller about all the replicates that wait, and moves their levers. */
    public void decide(Controller controller) {
        ask(controller, controller.takesGroups());
        // A group that got an error still waits. Either the controller is of a release that does not know groups, or
        // one policy cannot decide, and will now say why.
        ask(controller, false);
    }

    private void ask(Controller controller, boolean inGroups) {
        List<PolicyLink.Question> questions = new ArrayList<>();
        for (PolicyLink link : links) {
            link.addQuestions(inGroups, questions);
        }
        if (questions.isEmpty()) {
            return;
        }
        questions.sort(Comparator.comparingInt(question -> question.request().getPolicyIndex()));
        List<CaseCounts> requests = new ArrayList<>(questions.size());
        questions.forEach(question -> requests.add(question.request()));
        List<Decisions> replies = controller.decide(requests);
        for (int i = 0; i < questions.size(); i++) {
            questions.get(i).link().apply(questions.get(i), replies.get(i));
        }
    }
}
