package io.epiloop.engine.internal.network;

import io.epiloop.scenario.NetworkModel;
import org.jspecify.annotations.Nullable;

/**
 * Someone whom the epidemic or the response has touched, with their latest infection. Times are in days, and infinite for what does
 * not happen. Someone who is immune from the start was infected infinitely long ago.
 */
public final class Person {
    public static final int NOBODY = -1;

    /** An unbroken time in quarantine, from one midnight to another. */
    private record Stay(int from, int until, @Nullable Stay earlier) {}

    /** A stay in hospital. */
    record Admission(double from, double until, boolean endsInDeath) {}

    public final int id;
    public final byte group;
    public double infectedAt = Double.POSITIVE_INFINITY;
    double infectiousAt = Double.POSITIVE_INFINITY;
    public double symptomsAt = Double.POSITIVE_INFINITY;
    public double removedAt = Double.POSITIVE_INFINITY;
    double immuneUntil = Double.POSITIVE_INFINITY;
    public int infector = NOBODY;

    /** That of the infecting contact. */
    public byte layer;

    /** Multiplies the chance that a contact with this case transmits. */
    float spread = 1;

    @Nullable
    Admission admission;

    /** A record that holds the infection before this one, and never changes. */
    private @Nullable Person earlier;

    private int earlierInfections;

    /** The chance that the infecting contact had. */
    public float infectingChance;

    public boolean confirmed;

    /** Whether they keep to themselves between their symptoms and the next midnight. */
    public boolean isolatesAtOnset;

    private @Nullable Stay latest;

    Person(int id, int group) {
        this.id = id;
        this.group = (byte) group;
    }

    Person copy() {
        Person copy = new Person(id, group);
        copy.infectedAt = infectedAt;
        copy.infectiousAt = infectiousAt;
        copy.symptomsAt = symptomsAt;
        copy.removedAt = removedAt;
        copy.infector = infector;
        copy.infectingChance = infectingChance;
        copy.confirmed = confirmed;
        copy.isolatesAtOnset = isolatesAtOnset;
        copy.latest = latest;
        copy.immuneUntil = immuneUntil;
        copy.layer = layer;
        copy.spread = spread;
        copy.admission = admission;
        copy.earlier = earlier;
        copy.earlierInfections = earlierInfections;
        return copy;
    }

    /** Puts any earlier infection aside. */
    void beginInfection() {
        if (infectedAt < Double.POSITIVE_INFINITY) {
            earlier = copy();
            earlierInfections++;
            infector = NOBODY;
            admission = null;
        }
    }

    /** Tells this infection from all others, as the subject of a random key. */
    long infection() {
        return id | ((long) earlierInfections << 32);
    }

    public @Nullable Person earlier() {
        return earlier;
    }

    /** The record of the last infection that began by a time, or else of the first. */
    public Person at(double time) {
        Person then = this;
        while (then.earlier != null && time < then.infectedAt) {
            then = then.earlier;
        }
        return then;
    }

    public boolean isSusceptibleAt(double time) {
        Person then = at(time);
        return time < then.infectedAt || time >= then.immuneUntil;
    }

    public double diesAt() {
        return admission != null && admission.endsInDeath() ? admission.until() : Double.POSITIVE_INFINITY;
    }

    /** Whether they are in hospital or dead. */
    boolean isAwayAt(double time) {
        Admission stay = at(time).admission;
        return stay != null && time >= stay.from() && (time < stay.until() || stay.endsInDeath());
    }

    /** The midnight on which the latest quarantine ends. */
    public int releaseDay() {
        return latest == null ? 0 : latest.until();
    }

    /** Starts or extends a quarantine, and returns the first day that was not covered before. */
    public int confine(int today, int until) {
        int firstNew = Math.max(today, releaseDay());
        if (until > firstNew) {
            latest = latest != null && latest.until() >= today
                    ? new Stay(latest.from(), until, latest.earlier())
                    : new Stay(today, until, latest);
        }
        return firstNew;
    }

    public boolean isFreeAt(double time) {
        for (Stay stay = latest; stay != null && time < stay.until(); stay = stay.earlier()) {
            if (time >= stay.from()) {
                return false;
            }
        }
        return !(isolatesAtOnset && isOnsetDay(time));
    }

    private boolean isOnsetDay(double time) {
        double onset = at(time).symptomsAt;
        return time >= onset && time < Math.floor(onset) + 1;
    }

    /** The infectiousness at a time, relative to that of someone with symptoms. */
    public double infectiousnessAt(double time, NetworkModel.Disease disease) {
        if (earlier != null && time < infectedAt) {
            return at(time).infectiousnessAt(time, disease);
        }
        if (time < infectiousAt || time >= removedAt) {
            return 0;
        }
        return time >= symptomsAt
                ? 1
                : Double.isInfinite(symptomsAt) ? disease.asymptomatic() : disease.presymptomatic();
    }
}
