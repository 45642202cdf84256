package io.epiloop.engine.internal;

import io.epiloop.engine.Course;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.loop.CostEstimate;
import io.epiloop.engine.internal.loop.Engine;
import io.epiloop.engine.internal.loop.ResumableReplicate;
import io.epiloop.engine.internal.network.NetworkContext;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.stream.DoubleStream;

/** Runs a network model, with as many replicates under way as memory allows. */
public final class NetworkEngine implements Engine {
    private static final double SECONDS_PER_CASE = 0.5e-6;
    /** About 200 MB. */
    private static final int MOST_PEOPLE_TOUCHED = 1 << 21;
    /** A person whom the epidemic has not touched takes two bits. */
    private static final int MOST_PEOPLE_IN_A_WAVE = 1 << 26;

    private static final int REPLICATES_THAT_FIT_THE_CACHE = 4;

    private final NetworkContext context;

    public NetworkEngine(Variant variant, EngineOptions options) {
        this(new NetworkContext(variant, options));
    }

    private NetworkEngine(NetworkContext context) {
        this.context = context;
    }

    @Override
    public Engine of(Variant own) {
        return new NetworkEngine(new NetworkContext(own, context.options, context.tracedTonight));
    }

    @Override
    public DoubleStream stops() {
        return DoubleStream.empty();
    }

    @Override
    public ResumableReplicate start(int index, double[] slots) {
        return new NetworkReplicate(context, index, slots);
    }

    /** Each case's future is drawn when it is infected, so the model itself cannot change on the way. */
    @Override
    public ResumableReplicate adopt(ResumableReplicate original, int index, double[] slots) {
        if (!(original instanceof NetworkReplicate outbreak)
                || !withoutSlots(outbreak.model()).equals(withoutSlots(context.model))) {
            throw new IllegalArgumentException(
                    "a network model can take over only from one that differs in its levers and policies alone");
        }
        return new NetworkReplicate(outbreak, context, index, slots);
    }

    @Override
    public int wave(boolean controllerIsNear) {
        return controllerIsNear
                ? REPLICATES_THAT_FIT_THE_CACHE
                : Math.max(1, MOST_PEOPLE_IN_A_WAVE / context.model.population());
    }

    /** How many replicates fit in memory is known only once their epidemics have grown. */
    @Override
    public List<Course> run(List<Course> courses) {
        long alive = courses.stream().mapToLong(NetworkEngine::touched).sum();
        int kept = courses.size();
        for (int i = 0; i < kept; i++) {
            alive -= touched(courses.get(i));
            if (kept > REPLICATES_THAT_FIT_THE_CACHE) {
                ((NetworkReplicate) courses.get(i).replicate()).reload();
            }
            courses.get(i).run();
            alive += touched(courses.get(i));
            while (alive > MOST_PEOPLE_TOUCHED && kept > i + 1) {
                alive -= touched(courses.get(--kept));
            }
        }
        return List.copyOf(courses.subList(kept, courses.size()));
    }

    /** If everyone is infected. */
    public static CostEstimate cost(NetworkModel model) {
        double layers = Math.sqrt(model.society().layers().size());
        double seconds = model.population()
                * SECONDS_PER_CASE
                * layers
                * (model.response().kind().traces() ? 4 : 1);
        return new CostEstimate(3.0 * model.population(), seconds, seconds);
    }

    private static int touched(Course course) {
        return ((NetworkReplicate) course.replicate()).touched();
    }

    private static List<Object> withoutSlots(NetworkModel model) {
        return List.of(
                model.population(),
                model.society().withoutControls(),
                model.risk(),
                model.disease(),
                model.initialInfectious(),
                model.imports(),
                model.response(),
                model.quarantine(),
                model.tests(),
                model.knownActiveDays());
    }
}
