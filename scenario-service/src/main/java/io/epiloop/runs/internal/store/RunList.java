package io.epiloop.runs.internal.store;

import io.epiloop.runs.Run;
import io.epiloop.support.Refusal;
import io.epiloop.support.RunState;
import jakarta.ws.rs.core.Response;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;

/** Reads runs as the API shows them. It reads no scenario, so its cost does not depend on their size. */
public final class RunList {
    /** Some runs, and how many match on all pages together. */
    public record Page(List<Run> runs, int total) {}

    private static final int MOST_NAMED = 5;

    /** A run that is being deleted is hidden. */
    private static final String VISIBLE = " from run where notice is distinct from 'DELETED'";

    /** Workers repeat that they wait for a controller, so an old report no longer counts. */
    private static final String COLUMNS = """
            select id, name, state, error, replicates, replicates_done, created_at, finished_at, notes,
                note, tags, submitted_by, token_name, seed, changed,
                case when state in ('queued', 'running') then waiting_for end as waiting_for,
                replicates_done + case when state = 'running' then replicates_under_way(id) else 0 end
                    as replicates_simulated,
                case when state in ('queued', 'running') and waiting_for is not null
                    then 'waiting for ' || waiting_for else nullif(stage, '') end as stage""";

    private static final String SEARCHED =
            "concat_ws(' ', name, note, submitted_by, array_to_string(tags || changed, ' '))";

    private RunList() {}

    /** The run with this id, or the only one whose id starts so. */
    public static Run find(Handle sql, String idOrPrefix) {
        List<Run> found = sql.createQuery(
                        COLUMNS + VISIBLE + " and id between :first and :last order by id limit :most")
                .bind("first", completed(idOrPrefix, '0'))
                .bind("last", completed(idOrPrefix, 'f'))
                .bind("most", MOST_NAMED + 1)
                .map((row, context) -> run(row))
                .list();
        if (found.size() > 1) {
            throw new Refusal(
                    Response.Status.CONFLICT,
                    "the ids of several runs start with " + idOrPrefix + ": "
                            + found.stream()
                                    .limit(MOST_NAMED)
                                    .map(run -> run.id().toString())
                                    .collect(Collectors.joining(", "))
                            + (found.size() > MOST_NAMED ? " and more" : "") + "; give more of the id");
        }
        return found.stream().findFirst().orElseThrow(() -> Refusal.noSuchRun(idOrPrefix));
    }

    private static UUID completed(String prefix, char digit) {
        String filler = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx".replace('x', digit);
        try {
            return Refusal.runId(
                    prefix.isEmpty() ? "" : prefix + filler.substring(Math.min(prefix.length(), filler.length())));
        } catch (Refusal notAnId) {
            throw Refusal.noSuchRun(prefix);
        }
    }

    public static Page page(Handle sql, RunQuery query) {
        StringBuilder matching = new StringBuilder(VISIBLE);
        Map<String, Object> values = new HashMap<>();
        for (String word : query.words()) {
            String name = "word" + values.size();
            values.put(name, inAnyCase(word));
            matching.append(" and (%s ~ :%s or cast(id as text) ~ ('^' || :%s))".formatted(SEARCHED, name, name));
        }
        for (String tag : query.tags()) {
            String name = "tag" + values.size();
            values.put(name, tag);
            matching.append(" and :").append(name).append(" = any(tags)");
        }
        if (query.state() != null) {
            values.put("state", query.state().key());
            matching.append(" and state = :state");
        }
        if (query.submittedBy() != null) {
            values.put("submitter", query.submittedBy());
            matching.append(" and submitted_by = :submitter");
        }
        List<Run> runs = sql.createQuery(COLUMNS + matching + order(query) + " limit :limit offset :offset")
                .bindMap(values)
                .bind("limit", query.limit())
                .bind("offset", query.offset())
                .map((row, context) -> run(row))
                .list();
        boolean isLastPage = runs.size() < query.limit() && (query.offset() == 0 || !runs.isEmpty());
        return new Page(
                runs,
                isLastPage
                        ? query.offset() + runs.size()
                        : sql.createQuery("select count(*)" + matching)
                                .bindMap(values)
                                .mapTo(int.class)
                                .one());
    }

    private static String order(RunQuery query) {
        String direction = query.isDescending() ? " desc" : "";
        String thenNewest = direction + " nulls last, created_at desc, id";
        return " order by "
                + switch (query.sort()) {
                    case CREATED_AT -> "created_at" + direction + ", id";
                    case NAME -> "lower(nullif(name, ''))" + thenNewest;
                    case STATE -> "state" + thenNewest;
                    case SUBMITTED_BY -> "lower(submitted_by)" + thenNewest;
                    case REPLICATES -> "replicates" + thenNewest;
                };
    }

    /** A pattern for the word itself. Under the locale C, PostgreSQL's own case folding knows only ASCII. */
    private static String inAnyCase(String word) {
        return word.codePoints()
                .mapToObj(letter -> "[\\U%08x\\U%08x\\U%08x]"
                        .formatted(letter, Character.toLowerCase(letter), Character.toUpperCase(letter)))
                .collect(Collectors.joining());
    }

    private static Run run(ResultSet row) throws SQLException {
        Map<String, String> changed = new LinkedHashMap<>();
        for (String setting : texts(row, "changed")) {
            String[] parts = setting.split("=", 2);
            changed.put(parts[0], parts[1]);
        }
        Timestamp finishedAt = row.getTimestamp("finished_at");
        return new Run(
                row.getObject("id", UUID.class),
                row.getString("name"),
                RunState.of(row.getString("state")),
                row.getString("error"),
                row.getString("stage"),
                row.getLong("replicates"),
                row.getLong("replicates_done"),
                row.getDouble("replicates_simulated"),
                row.getTimestamp("created_at").toInstant(),
                finishedAt == null ? null : finishedAt.toInstant(),
                row.getString("waiting_for"),
                texts(row, "notes"),
                row.getString("note"),
                texts(row, "tags"),
                row.getString("submitted_by"),
                row.getString("token_name"),
                row.getObject("seed", Long.class),
                changed);
    }

    private static List<String> texts(ResultSet row, String column) throws SQLException {
        return List.of((String[]) row.getArray(column).getArray());
    }
}
