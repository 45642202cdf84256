package io.epiloop.analysis.internal.report;

import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import java.util.List;
import java.util.stream.IntStream;

/** A search with the parameters that it has found. */
public record Finding(Question.Search search, Conclusion conclusion) {
    /** One for each point of a frontier, and else one at most. Empty until the search has ended. */
    public static List<Finding> of(Scenario scenario, Conclusion conclusion) {
        Question.Search search = scenario.question().search();
        if (search != null && conclusion.getParametersCount() > 0) {
            return List.of(new Finding(search, conclusion));
        }
        return IntStream.range(0, conclusion.getFrontierCount())
                .mapToObj(i -> new Finding(scenario.question().frontier().get(i), conclusion.getFrontier(i)))
                .toList();
    }
}
