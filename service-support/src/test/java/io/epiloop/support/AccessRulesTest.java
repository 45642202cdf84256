package io.epiloop.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessRulesTest {
    private static final String TOKEN = "0123456789abcdef";

    private static int status(AccessRules rules, AccessRules.Request request) {
        return rules.refusal(request)
                .map(refusal -> refusal.status().getStatusCode())
                .orElse(200);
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

        assertThat(status(rules, new AccessRules.Request(host, "/api/v1/runs", origin, null, null)))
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

        assertThat(status(rules, new AccessRules.Request("example.org", path, null, authorization, cookie)))
                .isEqualTo(status);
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
