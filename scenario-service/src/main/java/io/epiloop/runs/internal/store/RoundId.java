package io.epiloop.runs.internal.store;

import java.util.UUID;

/** One round of one run. A run that starts again counts its rounds from 0 again, so the number of restarts is part of the id. */
public record RoundId(UUID run, int restarts, int round) {}
