package io.epiloop.runs.internal.binding;

import io.epiloop.runs.internal.store.RunNotes;
import io.epiloop.runs.internal.store.RunStateRepository;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.Refusal;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Keeps the table {@code run_controller}: it binds a run when it is submitted, or later, when a controller appears. */
@Singleton
public final class ControllerBinder {
    /**
     * A binding that may still change.
     *
     * @param isOverdue whether a controller without a fingerprint would have answered by now
     */
    private record Unanswered(UUID run, @Nullable ControllerId bound, String submitter, boolean isOverdue) {}

    private final Jdbi database;

    ControllerBinder(RunStore runs) {
        database = runs.database();
    }

    /** For the transaction that stores the run. It refuses a run whose controller is in doubt. */
    public void bindNew(Handle sql, UUID run, Scenario scenario, Submitter submitter) {
        List<String> names = scenario.variants().stream()
                .flatMap(variant -> variant.policies().stream())
                .map(PolicySpec::external)
                .filter(Objects::nonNull)
                .map(PolicySpec.External::controller)
                .distinct()
                .toList();
        for (String name : submitter.chosen().keySet()) {
            if (!names.contains(name)) {
                throw new Refusal(
                        Response.Status.BAD_REQUEST,
                        "the scenario has no external controller " + name
                                + (names.isEmpty() ? "; leave the choice out" : ", only " + String.join(", ", names)));
            }
        }
        for (String name : names) {
            Candidates candidates = ControllerTable.candidates(sql, name);
            String choice = submitter.chosen().get(name);
            ControllerId bound = choice == null
                    ? picked(sql, run, candidates, submitter)
                    : candidates.withFingerprint(choice, submitter.owner()).orElse(new ControllerId(choice, ""));
            sql.execute(
                    "insert into run_controller (run_id, name, fingerprint, owner, submitter, chosen) values (?, ?, ?, ?, ?, ?)",
                    run,
                    name,
                    bound == null ? null : bound.fingerprint(),
                    bound == null ? "" : bound.owner(),
                    submitter.owner(),
                    choice != null);
        }
    }

    private static @Nullable ControllerId picked(Handle sql, UUID run, Candidates candidates, Submitter submitter) {
        if (candidates.running().isEmpty()) {
            return null;
        }
        Set<String> serving = submitter.serving().getOrDefault(candidates.name(), Set.of());
        ControllerId found = candidates
                .pick(submitter.owner(), serving)
                .orElseThrow(() -> new Refusal(Response.Status.CONFLICT, candidates.conflict(submitter.owner())));
        if (!serving.contains(found.fingerprint())) {
            noteIfForeign(sql, run, candidates.name(), found, submitter.owner());
        }
        return found;
    }

    /** Records that a controller is running, and returns the runs that have been bound as a result. */
    public List<UUID> announce(String name, ControllerId id) {
        return database.withHandle(sql -> {
            ControllerTable.announce(sql, name, id);
            List<Unanswered> waiting = unanswered(sql, name);
            List<UUID> bound = new ArrayList<>();
            if (waiting.isEmpty()) {
                return bound;
            }
            Candidates candidates = ControllerTable.candidates(sql, name);
            for (Unanswered each : waiting) {
                Optional<ControllerId> next = candidates.replacement(each.bound(), each.submitter());
                if (next.isPresent()) {
                    if (sql.inTransaction(same -> rebind(same, name, each, next.get()))) {
                        bound.add(each.run());
                    }
                } else if (isInDoubt(each, candidates)) {
                    RunNotes.add(
                            sql,
                            each.run(),
                            "No controller has taken this run, because " + candidates.conflict(each.submitter()) + ".");
                }
            }
            return bound;
        });
    }

    public void withdraw(String name, ControllerId id) {
        database.useHandle(sql -> ControllerTable.withdraw(sql, name, id));
    }

    private static boolean isInDoubt(Unanswered run, Candidates candidates) {
        return run.isOverdue()
                && (run.bound() == null || !run.bound().hasFingerprint())
                && candidates.running().stream().anyMatch(ControllerId::hasFingerprint);
    }

    private static List<Unanswered> unanswered(Handle sql, String name) {
        return sql.select("""
                        select run_id, fingerprint, owner, submitter, created_at < now() - interval '10 seconds' as is_overdue
                        from run_controller join run on run.id = run_id
                        where run_controller.name = ? and not answered and not chosen and state in ('queued', 'running')""", name)
                .map((row, context) -> new Unanswered(
                        row.getObject("run_id", UUID.class),
                        row.getString("fingerprint") == null
                                ? null
                                : new ControllerId(row.getString("fingerprint"), row.getString("owner")),
                        row.getString("submitter"),
                        row.getBoolean("is_overdue")))
                .list();
    }

    /**
     * The run starts again, so that its batches and its notice carry the binding, and no result of another controller is kept.
     * Recording an answer takes the same lock on the run, so a run is either bound here or marked as answered.
     */
    private static boolean rebind(Handle sql, String name, Unanswered run, ControllerId to) {
        boolean isUnfinished = sql.select(
                        "select 1 from run where id = ? and state in ('queued', 'running') for update", run.run())
                .mapTo(int.class)
                .findOne()
                .isPresent();
        if (!isUnfinished
                || sql.execute(
                                """
                                update run_controller set fingerprint = ?, owner = ?
                                where run_id = ? and name = ? and not answered and fingerprint is not distinct from ?""",
                                to.fingerprint(),
                                to.owner(),
                                run.run(),
                                name,
                                run.bound() == null ? null : run.bound().fingerprint())
                        == 0) {
            return false;
        }
        noteIfForeign(sql, run.run(), name, to, run.submitter());
        return RunStateRepository.apply(sql, run.run(), null, machine -> {
                    machine.startAgain();
                    return machine;
                })
                .isPresent();
    }

    private static void noteIfForeign(Handle sql, UUID run, String name, ControllerId bound, String submitter) {
        if (bound.hasFingerprint() && !bound.belongsTo(submitter)) {
            RunNotes.add(sql, run, "The controller " + name + " that decides this run is " + bound.describe() + ".");
        }
    }
}
