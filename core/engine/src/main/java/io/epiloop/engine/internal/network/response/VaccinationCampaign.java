package io.epiloop.engine.internal.network.response;

import io.epiloop.engine.internal.network.DailyCensus;
import io.epiloop.engine.internal.network.InfectionChances;
import io.epiloop.engine.internal.network.NetworkContext;
import io.epiloop.engine.internal.network.People;
import io.epiloop.engine.internal.network.Person;
import io.epiloop.engine.internal.network.RandomKeys;
import io.epiloop.engine.internal.network.RandomOrder;
import io.epiloop.engine.internal.network.graph.ContactGraph;
import io.epiloop.scenario.internal.network.Tally;
import io.epiloop.scenario.internal.network.Vaccination;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;

/**
 * Gives each midnight's doses: to the rings round confirmed cases, first in, first out, and then to each tier of priority in a random
 * order. Someone who refuses, is dead or has had a dose is passed over, and uses none up.
 */
public final class VaccinationCampaign {
    private final NetworkContext context;
    private final Vaccination plan;
    private final RandomKeys keys;
    private final People people;
    private final DailyCensus census;
    private final InfectionChances chances;
    private final Deque<Integer> rings;
    private int tier;

    /** How many of the current tier have been offered a dose. */
    private int offered;

    public VaccinationCampaign(
            NetworkContext context, RandomKeys keys, People people, DailyCensus census, InfectionChances chances) {
        this.context = context;
        this.plan = Objects.requireNonNull(context.society.vaccination());
        this.keys = keys;
        this.people = people;
        this.census = census;
        this.chances = chances;
        this.rings = new ArrayDeque<>();
    }

    /** Goes on from where another has come to. */
    public void resume(VaccinationCampaign original) {
        rings.addAll(original.rings);
        tier = original.tier;
        offered = original.offered;
    }

    public void noteCase(Person index) {
        for (int layer : plan.rings()) {
            ContactGraph graph = context.layers[layer].graph;
            for (int edge = graph.first(index.id); edge < graph.end(index.id); edge++) {
                if (graph.neighbour(edge) != index.id && !chances.isVaccinated(graph.neighbour(edge))) {
                    rings.add(graph.neighbour(edge));
                }
            }
        }
    }

    public void act(int midnight, int doses) {
        int left = doses;
        while (left > 0 && !rings.isEmpty()) {
            int id = rings.remove();
            left -= !people.peek(id).confirmed && offer(id, midnight) ? 1 : 0;
        }
        while (left > 0 && tier < plan.priority().size()) {
            int[] groups =
                    plan.priority().get(tier).stream().mapToInt(group -> group).toArray();
            int size = context.society.demography().size(plan.priority().get(tier));
            RandomOrder order = new RandomOrder(size, keys.of(RandomKeys.Use.VACCINATION_ORDER, tier));
            while (left > 0 && offered < size) {
                left -= offer(member(groups, order.at(offered++)), midnight) ? 1 : 0;
            }
            if (offered == size) {
                tier++;
                offered = 0;
            }
        }
    }

    private int member(int[] groups, int position) {
        int rest = position;
        for (int group : groups) {
            if (rest < context.residents.size(group)) {
                return context.residents.member(group, rest);
            }
            rest -= context.residents.size(group);
        }
        return position;
    }

    private boolean offer(int id, int midnight) {
        if (chances.isVaccinated(id)
                || (plan.uptake() < 1 && keys.uniform(RandomKeys.Use.UPTAKE, id) >= plan.uptake())
                || (context.society.hospital() != null && people.peek(id).diesAt() <= midnight)) {
            return false;
        }
        chances.vaccinate(id, midnight);
        census.change(Tally.VACCINATED, context.residents.groupOf(id), midnight, 1);
        return true;
    }
}
