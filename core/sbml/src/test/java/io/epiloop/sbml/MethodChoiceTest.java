package io.epiloop.sbml;

import static io.epiloop.sbml.Documents.event;
import static io.epiloop.sbml.Documents.list;
import static io.epiloop.sbml.Documents.parameter;
import static io.epiloop.sbml.Documents.printed;
import static io.epiloop.sbml.Documents.species;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MethodChoiceTest {
    private static final Documents SBML = new Documents(3);

    /** A is an amount, and C a concentration in a compartment of size 2. The reason is empty where the method is exact. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (times k A)             | A | (plus A 0.001)           | may set 'A' to an amount that is not whole
            (times k A)             | A | (divide A 2)             | not whole
            (times k A)             | A | (plus A k)               | not whole
            (times k A)             | A | TIME                     | not whole
            (times k A)             | C | (plus C 0.25)            | not whole
            (times k A)             | A | (minus A 200)            | may set 'A' to an amount that is negative
            (times k A)             | k | (minus 0.1)              | may make the law of 'r' negative
            (times k A)             | k | (minus k 0.2)            | may make the law of 'r' negative
            (times (minus 1 k) A)   | k | 1.5                      | may make the law of 'r' negative
            (times (minus 1 k) A)   | k | (times 2 k)              | may make the law of 'r' negative
            (times (minus 150 A) A) | A | 200                      | may make the law of 'r' negative
            (times k A)             | A | (plus A 5)               | ''
            (times k A)             | A | (floor (divide A 2))     | ''
            (times k A)             | A | (max 0 (minus A 200))    | ''
            (times k A)             | C | (plus C 0.5)             | ''
            (times k A)             | k | (divide k 2)             | ''
            (times (minus 1 k) A)   | k | 0.9                      | ''
            (times k A (minus A 1)) | k | (divide k 2)             | ''
            """)
    void exactIsChosenOnlyIfEventsKeepAmountsWholeAndNothingNegative(
            String law, String target, String value, String reason) {
        String document = SBML.model(
                2,
                list("Species", species("A", 100, ""), species("C", 4, "hasOnlySubstanceUnits='false'")),
                list("Parameters", parameter("k", 0.3)),
                list("Reactions", SBML.reaction("r", "A", "", law)),
                list("Events", event("(geq TIME 1)", target, value)));

        assertThat(printed(document)).contains(reason.isEmpty() ? "method: exact" : "method: ode", reason);
    }
}
