package io.epiloop.engine;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import java.util.List;
import java.util.function.Function;

/** The controller of the closed loop: it takes the signals that replicates have observed, and returns the levers to set. It may block. */
public interface Controller {
    /** Answers each request, in order. */
    List<Decisions> decide(List<CaseCounts> requests);

    /** True if a request costs next to nothing, so that the engine need not gather many replicates into one. */
    default boolean isNear() {
        return false;
    }

    /** A controller that decides in this process, such as {@code Controller.near(Policies::decide)}. */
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
