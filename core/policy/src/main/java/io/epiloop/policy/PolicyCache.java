package io.epiloop.policy;

import java.lang.ref.SoftReference;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * Keeps policies by their settings, because parsing those of a thousand regions takes far longer than deciding for them.
 * A policy may have scratch space, so a thread borrows a whole cache for one request, and gives it back by closing it.
 */
final class PolicyCache implements AutoCloseable {
    /** Enough for the settings of about 30,000 policies of type on_off. A cache that outgrows it starts again. */
    private static final int MOST_CHARACTERS = 1 << 22;

    private static final Deque<SoftReference<PolicyCache>> IDLE = new ConcurrentLinkedDeque<>();

    private final Map<String, Map<String, Policy>> byType = new HashMap<>();
    private long characters;

    private PolicyCache() {}

    static PolicyCache borrow() {
        SoftReference<PolicyCache> idle = IDLE.poll();
        PolicyCache cache = idle == null ? null : idle.get();
        return cache == null || cache.characters > MOST_CHARACTERS ? new PolicyCache() : cache;
    }

    /** Throws an {@link IllegalArgumentException} if the type is not built in, or some settings do not suit it. */
    Policy[] get(String type, List<String> settings) {
        PolicyClasses.requireBuiltIn(type);
        Map<String, Policy> known = byType.computeIfAbsent(type, key -> new HashMap<>());
        Policy[] policies = new Policy[settings.size()];
        for (int i = 0; i < policies.length; i++) {
            String text = settings.get(i);
            Policy policy = known.get(text);
            if (policy == null) {
                policy = PolicyClasses.create(type, text);
                known.put(text, policy);
                characters += text.length() + policy.weight();
            }
            policies[i] = policy;
        }
        return policies;
    }

    @Override
    public void close() {
        IDLE.push(new SoftReference<>(this));
    }
}
