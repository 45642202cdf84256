package io.epiloop.policy;

/** Switches a lever between two values. It is {@link TiersPolicy} with one level. */
final class OnOffPolicy extends TiersPolicy {
    OnOffPolicy(PolicySettings settings) {
        super(settings);
    }
}
