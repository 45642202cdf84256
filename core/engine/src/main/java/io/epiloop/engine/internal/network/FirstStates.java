package io.epiloop.engine.internal.network;

import io.epiloop.engine.internal.network.graph.Residents;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.internal.network.Selection;
import java.util.List;
import java.util.function.IntConsumer;

/** Picks who is infectious and who is immune on day 0. Those who are named come first, then those of a group, and then any others. */
final class FirstStates {
    private FirstStates() {}

    /** Each action must make its person no longer susceptible. */
    static void deal(NetworkContext context, RandomKeys keys, People people, IntConsumer infect, IntConsumer immunise) {
        List<Selection> selections = List.of(context.society.firstCases(), context.society.firstImmune());
        List<IntConsumer> actions = List.of(infect, immunise);
        List<SplitMix> streams = List.of(
                new SplitMix().at(keys.of(RandomKeys.Use.SEEDING, 0)),
                new SplitMix().at(keys.of(RandomKeys.Use.SEEDING, 1)));
        for (int i = 0; i < 2; i++) {
            selections.get(i).named().forEach(actions.get(i)::accept);
        }
        for (int i = 0; i < 2; i++) {
            for (int group = 0; group < selections.get(i).ofGroups().size(); group++) {
                pick(
                        context.residents,
                        people,
                        group,
                        selections.get(i).ofGroups().get(group),
                        streams.get(i),
                        actions.get(i));
            }
        }
        for (int i = 0; i < 2; i++) {
            for (int left = selections.get(i).ofAll(); left > 0; left--) {
                actions.get(i).accept(anySusceptible(context, people, streams.get(i)));
            }
        }
    }

    /** Takes fewer only if named people have used the group up. */
    private static void pick(
            Residents residents, People people, int group, int count, SplitMix random, IntConsumer action) {
        RandomOrder order = new RandomOrder(residents.size(group), Double.doubleToRawLongBits(random.uniform()));
        int left = count;
        for (int i = 0; left > 0 && i < residents.size(group); i++) {
            int id = residents.member(group, order.at(i));
            if (people.isSusceptible(id)) {
                action.accept(id);
                left--;
            }
        }
    }

    static int anySusceptible(NetworkContext context, People people, SplitMix random) {
        while (true) {
            int id = random.below(context.residents.population());
            if (people.isSusceptible(id)) {
                return id;
            }
        }
    }
}
