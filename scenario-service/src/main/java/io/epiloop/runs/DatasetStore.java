package io.epiloop.runs;

import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.scenario.Datasets;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The files that clients have uploaded, by the SHA-256 of their content. */
@Singleton
final class DatasetStore {
    record Dataset(String sha256, long bytes) {}

    private final Jdbi database;
    private final Datasets datasets = new Datasets(this::open);

    DatasetStore(RunStore runs) {
        database = runs.database();
    }

    @Produces
    @Singleton
    Datasets datasets() {
        return datasets;
    }

    Dataset add(byte[] content) {
        Dataset dataset = new Dataset(Datasets.sha256(content), content.length);
        database.useHandle(sql -> sql.createUpdate(
                        "insert into dataset (sha256, content) values (:sha256, :content) on conflict do nothing")
                .bind("sha256", dataset.sha256())
                .bind("content", content)
                .execute());
        return dataset;
    }

    List<Dataset> list() {
        return database.withHandle(sql -> sql.createQuery(
                        "select sha256, octet_length(content) as bytes from dataset order by created_at desc")
                .map((row, context) -> new Dataset(row.getString("sha256"), row.getLong("bytes")))
                .list());
    }

    Optional<byte[]> content(String sha256) {
        return !sha256.matches("[0-9a-f]{64}")
                ? Optional.empty()
                : database.withHandle(sql -> sql.createQuery("select content from dataset where sha256 = :sha256")
                        .bind("sha256", sha256)
                        .mapTo(byte[].class)
                        .findOne());
    }

    private byte[] open(String path, @Nullable String sha256) throws IOException {
        return content(String.valueOf(sha256))
                .orElseThrow(
                        () -> new IOException(
                                "a server opens no paths; POST the file to /api/v1/datasets, and add #sha256= and the hash in the reply to the path"));
    }
}
