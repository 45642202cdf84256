package io.epiloop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The limits that docs/explanations/guarantees.md lists. */
class DocumentedLimitsTest {
    @Test
    void thePageHasEachVariableWithItsDefault() throws IOException {
        String page = Files.readString(Path.of(System.getProperty("epiloop.root"), "docs/explanations/guarantees.md"));

        for (Limit limit : Limit.values()) {
            assertThat(page).contains(String.format(Locale.ROOT, "| `EPILOOP_MAX_%s` | %,d |", limit, limit.most()));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            model: {compartments: {R: 2e15}}                                        | to 1000000000000000,
            model: {stages: {I: 101}}                                               | to 100
            {strata: {a: [x]}, model: {compartments: {X.a.a2.a3.a4.a5: 0}}}         | 4 indices at most
            simulation: {method: binomial, step: 0.00001, days: 2000}               | at least 0.00002
            {signals: {x: {of: I}}, simulation: {days: 100001, report_every: 100}}  | 100000 days at most
            signals: {x: {of: I, delay: 1001}}                                      | 1000
            """)
    void aFixedLimitIsRefusedWithItsNumber(String patch, String cause) {
        assertThat(Samples.problems(() -> Samples.sir(patch)))
                .extracting(Problem::cause)
                .anyMatch(each -> each.contains(cause));
    }

    @Test
    void anExpressionWithTooManyTokensIsRefused() {
        assertThat(Samples.problems(() -> Samples.sir("parameters: {x: 1" + " + 1".repeat(750) + "}")))
                .extracting(Problem::cause)
                .anyMatch(each -> each.contains("1500"));
    }
}
