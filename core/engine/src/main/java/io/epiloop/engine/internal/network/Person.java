package io.epiloop.engine.internal.network;

import io.epiloop.scenario.NetworkModel;
import org.jspecify.annotations.Nullable;

/** Someone whom the epidemic or the response has touched. Times are in days, and infinite for what does not happen. */
public final class Person {
    static final int NOBODY = -1;

    /** An unbroken time in quarantine, from one midnight to another. */
    private record Stay(int from, int until, @Nullable Stay earlier) {}

    public final int id;
    public double infectedAt = Double.POSITIVE_INFINITY;
    double infectiousAt = Double.POSITIVE_INFINITY;
    public double symptomsAt = Double.POSITIVE_INFINITY;
    public double removedAt = Double.POSITIVE_INFINITY;
    public int infector = NOBODY;

    /** The chance that the infecting contact had. */
    public float infectingChance;

    public boolean confirmed;

    /** Whether they keep to themselves between their symptoms and the next midnight. */
    public boolean isolatesAtOnset;

    private @Nullable Stay latest;

    Person(int id) {
        this.id = id;
    }

    Person copy() {
        Person copy = new Person(id);
        copy.infectedAt = infectedAt;
        copy.infectiousAt = infectiousAt;
        copy.symptomsAt = symptomsAt;
        copy.removedAt = removedAt;
        copy.infector = infector;
        copy.infectingChance = infectingChance;
        copy.confirmed = confirmed;
        copy.isolatesAtOnset = isolatesAtOnset;
        copy.latest = latest;
        return copy;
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
        return !(isolatesAtOnset && time >= symptomsAt && time < Math.floor(symptomsAt) + 1);
    }

    /** The infectiousness at a time, relative to that of someone with symptoms. */
    public double infectiousnessAt(double time, NetworkModel.Disease disease) {
        if (time < infectiousAt || time >= removedAt) {
            return 0;
        }
        return time >= symptomsAt
                ? 1
                : Double.isInfinite(symptomsAt) ? disease.asymptomatic() : disease.presymptomatic();
    }
}
