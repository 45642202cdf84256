package io.epiloop.runs.internal.editor;

import com.fasterxml.jackson.annotation.JsonRawValue;
import io.epiloop.analysis.internal.outline.FlowDiagram;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.PinnedPath;
import io.epiloop.support.Refusal;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** Serves the editor only, so its reply may change with the page. It stores nothing. */
@Path("/api/v1/runs/preview")
public final class PreviewResource {
    /** @param uploads the hash of each uploaded file, by its name */
    record Request(@Nullable String scenario, @Nullable Map<String, String> uploads) {}

    /**
     * @param upload the name under which it was uploaded; null if the scenario has its hash, or if it is missing
     * @param key where the scenario first names it; empty if it does not
     */
    record DataFile(
            String path,
            @Nullable String upload,
            @Nullable String sha256,
            String key,
            int line,
            @Nullable FilePreview preview) {}

    /** @param scenario the text to submit: the draft's own, with the hashes of the uploads written in */
    record Preview(String scenario, @JsonRawValue String diagram, List<DataFile> files) {}

    private final Datasets datasets;

    PreviewResource(Datasets datasets) {
        this.datasets = datasets;
    }

    @POST
    @Operation(hidden = true)
    @Consumes(MediaType.APPLICATION_JSON)
    @Produces(MediaType.APPLICATION_JSON)
    public Preview preview(@Nullable Request request) {
        if (request == null
                || request.scenario() == null
                || request.uploads() == null
                || !request.uploads().values().stream()
                        .allMatch(hash -> String.valueOf(hash).matches("[0-9a-f]{64}"))) {
            throw new Refusal(Response.Status.BAD_REQUEST, "send the scenario's text, and the hash of each upload");
        }
        Draft draft = new Draft(request.scenario(), request.uploads());
        return new Preview(
                draft.pinnedText(),
                FlowDiagram.of(draft.document()).json(),
                draft.files().stream().map(this::describe).toList());
    }

    private DataFile describe(Draft.Use use) {
        FilePreview preview = null;
        if (use.sha256() != null) {
            Field pinned =
                    Field.root(new Node.Scalar(new PinnedPath("", use.sha256(), null).text(), 0), new ArrayList<>());
            FilePreview.Reading reading = FilePreview.Reading.of(use.owner());
            preview = datasets.read(pinned, reading, FilePreview.class, bytes -> FilePreview.of(bytes, reading))
                    .orElse(null);
        }
        return new DataFile(use.path(), use.upload(), use.sha256(), use.key(), use.line(), preview);
    }
}
