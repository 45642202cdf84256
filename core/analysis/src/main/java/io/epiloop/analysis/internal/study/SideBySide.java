package io.epiloop.analysis.internal.study;

import com.google.protobuf.ByteString;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.internal.SideBySideState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Searches that know nothing of each other, and share their rounds: the starts of the gradient method, or the points of a frontier. */
record SideBySide<S extends Search>(List<S> searches, Function<List<S>, Conclusion> concluding) implements Search {
    private record Asked(Search search, TrialRound round) {}

    /** The saved state of the search at a position. Empty bytes start it. */
    static ByteString saved(SideBySideState state, int position) {
        return position < state.getSearchesCount() ? state.getSearches(position) : ByteString.EMPTY;
    }

    @Override
    public Optional<TrialRound> ask() {
        List<Asked> asked = asked();
        return asked.stream()
                .map(Asked::round)
                .findFirst()
                .map(first -> new TrialRound(
                        asked.stream()
                                .flatMap(each -> each.round().trials().stream())
                                .toList(),
                        first.replicates(),
                        first.valuesEach(),
                        first.stage(),
                        asked.stream()
                                .mapToLong(each -> each.round().replicatesAfter())
                                .sum()));
    }

    /** The trials of a round all have the same replicates, so a search that wants another number waits. */
    private List<Asked> asked() {
        List<Asked> asked = new ArrayList<>();
        for (Search search : searches) {
            search.ask()
                    .filter(round -> asked.isEmpty()
                            || round.replicates() == asked.get(0).round().replicates())
                    .ifPresent(round -> asked.add(new Asked(search, round)));
        }
        return asked;
    }

    @Override
    public void tell(List<double[][]> values) {
        int next = 0;
        for (Asked each : asked()) {
            int trials = each.round().trials().size();
            each.search().tell(values.subList(next, next + trials));
            next += trials;
        }
    }

    @Override
    public Conclusion conclusion() {
        return concluding.apply(searches);
    }

    @Override
    public ByteString save() {
        return SideBySideState.newBuilder()
                .addAllSearches(searches.stream().map(Search::save).toList())
                .build()
                .toByteString();
    }
}
