package io.epiloop.sbml;

import static io.epiloop.sbml.Documents.course;
import static io.epiloop.sbml.Documents.event;
import static io.epiloop.sbml.Documents.initial;
import static io.epiloop.sbml.Documents.list;
import static io.epiloop.sbml.Documents.math;
import static io.epiloop.sbml.Documents.parameter;
import static io.epiloop.sbml.Documents.rule;
import static io.epiloop.sbml.Documents.species;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rules, compartments and reactions, on models whose equations can be solved by hand. */
class SbmlEquationsTest {
    private static final Documents SBML = new Documents(3);

    /** At concentration 3 in a compartment of size 2. */
    private static String dissolved(String attributes) {
        return list("Species", "<species id='S' compartment='Cell' initialConcentration='3' " + attributes + "/>");
    }

    /** The size is 2 + t, so it is 6 on day 4. */
    @ParameterizedTest
    @CsvSource({"rateRule, 1", "assignmentRule, (plus 2 TIME)"})
    void inAGrowingCompartmentARateRuleDrivesTheConcentrationAndAConstantKeepsItsAmount(String kind, String size)
            throws Exception {
        String growth = rule(kind, "Cell", size);

        assertThat(course(SBML.model(2, dissolved(""), list("Rules", growth, rule("rateRule", "S", "0.5"))), "S")[4])
                .isCloseTo(5 * 6, within(1e-7));
        assertThat(course(SBML.model(2, dissolved("constant='true'"), list("Rules", growth)), "S"))
                .containsOnly(6);
    }

    @Test
    void aStartingSizeMayReadAConcentrationInsideIt() throws Exception {
        assertThat(course(SBML.model(2, dissolved(""), list("InitialAssignments", initial("Cell", "S"))), "S"))
                .containsOnly(9);
    }

    @Test
    void aRateRuleMayTakeABoundarySpeciesBelowZero() throws Exception {
        String document = SBML.model(
                2,
                dissolved("boundaryCondition='true'"),
                list("Rules", rule("rateRule", "S", "(minus 1)")),
                list("Reactions", SBML.reaction("gain", "", "S", "7")));

        assertThat(course(document, "S")[5]).isCloseTo(-2 * 2, within(1e-7));
    }

    @Test
    void aLawThatDoesNotVanishEmptiesItsReactantAndGoesOn() throws Exception {
        String document = SBML.model(2, dissolved(""), list("Reactions", SBML.reaction("loss", "2 S", "", "1")));

        assertThat(course(document, "S")[5]).isCloseTo(-4, within(1e-7));
    }

    /** X is made at rate 1, so on day 4 it holds the integral of its stoichiometry. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            stoichiometry='0.25'     |                | 1
            stoichiometry='-2'       |                | -8
            stoichiometry='1' id='n' | assignmentRule | 8
            stoichiometry='1' id='n' | rateRule       | 14.6666666667
            stoichiometry='1' id='n' | initial        | 12
            stoichiometry='1' id='n' | event          | 10
            """)
    void aStoichiometryIsAnyNumberAndMayChange(String attributes, String setter, double onDayFour) throws Exception {
        String reaction = SBML.reaction("gain", "", "X", "1").replace("stoichiometry='1'", attributes);
        String change = switch (String.valueOf(setter)) {
            case "null" -> "";
            case "initial" -> list("InitialAssignments", initial("n", "3"));
            case "event" -> list("Events", event("(geq TIME 1)", "n", "3"));
            default -> list("Rules", rule(setter, "n", "TIME"));
        };

        assertThat(course(
                        SBML.model(1, list("Species", species("X", 0, "")), list("Reactions", reaction), change), "X")[
                        4])
                .isCloseTo(onDayFour, within(1e-7));
    }

    @Test
    void stoichiometryMathDoesNotSeeLocalParameters() throws Exception {
        Documents two = new Documents(2);
        String reaction = two.reaction("gain", "", "X", "k", parameter("k", 5))
                .replace(
                        "stoichiometry='1'/>",
                        "><stoichiometryMath>" + math("k") + "</stoichiometryMath></speciesReference>");
        String document = two.model(
                1,
                list("Species", species("X", 0, "")),
                list("Parameters", parameter("k", 3)),
                list("Reactions", reaction));

        assertThat(course(document, "X")[1]).isCloseTo(15, within(1e-7));
    }

    @Test
    void aSpeciesOwnConversionFactorReplacesTheModels() throws Exception {
        String document = SBML.model(
                        1,
                        list("Species", species("A", 0, ""), species("B", 0, "conversionFactor='own'")),
                        list("Parameters", parameter("all", 2), parameter("own", 7)),
                        list("Reactions", SBML.reaction("turn", "A", "3 B", "1")))
                .replace("id='m'", "conversionFactor='all'");

        assertThat(course(document, "A")[1]).isCloseTo(-2, within(1e-7));
        assertThat(course(document, "B")[1]).isCloseTo(21, within(1e-7));
    }

    /** The amount is 6 + 5t and the size 2 + t, so the concentration changes by 4 / (2 + t)². */
    @Test
    void formulasReadTheRateOfAReactionAndOfAConcentration() throws Exception {
        String document = SBML.model(
                2,
                dissolved(""),
                list("Parameters", "<parameter id='slope'/><parameter id='first'/><parameter id='sum'/>"),
                list("InitialAssignments", initial("first", "(plus gain slope)")),
                list(
                        "Rules",
                        rule("rateRule", "Cell", "1"),
                        rule("assignmentRule", "slope", "(rateOf S)"),
                        rule("assignmentRule", "sum", "(plus first gain (rateOf first))")),
                list("Reactions", SBML.reaction("gain", "", "S", "5")));

        assertThat(course(document, "slope")[2]).isCloseTo(0.25, within(1e-7));
        assertThat(course(document, "sum")).containsOnly(11);
    }

    @Test
    void whateverLacksItsFormulaDoesNothing() throws Exception {
        String document = SBML.model(
                2,
                dissolved(""),
                list("InitialAssignments", "<initialAssignment symbol='S'/>"),
                list("Rules", "<assignmentRule variable='S'/><algebraicRule/>"),
                list("Reactions", SBML.reaction("loss", "S", "", "S").replace(math("S"), "")),
                list("Events", "<event/>", event("S", "S", "0").replace(math("S"), "")));

        assertThat(course(document, "S")).containsOnly(6);
    }

    @Test
    void aSumOfThousandsOfTermsIsSplitIntoHelpers() throws Exception {
        String sum = "(plus" + " TIME 1".repeat(2000) + ")";
        String document = SBML.model(
                1,
                list("Parameters", "<parameter id='y'/>"),
                list("InitialAssignments", initial("y", sum)),
                list("Rules", rule("rateRule", "y", sum)));

        assertThat(course(document, "y")[2]).isCloseTo(2000 * (1 + 2 + 2), within(1e-6));
    }
}
