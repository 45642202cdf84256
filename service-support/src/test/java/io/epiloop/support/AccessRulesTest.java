package io.epiloop.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.support.internal.access.Caller;
import io.epiloop.support.internal.access.NamedTokens;
import io.epiloop.support.internal.access.Role;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessRulesTest {
    private static final String TOKEN = "0123456789abcdef";

    private static final String READERS = NamedTokens.newSecret();
    private static final Caller READER = new Caller("dashboard", Role.READER);

    private static Optional<Caller> admit(AccessRules rules, AccessRules.Request request) {
        return rules.admit(request, secret -> Optional.of(READER).filter(holder -> secret.equals(READERS)));
    }

    private static int status(AccessRules rules, AccessRules.Request request) {
        try {
            var unused = admit(rules, request);
            return 200;
        } catch (Refusal refusal) {
            return refusal.status().getStatusCode();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "localhost:8080, , 200",
        "[::1]:8080, , 200",
        "127.0.0.1:8080, http://127.0.0.1:8080, 200",
        "localhost.example.org, , 403",
        "localhost:8080, http://localhost:3000, 403",
        "localhost:8080, null, 403"
    })
    void withoutATokenOnlyLocalCallersOfTheSameOriginAreServed(String host, String origin, int status) {
        AccessRules rules = new AccessRules("127.0.0.1", Optional.empty(), false);

        assertThat(status(rules, new AccessRules.Request("GET", host, "/api/v1/runs", origin, null, null)))
                .isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource({
        "/api/v1/runs, Bearer 0123456789abcdef, , 200",
        "/api/v1/runs, bearer 0123456789abcdef, , 200",
        "/api/v1/runs, , 0123456789abcdef, 200",
        "/api/v1/runs, Bearer 0123456789abcde, , 401",
        "/api/v1/runs, , , 401",
        "/q/metrics, , , 401",
        "/assets/../api/v1/runs, , , 401",
        "/q/health/ready, , , 200",
        "/assets/app.js, , , 200",
        "/, , , 200"
    })
    void aTokenGuardsAllButHealthAndStaticFiles(String path, String authorization, String cookie, int status) {
        AccessRules rules = new AccessRules("0.0.0.0", Optional.of(TOKEN), false);

        assertThat(status(rules, new AccessRules.Request("GET", "example.org", path, null, authorization, cookie)))
                .isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /api/v1/runs, 200",
        "GET, /q/metrics, 200",
        "POST, /api/v1/runs/validate, 200",
        "POST, /api/v1/runs, 403",
        "POST, /api/v1/runs/validate/.., 403",
        "POST, /api/v1/runs/1/cancel, 403",
        "POST, /api/v1/datasets, 403",
        "PATCH, /api/v1/runs/1, 403",
        "PUT, /api/v1/controllers/a, 403",
        "DELETE, /api/v1/runs/validate, 403"
    })
    void aReaderChangesNothing(String method, String path, int status) {
        AccessRules rules = new AccessRules("0.0.0.0", Optional.of(TOKEN), false);
        assertThat(status(rules, new AccessRules.Request(method, "example.org", path, null, null, READERS)))
                .isEqualTo(status);
    }

    @Test
    void onlyANamedTokenIsLookedUpAndAnUnknownOneIsCalledWrong() {
        AccessRules rules = new AccessRules("0.0.0.0", Optional.of(TOKEN), false);
        Function<String, AccessRules.Request> with =
                token -> new AccessRules.Request("GET", "example.org", "/api/v1/runs", null, "Bearer " + token, null);

        assertThat(rules.mayLookUp(with.apply(TOKEN))).isFalse();
        assertThat(admit(rules, with.apply(TOKEN))).contains(Caller.ADMINISTRATOR);
        assertThat(rules.mayLookUp(with.apply(READERS))).isTrue();
        assertThat(admit(rules, with.apply(READERS))).contains(READER);
        assertThatThrownBy(() -> admit(rules, with.apply(NamedTokens.newSecret())))
                .hasMessageContaining("wrong or has been revoked");
    }

    @Test
    void listeningBeyondLoopbackNeedsAGoodTokenOrAnExplicitChoice() {
        assertThatThrownBy(new AccessRules("0.0.0.0", Optional.empty(), false)::checkSettings)
                .hasMessageContaining("EPILOOP_NO_TOKEN=true");
        assertThatThrownBy(new AccessRules("0.0.0.0", Optional.of("short"), true)::checkSettings)
                .hasMessageContaining("at least 16");
        assertThatCode(new AccessRules("0.0.0.0", Optional.empty(), true)::checkSettings)
                .doesNotThrowAnyException();
        assertThatCode(new AccessRules("0.0.0.0", Optional.of(TOKEN), false)::checkSettings)
                .doesNotThrowAnyException();
    }
}
