package io.epiloop.engine;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.GroupResponder;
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

    /**
     * True if one request may hold a {@linkplain CaseCounts#getGroup group} of built-in policies, such as one for each
     * region. Otherwise each request is for one policy.
     */
    default boolean takesGroups() {
        return false;
    }

    /**
     * A controller that decides in this process, such as {@code Controller.near(Policies.GROUPED)}. It takes groups if
     * the function is a {@link GroupResponder}.
     */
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

            @Override
            public boolean takesGroups() {
                return policies instanceof GroupResponder;
            }
        };
    }
}
