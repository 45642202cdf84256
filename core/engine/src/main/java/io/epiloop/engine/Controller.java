package io.epiloop.engine;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import java.util.List;
import java.util.function.Function;

/** Whoever decides for the policies. It may block for as long as it takes. */
public interface Controller {
    /** Answers each request, in order. */
    List<Decisions> decide(List<CaseCounts> requests);

    /** Whether asking costs next to nothing, so that few replicates need share a request. */
    default boolean isNear() {
        return false;
    }

    /** One that decides in this process. */
    static Controller near(Function<CaseCounts, Decisions> policies) {
        return new Controller() {
            @Override
            public List<Decisions> decide(List<CaseCounts> requests) {
                return requests.stream().map(policies).toList();
            }

            @Override
            public boolean isNear() {
                return true;
            }
        };
    }
}
