package io.epiloop.controller;

import io.epiloop.policy.Policies;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.Numerics;

/** Answers case counts with the built-in policies, if this release decides as the run's release does. */
final class CaseCountResponder {
    private CaseCountResponder() {}

    /** A request that cannot be answered gets a reply with an error, which fails its run. */
    static Decisions reply(CaseCounts request) {
        if (request.getNumerics() >= Numerics.SAME_POLICIES_SINCE && request.getNumerics() <= Numerics.VERSION) {
            return Policies.decide(request);
        }
        return Decisions.newBuilder()
                .setRequestId(request.getRequestId())
                .setError("the run computes with numerics version " + request.getNumerics()
                        + ", and the controller with version " + Numerics.VERSION)
                .build();
    }
}
