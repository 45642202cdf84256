package io.epiloop.engine.internal.network;

import io.epiloop.engine.SimulationException;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.network.Vaccination;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What makes one contact riskier than another in one replicate: who meets whom, the season, and vaccination.
 *
 * <p>A contact of risk r transmits with the chance min(1, r · {@link #factor}) times the source's infectiousness at that stage, and
 * times what the target's vaccination {@linkplain #leak lets through}.
 */
public final class InfectionChances {
    private final NetworkContext context;
    private final RandomKeys keys;
    private final @Nullable Vaccination vaccine;

    /** By day; empty without a season. */
    private final double[] seasons;

    private final double mostSeason;

    /** The midnight of each person's dose. It is empty until the first dose. */
    private int[] doses = {};

    /** One bit for each person, which fits the cache better. */
    private long[] vaccinated = {};

    /** Throws a {@link SimulationException} if the season is negative on some day. */
    public InfectionChances(NetworkContext context, RandomKeys keys, int replicate, double[] slots) {
        this.context = context;
        this.keys = keys;
        this.vaccine = context.society.vaccination();
        this.seasons = context.society.season().equals(Expr.one())
                ? new double[0]
                : seasons(context, replicate, slots.clone());
        this.mostSeason = Arrays.stream(seasons).max().orElse(1);
    }

    public InfectionChances(InfectionChances original, NetworkContext context, RandomKeys keys) {
        this.context = context;
        this.keys = keys;
        this.vaccine = original.vaccine;
        this.seasons = original.seasons;
        this.mostSeason = original.mostSeason;
        this.doses = original.doses.clone();
        this.vaccinated = original.vaccinated.clone();
    }

    private static double[] seasons(NetworkContext context, int replicate, double[] slots) {
        Evaluator season = new Evaluator(List.of(context.society.season()));
        double[] values = new double[context.days];
        for (int day = 0; day < values.length; day++) {
            slots[Expr.TIME] = day;
            season.run(slots);
            values[day] = season.get(0);
            if (!(values[day] >= 0 && values[day] <= 100)) {
                throw new SimulationException(
                        replicate, day, "the season is " + Numbers.text(values[day]) + ", and must be from 0 to 100");
            }
        }
        return values;
    }

    /** Multiplies a contact's risk. The source is the record of the infection that it has at that time. */
    public double factor(Person source, int target, double time) {
        return context.chancesVary
                ? source.spread
                        * context.susceptibilities[context.residents.groupOf(target)]
                        * (seasons.length == 0 ? 1 : seasons[(int) time])
                : 1;
    }

    /** The highest {@link #factor} that this case may have. */
    double mostFactor(Person source) {
        return source.spread * context.mostSusceptibility * mostSeason;
    }

    public double leak(int person, double time) {
        return vaccine != null && isProtected(vaccine, person, time) ? 1 - vaccine.againstInfection() : 1;
    }

    /** Multiplies the chance of admission, for someone who is infected at this time. */
    double severity(int person, double time) {
        return vaccine != null && isProtected(vaccine, person, time) ? 1 - vaccine.againstSevere() : 1;
    }

    private boolean isProtected(Vaccination given, int person, double time) {
        if (!isVaccinated(person)) {
            return false;
        }
        double since = time - doses[person] - given.delayDays();
        return since >= 0 && (given.lasts() == null || since < context.courses.protectionDays(person, keys));
    }

    public boolean isVaccinated(int person) {
        return vaccinated.length > 0 && (vaccinated[person >> 6] & (1L << person)) != 0;
    }

    public void vaccinate(int person, int midnight) {
        if (doses.length == 0) {
            doses = new int[context.residents.population()];
            vaccinated = new long[doses.length / 64 + 1];
        }
        vaccinated[person >> 6] |= 1L << person;
        doses[person] = midnight;
    }

    public int bytes() {
        return Integer.BYTES * doses.length;
    }
}
