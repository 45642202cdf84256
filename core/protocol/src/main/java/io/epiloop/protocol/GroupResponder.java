package io.epiloop.protocol;

import java.util.function.Function;

/**
 * Answers case counts, and also those of a {@linkplain CaseCounts#getGroup group} of policies. Any other function gets one
 * request for each policy.
 */
public interface GroupResponder extends Function<CaseCounts, Decisions> {}
