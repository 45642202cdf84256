package io.epiloop.sbml;

import static io.epiloop.sbml.Documents.course;
import static io.epiloop.sbml.Documents.event;
import static io.epiloop.sbml.Documents.list;
import static io.epiloop.sbml.Documents.parameter;
import static io.epiloop.sbml.Documents.rule;
import static io.epiloop.sbml.Documents.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Events, on models whose course can be followed by hand. */
class SbmlEventsTest {
    private static final Documents SBML = new Documents(3);
    private static final String CONCENTRATION =
            list("Species", "<species id='S' compartment='Cell' initialConcentration='3'/>");

    /** A model without species, whose parameters x and y start at 1. */
    private static String model(String... events) {
        return SBML.model(1, list("Parameters", parameter("x", 1), parameter("y", 1)), list("Events", events));
    }

    private static String valuesFromTrigger(String event, boolean value) {
        return event.replace("<event>", "<event useValuesFromTriggerTime='" + value + "'>");
    }

    @ParameterizedTest
    @CsvSource({"true, 2", "false, 4.5"})
    void aDelayedEventTakesItsValuesFromTheTriggerOrTheFiring(boolean fromTrigger, double value) throws Exception {
        String late = with(event("(geq TIME 2)", "x", "TIME"), "delay", "2.5");

        assertThat(course(model(valuesFromTrigger(late, fromTrigger)), "x")).startsWith(1, 1, 1, 1, 1, value);
    }

    @ParameterizedTest
    @CsvSource({"'', 7", "persistent='true', 7", "persistent='false', 1"})
    void onlyAPersistentEventOutlastsItsTrigger(String attribute, double value) throws Exception {
        String late = with(event("(lt 1 TIME 2)", "x", "7"), "delay", "3");

        assertThat(course(model(late.replace("<trigger", "<trigger " + attribute)), "x")[5])
                .isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource({"'', 1", "initialValue='false', 7"})
    void aTriggerThatHoldsAtTheStartFiresOnlyIfItWasFalseBefore(String attribute, double value) throws Exception {
        assertThat(course(model(event("(geq TIME 0)", "x", "7").replace("<trigger", "<trigger " + attribute)), "x"))
                .containsOnly(value);
    }

    @Test
    void eventsOfOneMomentSwapTwoValues() throws Exception {
        String document = model(event("(geq TIME 1)", "x", "(times 2 y)"), event("(geq TIME 1)", "y", "(times 3 x)"));

        assertThat(course(document, "x")[1]).isEqualTo(2);
        assertThat(course(document, "y")[1]).isEqualTo(3);
    }

    @Test
    void theHigherPriorityFiresFirst() throws Exception {
        String add = with(event("(geq TIME 1)", "x", "(plus x 1)"), "priority", "1");
        String scale = with(event("(geq TIME 1)", "x", "(times x 10)"), "priority", "2");

        assertThat(course(model(valuesFromTrigger(add, false), valuesFromTrigger(scale, false)), "x")[1])
                .isEqualTo(11);
    }

    /** The other events raise y twice before the first one fires, so both its firings hold the same sum. */
    @Test
    void anEventThatIsTriggeredTwiceAtOneMomentKeepsItsValues() throws Exception {
        String document = model(
                with(event("(gt y 1)", "x", "(plus x 1)"), "priority", "0"),
                with(event("(geq TIME 1)", "y", "2"), "priority", "3"),
                with(event("(geq TIME 1)", "y", "0"), "priority", "2"),
                with(event("(geq TIME 1)", "y", "2"), "priority", "1"));

        assertThat(course(document, "x")[1]).isEqualTo(2);
    }

    @Test
    void equalPrioritiesAreAcceptedWhereTheOrderCannotMatter() throws Exception {
        String document = model(
                with(event("(geq TIME 1)", "x", "5"), "priority", "1"),
                with(event("(geq TIME 1)", "y", "6"), "priority", "1"),
                with(event("(geq TIME 2)", "x", "7"), "priority", "1"));

        assertThat(course(document, "x")).startsWith(1, 5, 7);
    }

    @Test
    void aConcentrationThatIsSetWithItsCompartmentUsesTheOldSize() throws Exception {
        String document = SBML.model(2, CONCENTRATION, list("Events", event("(geq TIME 1)", "Cell", "10", "S", "4")));

        assertThat(course(document, "S")).startsWith(6, 8);
    }

    /** The concentration is 3 + t until the size goes from 2 to 10, which dilutes it from 5 to 1. */
    @Test
    void aChangeOfSizeKeepsTheAmountOfASpeciesWithARateRule() throws Exception {
        String document = SBML.model(
                2,
                CONCENTRATION,
                list("Rules", rule("rateRule", "S", "1")),
                list("Events", event("(geq TIME 2)", "Cell", "10")));

        assertThat(course(document, "S")[3]).isCloseTo(2 * 10, within(1e-7));
    }

    /** The concentration is 2 at the trigger, and the size is 5.5 at the firing. */
    @Test
    void aDelayedConcentrationBecomesAnAmountAtTheSizeOfItsFiring() throws Exception {
        String document = SBML.model(
                2,
                CONCENTRATION,
                list("Rules", rule("rateRule", "Cell", "1")),
                list("Events", with(event("(geq TIME 1)", "S", "S"), "delay", "2.5")));

        assertThat(course(document, "S")[4]).isCloseTo(2 * 5.5, within(1e-7));
    }
}
