package io.epiloop.runs.internal.binding;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The controllers of one name, and the rules that pick one for a run. Those with one fingerprint compute the same function, and so
 * count as one.
 *
 * @param stopped those that ran lately
 */
record Candidates(String name, List<ControllerId> running, List<ControllerId> stopped) {
    /**
     * Prefers one in the submitting process, then the submitter's own, then the only one. Someone whose own controller has stopped
     * is probably restarting it, and does not get another's.
     */
    Optional<ControllerId> pick(String submitter, Set<String> serving) {
        Predicate<ControllerId> isServing = each -> serving.contains(each.fingerprint());
        if (running.stream().anyMatch(isServing)) {
            return onlyOne(isServing, submitter);
        }
        return onlyOne(hasOwn(submitter) ? each -> each.belongsTo(submitter) : each -> true, submitter);
    }

    /**
     * The controller that should take over a run which nobody has answered yet, if any. A run that is bound to a fingerprint
     * passes only to a successor of the same owner, as when someone has edited their function.
     *
     * @param bound null if the run is bound to none
     */
    Optional<ControllerId> replacement(@Nullable ControllerId bound, String submitter) {
        if (bound == null || !bound.hasFingerprint()) {
            return pick(submitter, Set.of()).filter(found -> bound == null || found.hasFingerprint());
        }
        return withFingerprint(bound.fingerprint(), submitter).isPresent()
                ? Optional.empty()
                : onlyOne(each -> each.belongsTo(bound.owner()), submitter);
    }

    Optional<ControllerId> withFingerprint(String fingerprint, String submitter) {
        return onlyOne(each -> each.fingerprint().equals(fingerprint), submitter);
    }

    /** Says why {@link #pick} finds none although some are running, and what to do. */
    String conflict(String submitter) {
        boolean ownHasStopped = hasOwn(submitter) && running.stream().noneMatch(each -> each.belongsTo(submitter));
        String example = running.stream()
                .filter(ControllerId::hasFingerprint)
                .findFirst()
                .orElse(running.get(0))
                .choice();
        return (ownHasStopped
                        ? "your controller " + name + " has stopped, and others serve that name: "
                        : "several controllers serve the name " + name + ": ")
                + running.stream().map(ControllerId::describe).collect(Collectors.joining(", "))
                + (ownHasStopped ? ". Start yours again, or submit" : ". Give yours a name of its own, or submit")
                + " with a choice, such as --controller " + name + "=" + example
                + " (in Python controllers={'" + name + "': '" + example + "'}, over HTTP ?controller=" + name + "="
                + example + ")";
    }

    private boolean hasOwn(String submitter) {
        return Stream.concat(running.stream(), stopped.stream()).anyMatch(each -> each.belongsTo(submitter));
    }

    /** Of several owners of the one function, the submitter is named. */
    private Optional<ControllerId> onlyOne(Predicate<ControllerId> which, String submitter) {
        List<ControllerId> found = running.stream().filter(which).toList();
        if (found.stream().map(ControllerId::fingerprint).distinct().count() != 1) {
            return Optional.empty();
        }
        return found.stream()
                .filter(each -> each.belongsTo(submitter))
                .findFirst()
                .or(() -> Optional.of(found.get(0)));
    }
}
