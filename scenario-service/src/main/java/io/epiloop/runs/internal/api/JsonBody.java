package io.epiloop.runs.internal.api;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epiloop.support.Refusal;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the JSON body of a request, whatever content type it is sent with. A key that has no effect is refused. */
public final class JsonBody {
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private JsonBody() {}

    /** The refusal of a bad body shows the example. */
    public static <T> T read(byte @Nullable [] body, Class<T> type, String example) {
        Refusal refusal = new Refusal(Response.Status.BAD_REQUEST, "the body must be JSON such as " + example);
        try {
            return Optional.ofNullable(body == null ? null : JSON.readValue(body, type))
                    .orElseThrow(() -> refusal);
        } catch (IOException e) {
            throw refusal;
        }
    }
}
