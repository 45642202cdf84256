package io.epiloop.runs.internal.binding;

import io.epiloop.scenario.PolicySpec;
import io.epiloop.support.Refusal;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who submits a run, and which external controllers they mean. Both maps give fingerprints by the controller's name.
 *
 * @param owner as their own controllers give it; empty if unknown
 * @param chosen the controllers that must decide
 * @param serving the controllers that run in the submitting process, whether or not the scenario names them
 */
public record Submitter(String owner, Map<String, String> chosen, Map<String, Set<String>> serving) {
    /** From the parameters of a request. Each entry of the lists is NAME=FINGERPRINT. */
    public static Submitter parse(@Nullable String owner, List<String> chosen, List<String> serving) {
        Map<String, String> choices = new LinkedHashMap<>();
        byName("controller", chosen).forEach((name, fingerprints) -> {
            if (fingerprints.size() > 1) {
                throw new Refusal(
                        Response.Status.BAD_REQUEST, "choose only one fingerprint for the controller " + name);
            }
            choices.put(name, fingerprints.iterator().next());
        });
        return new Submitter(ControllerId.parseOwner(owner), choices, byName("serving", serving));
    }

    private static Map<String, Set<String>> byName(String parameter, List<String> entries) {
        Map<String, Set<String>> fingerprints = new LinkedHashMap<>();
        for (String entry : entries) {
            String[] parts = entry.split("=", 2);
            if (parts.length < 2 || !PolicySpec.External.isName(parts[0])) {
                throw new Refusal(Response.Status.BAD_REQUEST, parameter + " takes NAME=FINGERPRINT");
            }
            fingerprints
                    .computeIfAbsent(parts[0], name -> new LinkedHashSet<>())
                    .add(ControllerId.parseFingerprint(parts[1]));
        }
        return fingerprints;
    }
}
