package io.epiloop.cli.internal.pipe;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Limit;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Asks Python for each file that a scenario names, because a data frame may stand in its place. */
final class CallerFiles implements Datasets.Source {
    private record Wanted(String path, @Nullable String sha256) {}

    private final Caller caller;
    private final Map<String, byte[]> byHash = new HashMap<>();

    CallerFiles(Caller caller) {
        this.caller = caller;
    }

    @Override
    public synchronized byte[] open(String path, @Nullable String sha256) throws IOException {
        byte[] known = byHash.get(sha256);
        if (known != null) {
            return known;
        }
        caller.sendJson("open", new Wanted(path, sha256));
        Message reply = caller.next();
        if (!reply.kind().equals("file")) {
            throw new IOException(reply.text());
        }
        if (reply.body().length > (Limit.DATASET_MIB.most() << 20)) {
            throw new IOException(Limit.DATASET_MIB.refusal() + "; compress it with gzip");
        }
        byHash.put(Datasets.sha256(reply.body()), reply.body());
        return reply.body();
    }
}
