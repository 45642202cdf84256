package io.epiloop.scenario;

import io.epiloop.scenario.internal.network.Society;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * People on a graph of possible contacts, with testing, tracing and quarantine.
 *
 * @param population 0 for a graph file that was not opened
 * @param transmission the mean chance per contact
 * @param knownActiveDays for how long a confirmed case counts as known and active
 * @param firstSlot the slot of the first {@link Count}
 * @param society its groups and layers, which the engine follows. With several layers, the graph is that of no file, and the
 *     contacts and the transmission are NaN.
 */
public record NetworkModel(
        int population,
        GraphSpec graph,
        double contactsPerDay,
        double transmission,
        Risk risk,
        Disease disease,
        int initialInfectious,
        Imports imports,
        Response response,
        Quarantine quarantine,
        Tests tests,
        int knownActiveDays,
        Levers levers,
        int firstSlot,
        Society society)
        implements Model {

    /** One kind of people on one graph. */
    public NetworkModel(
            int population,
            GraphSpec graph,
            double contactsPerDay,
            double transmission,
            Risk risk,
            Disease disease,
            int initialInfectious,
            Imports imports,
            Response response,
            Quarantine quarantine,
            Tests tests,
            int knownActiveDays,
            Levers levers,
            int firstSlot) {
        this(
                population,
                graph,
                contactsPerDay,
                transmission,
                risk,
                disease,
                initialInfectious,
                imports,
                response,
                quarantine,
                tests,
                knownActiveDays,
                levers,
                firstSlot,
                Society.plain(population, graph, contactsPerDay, transmission, disease, initialInfectious, response));
    }

    /** What the engine counts, in the order of its slots. */
    public enum Count {
        S,
        E,
        I,
        R,
        INFECTED,
        SYMPTOMATIC,
        CONFIRMED,
        KNOWN_ACTIVE,
        QUARANTINED,
        QUARANTINED_INFECTED,
        TESTS;

        public String key() {
            return name().length() == 1 ? name() : name().toLowerCase(Locale.ROOT);
        }
    }

    /** Who may meet whom. Equal specifications give equal graphs. */
    public sealed interface GraphSpec {
        record Regular(int degree, long seed) implements GraphSpec {}

        record PoissonDegrees(double degree, long seed) implements GraphSpec {}

        /** Kleinberg's grid. Each person draws {@code longRange} links, with chances that fall as distance^−exponent. */
        record SmallWorld(int radius, int longRange, double exponent, long seed) implements GraphSpec {}

        /** The edges are null if the scenario was read without its datasets. */
        record FromFile(@Nullable EdgeList edges) implements GraphSpec {}
    }

    /** The distribution of the days spent latent or infectious. An exponential one is a gamma of shape 1. */
    public sealed interface Stay {
        double mean();

        record Fixed(double mean) implements Stay {}

        record Gamma(double mean, double shape) implements Stay {}

        record Lognormal(double mean, double sd) implements Stay {}
    }

    /** The two levels of infectiousness are relative to that of someone with symptoms. */
    public record Disease(
            Stay latent, Stay infectious, double symptomaticShare, double presymptomatic, double asymptomatic) {}

    /**
     * The chance that a contact transmits is gamma-distributed, or the same for all if the shape is infinite. For the
     * share of contacts that are outdoors, its mean is multiplied by a factor.
     */
    public record Risk(double shape, double outdoorShare, double outdoorFactor) {}

    /**
     * Infections from outside. Regular ones come every {@code everyDays} from {@code firstDay}, which is infinite if
     * there are none. Random ones come at the Poisson rate {@code perDay}.
     */
    public record Imports(double firstDay, double everyDays, double perDay) {}

    /** The type of the public health response: who is quarantined, traced and tested. */
    public enum Kind {
        NONE,
        QUARANTINE,
        RANDOM_TESTS,
        TRACK_AND_QUARANTINE,
        TRACK_AND_TEST;

        public boolean traces() {
            return this == TRACK_AND_QUARANTINE || this == TRACK_AND_TEST;
        }

        public boolean tests() {
            return this == RANDOM_TESTS || this == TRACK_AND_TEST;
        }

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Tracing looks back over a window, finds a share of the contacts, and reaches them after a delay. */
    public record Response(Kind kind, int windowDays, double found, int delayDays) {}

    /** With {@code fromOnset}, people with symptoms isolate at once, and not at the next midnight. */
    public record Quarantine(int days, boolean untilRecovered, double compliance, boolean fromOnset) {}

    /** The accuracy and timing of diagnostic tests. */
    public record Tests(double sensitivity, double specificity, int delayDays, double positiveAfterRecoveryDays) {}

    /** The slots of the levers, each {@link #ABSENT} if the model does not have it. */
    public record Levers(int lockdown, int testCapacity, int quarantineThreshold) {
        public static final int ABSENT = -1;
    }

    public int slot(Count count) {
        return firstSlot + count.ordinal();
    }

    @Override
    public int slotCount() {
        return firstSlot + society.census().size();
    }

    @Override
    public List<String> notes() {
        return society.notes();
    }
}
