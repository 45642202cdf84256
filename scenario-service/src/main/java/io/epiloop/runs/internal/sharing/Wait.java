package io.epiloop.runs.internal.sharing;

import io.epiloop.runs.internal.store.ActiveRun;

/**
 * What a run waits for.
 *
 * @param text completes "waiting for …"
 */
public record Wait(Reason reason, String text) {
    public enum Reason {
        WORKER,
        ROOM,
        EXTERNAL_CONTROLLER,
        POLICY_CONTROLLER,
        METRICS_SERVICE,
        KAFKA
    }

    /** @param name empty for policy-controller */
    static Wait forController(String name, ActiveRun run) {
        if (name.isEmpty()) {
            return new Wait(Reason.POLICY_CONTROLLER, "policy-controller");
        }
        String fingerprint = run.controllers().stream()
                .filter(bound ->
                        bound.name().equals(name) && !bound.fingerprint().isEmpty())
                .map(bound -> " with the fingerprint " + bound.fingerprint())
                .findFirst()
                .orElse("");
        return new Wait(Reason.EXTERNAL_CONTROLLER, "the external controller " + name + fingerprint);
    }
}
