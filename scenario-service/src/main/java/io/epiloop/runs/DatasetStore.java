package io.epiloop.runs;

import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.Refusal;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.RowMapper;
import org.jspecify.annotations.Nullable;

/**
 * The files that clients have uploaded, by the SHA-256 of their content. A submission holds a shared lock on its datasets, and a
 * deletion an exclusive one, so of two that race, one is refused.
 */
@Singleton
final class DatasetStore {
    /** @param runs how many stored runs name it */
    record Dataset(String sha256, long bytes, int runs, Instant createdAt) {}

    private static final Pattern HASH = Pattern.compile("[0-9a-f]{64}");
    private static final Pattern PIN = Pattern.compile("#sha256=(" + HASH + ")");
    private static final int MOST_RUNS_NAMED = 10;

    /** A run that is being deleted needs nothing. */
    private static final String USES =
            " from run_dataset join run on run.id = run_id where notice is distinct from 'DELETED' and run_dataset.sha256 = ";

    private static final String DESCRIBED =
            "select sha256, octet_length(content) as bytes, created_at, (select count(*)" + USES
                    + "dataset.sha256) as runs from dataset ";
    private static final RowMapper<Dataset> DATASET = (row, context) -> new Dataset(
            row.getString("sha256"),
            row.getLong("bytes"),
            row.getInt("runs"),
            row.getTimestamp("created_at").toInstant());

    private final Jdbi database;
    private final Datasets datasets;

    DatasetStore(RunStore runs) {
        database = runs.database();
        datasets = new Datasets((path, sha256) -> database.withHandle(sql -> open(sql, sha256)));
    }

    @Produces
    @Singleton
    Datasets datasets() {
        return datasets;
    }

    static Refusal noSuchDataset(String sha256) {
        return new Refusal(Response.Status.NOT_FOUND, "there is no dataset " + sha256);
    }

    Dataset add(byte[] content) {
        String sha256 = Datasets.sha256(content);
        return database.inTransaction(sql -> {
            // The update changes nothing, but locks a row that is there already against deletion.
            sql.execute(
                    "insert into dataset (sha256, content) values (?, ?) on conflict (sha256) do update set created_at = dataset.created_at",
                    sha256,
                    content);
            return sql.select(DESCRIBED + "where sha256 = ?", sha256)
                    .map(DATASET)
                    .one();
        });
    }

    List<Dataset> list() {
        return database.withHandle(sql ->
                sql.select(DESCRIBED + "order by created_at desc").map(DATASET).list());
    }

    Optional<byte[]> content(String sha256) {
        return database.withHandle(sql -> content(sql, sha256));
    }

    void delete(String sha256) {
        database.useTransaction(sql -> {
            if (!HASH.matcher(sha256).matches()
                    || sql.select("select 1 from dataset where sha256 = ? for update", sha256)
                            .mapTo(int.class)
                            .findOne()
                            .isEmpty()) {
                throw noSuchDataset(sha256);
            }
            List<String> runs = sql.select("select id, name" + USES + "? order by created_at", sha256)
                    .map((row, context) -> row.getString("id")
                            + (row.getString("name").isEmpty() ? "" : " (" + row.getString("name") + ")"))
                    .list();
            if (!runs.isEmpty()) {
                throw new Refusal(Response.Status.CONFLICT, inUse(sha256, runs));
            }
            sql.execute("delete from dataset where sha256 = ?", sha256);
        });
    }

    private static String inUse(String sha256, List<String> runs) {
        int named = Math.min(runs.size(), MOST_RUNS_NAMED);
        return "the dataset " + sha256 + " is needed by the run" + (runs.size() == 1 ? " " : "s ")
                + String.join(", ", runs.subList(0, named))
                + (named < runs.size() ? " and " + (runs.size() - named) + " more" : "")
                + "; delete " + (runs.size() == 1 ? "it" : "them")
                + " first, with 'epiloop delete ID', Run.delete() or DELETE /api/v1/runs/ID";
    }

    /** Keeps a new run's files from being deleted, or refuses the run if one is gone. It is part of the run's transaction. */
    static void keepFor(Handle sql, UUID run, Scenario scenario) {
        List<String> pins = pins(scenario);
        if (!pins.isEmpty()) {
            lockFiles(sql, scenario, pins);
            sql.createUpdate(
                            "insert into run_dataset (run_id, sha256) select :run, sha256 from dataset where sha256 = any(:pins) for key share")
                    .bind("run", run)
                    .bindArray("pins", String.class, pins)
                    .execute();
        }
    }

    /** Refuses a scenario that could be read only because a deleted file is still in the cache. */
    void requireFilesOf(Scenario scenario) {
        List<String> pins = pins(scenario);
        if (!pins.isEmpty()) {
            database.useHandle(sql -> lockFiles(sql, scenario, pins));
        }
    }

    private static List<String> pins(Scenario scenario) {
        return PIN.matcher(scenario.json())
                .results()
                .map(pin -> pin.group(1))
                .distinct()
                .toList();
    }

    private static void lockFiles(Handle sql, Scenario scenario, List<String> pins) {
        List<String> present = sql.createQuery("select sha256 from dataset where sha256 = any(:pins) for key share")
                .bindArray("pins", String.class, pins)
                .mapTo(String.class)
                .list();
        if (present.size() < pins.size()) {
            // A hash may stand in any text. Reading without the cache shows whether its file is needed, and by which
            // key.
            Scenario.readStored(scenario.json(), new Datasets((path, sha256) -> open(sql, sha256)));
        }
    }

    private static Optional<byte[]> content(Handle sql, String sha256) {
        return !HASH.matcher(sha256).matches()
                ? Optional.empty()
                : sql.select("select content from dataset where sha256 = ? for key share", sha256)
                        .mapTo(byte[].class)
                        .findOne();
    }

    private static byte[] open(Handle sql, @Nullable String sha256) throws IOException {
        if (sha256 == null) {
            throw new IOException(
                    "a server opens no paths; POST the file to /api/v1/datasets, and add #sha256= and the hash in the reply to the path");
        }
        return content(sql, sha256)
                .orElseThrow(
                        () -> new IOException(
                                "the server has no dataset with this hash; submit with the file in place, or POST the file to /api/v1/datasets"));
    }
}
