package io.epiloop.runs.internal.api;

import io.epiloop.runs.internal.binding.Submitter;
import io.epiloop.runs.internal.store.RunLabels;
import io.epiloop.runs.internal.store.RunOrigin;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Overrides;
import io.epiloop.support.Refusal;
import io.epiloop.support.internal.access.Caller;
import io.epiloop.table.internal.TextDecoder;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The header and the query of a submission, as they were sent. */
public record SubmitParameters(
        @HeaderParam("Idempotency-Key") @Nullable String key,
        @QueryParam("set") List<String> settings,
        @QueryParam("replicates") @Nullable String replicates,
        @QueryParam("seed") @Nullable String seed,
        @QueryParam("owner") @Nullable String owner,
        @QueryParam("controller") List<String> chosen,
        @QueryParam("serving") List<String> serving,
        @QueryParam("note") @Nullable String note,
        @QueryParam("tag") List<String> tags,
        @QueryParam("changed") List<String> changed) {

    private static final int LONGEST_KEY = 255;

    /** Each named token has keys of its own, so that one user's key never gives or blocks another's run. */
    public @Nullable String idempotencyKey(Caller caller) {
        if (key == null) {
            return null;
        }
        if (key.isBlank() || key.length() > LONGEST_KEY) {
            throw new Refusal(
                    Response.Status.BAD_REQUEST, "an Idempotency-Key has 1 to " + LONGEST_KEY + " characters");
        }
        // No header holds a line break.
        return caller.tokenName().map(name -> name + "\n" + key).orElse(key);
    }

    /** What a repeated request must agree in. Without a controller, a note and tags it is as in release 0.1.0. */
    public byte[] identity(byte[] file) {
        String labels = note == null && tags.isEmpty() ? "" : "\0" + note + tags;
        return (Datasets.sha256(file) + settings + replicates + "/" + seed + (chosen.isEmpty() ? "" : chosen) + labels)
                .getBytes(StandardCharsets.UTF_8);
    }

    public Overrides overrides() {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2) {
                throw new Refusal(Response.Status.BAD_REQUEST, "set takes NAME=VALUE");
            }
            parameters.put(parts[0], parts[1]);
        }
        try {
            return new Overrides(
                    parameters,
                    replicates == null ? null : ListParameters.count("replicates", replicates),
                    seed == null ? null : Long.valueOf(seed));
        } catch (NumberFormatException e) {
            throw new Refusal(Response.Status.BAD_REQUEST, "seed must be a signed 64-bit integer");
        }
    }

    public Submitter submitter() {
        return Submitter.parse(owner, chosen, serving);
    }

    public RunLabels labels() {
        return new RunLabels(note, tags.isEmpty() ? null : tags).checked();
    }

    /** A named token says who the submitter is. Other callers are trusted, so their own words count. */
    public RunOrigin origin(Caller caller, byte[] file) {
        String claimed = submitter().owner();
        Overrides overrides = overrides();
        String text = TextDecoder.decode(file);
        boolean isAsWritten = overrides.equals(Overrides.NONE) && !text.strip().startsWith("{");
        return new RunOrigin(
                caller.tokenName().isPresent() || claimed.isEmpty() ? caller.name() : claimed,
                caller.tokenName().orElse(null),
                Stream.concat(overrides.parameters().keySet().stream(), changed.stream())
                        .filter(name -> name.indexOf('\0') < 0)
                        .toList(),
                isAsWritten ? text : null);
    }
}
