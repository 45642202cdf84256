package io.epiloop.engine.internal.network;

import io.epiloop.engine.internal.network.graph.ContactGraph;
import io.epiloop.engine.internal.network.graph.ContactNetwork;
import io.epiloop.engine.internal.network.graph.Timetable;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.internal.network.Layer;
import org.jspecify.annotations.Nullable;

/** One layer, as the engine uses it. */
public final class ContactLayer {
    public final int number;
    public final Layer spec;
    public final ContactGraph graph;

    /** Null unless its contacts are replayed. */
    public final @Nullable Timetable timetable;

    /** Contacts a day along an edge of weight 1, at full activity. */
    public final double contactRate;

    public final ContactRiskSampler risks;

    ContactLayer(int number, Layer spec, ContactNetwork.Links links, NetworkModel.Risk risk) {
        this.number = number;
        this.spec = spec;
        this.graph = links.graph();
        this.timetable = links.timetable();
        this.contactRate = links.meanStrength() > 0 ? spec.contactsPerDay() / links.meanStrength() : 0;
        this.risks = new ContactRiskSampler(
                timetable == null ? risk : new NetworkModel.Risk(Double.POSITIVE_INFINITY, 0, 1), spec.transmission());
    }

    /** The subject of a random key, told apart from that of other layers. A person's number leaves the top four bits free. */
    public long own(long subject) {
        return subject | ((long) number << 60);
    }

    /** The share of their contacts in this layer that someone has at a time. */
    public double presence(Person person, double time) {
        return person.isAwayAt(time) ? 0 : person.isFreeAt(time) ? 1 : spec.keptInQuarantine();
    }

    /** A replayed contact takes place if this is below the activity times both people's presence. */
    public double attendance(long dayKey, int one, int other, double time) {
        long pair = own(RandomKeys.pair(Math.min(one, other), Math.max(one, other)));
        return SplitMix.uniform(SplitMix.key(SplitMix.key(dayKey, pair), Double.doubleToRawLongBits(time)));
    }
}
