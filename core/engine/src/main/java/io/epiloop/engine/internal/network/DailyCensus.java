package io.epiloop.engine.internal.network;

import io.epiloop.scenario.internal.network.CensusLayout;
import io.epiloop.scenario.internal.network.Society;
import io.epiloop.scenario.internal.network.Tally;
import java.util.Arrays;

/** The daily counts, kept as their changes, so that a person's whole course is entered once, when it becomes known. */
public final class DailyCensus {
    private static final int TALLIES = CensusLayout.TALLIES;

    private final int lastDay;
    private final CensusLayout layout;

    /** Each day has each group's counts. The totals are their sums. */
    private final int[] changes;

    private final int[] current;
    private final int[] infectionsByLayer;
    private int nextDay;

    public DailyCensus(int lastDay, Society society) {
        this.lastDay = lastDay;
        this.layout = society.census();
        this.current = new int[society.groups().size() * TALLIES];
        this.changes = new int[(lastDay + 1) * current.length];
        this.infectionsByLayer = new int[society.layers().size()];
        for (int group = 0; group < society.groups().size(); group++) {
            current[group * TALLIES + Tally.S.ordinal()] =
                    society.demography().sizes().get(group);
        }
    }

    public DailyCensus(DailyCensus original) {
        this.lastDay = original.lastDay;
        this.layout = original.layout;
        this.changes = original.changes.clone();
        this.current = original.current.clone();
        this.infectionsByLayer = original.infectionsByLayer.clone();
        this.nextDay = original.nextDay;
    }

    /** Counts someone in the rows of the days d with from ≤ d < until. */
    public void include(Tally tally, int group, double from, double until) {
        include(tally, group, from, until, 1);
    }

    public void include(Tally tally, int group, double from, double until, int people) {
        if (from < until) {
            change(tally, group, from, people);
            change(tally, group, until, -people);
        }
    }

    /** Changes a count from the first row at or after a time. Rows that are already recorded stay as they are. */
    public void change(Tally tally, int group, double time, int by) {
        if (time <= lastDay) {
            int day = Math.max(nextDay, (int) Math.ceil(time));
            if (day <= lastDay) {
                changes[day * current.length + group * TALLIES + tally.ordinal()] += by;
            }
        }
    }

    /** Enters the course of a case that is infected now. */
    void enter(Person person) {
        int group = person.group;
        include(Tally.E, group, person.infectedAt, person.infectiousAt);
        include(Tally.I, group, person.infectiousAt, person.removedAt);
        change(Tally.INFECTED, group, person.infectedAt, 1);
        change(Tally.SYMPTOMATIC, group, person.symptomsAt, 1);
        enterImmunity(person, person.infectedAt);
        Person.Admission stay = person.admission;
        if (stay != null) {
            change(Tally.ADMITTED, group, stay.from(), 1);
            include(Tally.IN_HOSPITAL, group, stay.from(), stay.until());
            change(Tally.DEAD, group, person.diesAt(), 1);
        }
    }

    /** For someone who stops being susceptible at a time. */
    void enterImmunity(Person person, double time) {
        change(Tally.S, person.group, time, -1);
        change(Tally.S, person.group, person.immuneUntil, 1);
        include(Tally.R, person.group, person.removedAt, Math.min(person.immuneUntil, person.diesAt()));
    }

    void countInfectionIn(int layer) {
        infectionsByLayer[layer]++;
    }

    /** Writes the next day's counts into the slots, as the layout has them. */
    public void takeRow(double[] slots, int firstSlot) {
        Arrays.fill(slots, firstSlot, firstSlot + layout.totals(), 0);
        for (int i = 0; i < current.length; i++) {
            current[i] += changes[nextDay * current.length + i];
            if (i % TALLIES < layout.totals()) {
                slots[firstSlot + i % TALLIES] += current[i];
            }
            if (layout.groups() > 0) {
                slots[firstSlot + TALLIES + i] = current[i];
            }
        }
        for (int layer = 0; layer < layout.layers(); layer++) {
            slots[firstSlot + layout.infectionsIn(layer)] = infectionsByLayer[layer];
        }
        nextDay++;
    }
}
