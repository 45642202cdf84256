package io.epiloop.controller;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jboss.logging.Logger;

/**
 * Answers the requests of predictive policies, which may take seconds, away from the thread that reads Kafka. So they use
 * all cores and hold up no quick policy. Their workers hear that an answer is coming, and so do not ask again.
 *
 * <p>It only saves work. If the controller dies, the workers hear nothing more, and repeat their requests.
 */
final class PlanningQueue {
    private static final Logger LOG = Logger.getLogger(PlanningQueue.class);

    private final Executor threads;
    private final Function<CaseCounts, Decisions> policies;
    private final BiConsumer<CaseCounts, Decisions> replies;

    /** By their ids. */
    private final Map<String, CaseCounts> unanswered = new ConcurrentHashMap<>();

    PlanningQueue(
            Executor threads, Function<CaseCounts, Decisions> policies, BiConsumer<CaseCounts, Decisions> replies) {
        this.threads = threads;
        this.policies = policies;
        this.replies = replies;
    }

    static boolean takes(CaseCounts request) {
        return PolicyTypes.PREDICTIVE.equals(
                request.hasGroup() ? request.getGroup().getPolicyType() : request.getPolicyType());
    }

    /** A repeat of a request that is still here is dropped. */
    void add(CaseCounts request) {
        if (unanswered.putIfAbsent(request.getRequestId(), request) == null) {
            // A batch that has never heard its controller gives its memory away at once, and would have to start again.
            if (request.getMemoryCount() == 0) {
                promise(request);
            }
            threads.execute(() -> answer(request));
        }
    }

    private void answer(CaseCounts request) {
        Decisions reply;
        try {
            reply = policies.apply(request);
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            // It would fail again, so the run has to end.
            LOG.error("A plan could not be made", e);
            reply = replyTo(request).setError("the controller failed with " + e).build();
        } finally {
            unanswered.remove(request.getRequestId());
        }
        send(request, reply);
    }

    /** To be called well within the time after which a worker asks again. */
    void reassure() {
        unanswered.values().forEach(this::promise);
    }

    private void promise(CaseCounts request) {
        send(request, replyTo(request).setStillDeciding(true).build());
    }

    private void send(CaseCounts request, Decisions reply) {
        try {
            replies.accept(request, reply);
        } catch (RuntimeException e) {
            LOG.warnf("A reply is lost, and its worker will ask again: %s", e);
        }
    }

    private static Decisions.Builder replyTo(CaseCounts request) {
        return Decisions.newBuilder().setRequestId(request.getRequestId());
    }
}
