package io.epiloop.sbml;

import static io.epiloop.sbml.Documents.course;
import static io.epiloop.sbml.Documents.event;
import static io.epiloop.sbml.Documents.list;
import static io.epiloop.sbml.Documents.math;
import static io.epiloop.sbml.Documents.parameter;
import static io.epiloop.sbml.Documents.rule;
import static io.epiloop.sbml.Documents.species;
import static io.epiloop.sbml.Documents.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.scenario.Scenario;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SbmlImportTest {
    private static final Documents SBML = new Documents(3);
    private static final String X = list("Species", species("X", 100, ""));

    @ParameterizedTest
    @CsvSource({"zero-delay, A, 22.4246", "event-parameter, A, 22.4246", "rate-rule, C, 86.8988", "net-rate, A, 56.8344"
    })
    void ordinaryExportsRunAsPrinted(String file, String species, double onDayTen) throws Exception {
        try (InputStream in = getClass().getResourceAsStream("/sbml/" + file + ".xml")) {
            Scenario scenario = Scenario.read(SbmlImport.scenario(in.readAllBytes(), 10, note -> {}));

            assertThat(Documents.simulate(scenario).get(species).get("mean")[10])
                    .isCloseTo(onDayTen, within(5e-5));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (minus (power (minus 2) 2) (minus 1))            | 5
            (divide 8 (times 2 2))                           | 2
            (plus (log 1000) (ln (exp 2)) (root 9))          | 8
            (plus (ceiling 1.5) (floor 1.5) (max 1 7 3))     | 10
            (plus (lt 1 2 2) (leq 1 2 2) (xor 1 1 1) (not 1)) | 2
            (plus (tan 1) (tanh 1))                          | 2.3190018806
            (plus (not (lt 1 2)) (implies 0 0) (and 5) (or))  | 2
            (power (power 2 3) (minus 1 (minus 3 4)))        | 64
            (plus (quotient (minus 9) 2) (rem (minus 9) 2))  | -5
            (plus (factorial 0) (factorial (times TIME 4)))  | 479001601
            (lt (divide (minus TIME 3) (minus X 100)) 1)     | 0
            (f_twice (f_twice (plus X TIME)))                | 412
            <cn type='e-notation'> 1.5 <sep/> 2 </cn>        | 150
            <apply><lt/><cn>1e300</cn><infinity/></apply>    | 1
            <apply><geq/><notanumber/><cn>0</cn></apply>     | 0
            <cn type='rational'>1<sep/>4</cn>                | 0.25
            <piecewise><piece><cn>1</cn><false/></piece><piece><cn>2</cn><true/></piece><otherwise><cn>3</cn></otherwise></piecewise> | 2
            """)
    void formulasMeanWhatMathMlSays(String formula, double onDayThree) throws Exception {
        String twice = "<functionDefinition id='f_twice'>"
                + math("<lambda><bvar><ci> X </ci></bvar>" + Documents.terms("(times 2 X)") + "</lambda>")
                + "</functionDefinition>";

        assertThat(course(
                        SBML.model(
                                1,
                                list("FunctionDefinitions", twice),
                                X,
                                list("Parameters", "<parameter id='y'/>"),
                                list("Rules", "<assignmentRule variable='y'>" + math(formula) + "</assignmentRule>")),
                        "y")[3])
                .isCloseTo(onDayThree, within(1e-9));
    }

    @Test
    void concentrationsInitialAssignmentsAndBuiltInNamesKeepTheirMeaning() throws Exception {
        String document = SBML.model(
                4,
                list(
                        "Species",
                        "<species id='A' compartment='Cell' initialConcentration='5'/>",
                        "<species id='B' compartment='Cell'/>"),
                list("Parameters", parameter("t", 0.4), parameter("pi", 3)),
                list(
                        "InitialAssignments",
                        "<initialAssignment symbol='B'>" + math("(times pi A)") + "</initialAssignment>"),
                list("Reactions", SBML.reaction("or", "B", "", "(times t B)")));

        assertThat(course(document, "A")).containsOnly(20);
        assertThat(course(document, "B")[10]).isCloseTo(60 * Math.exp(-1), within(1e-6));
    }

    @Test
    void anEventMaySetAParameterAndOneThatHoldsAtTheStartWaits() throws Exception {
        String document = SBML.model(
                1,
                X,
                list("Parameters", parameter("k", 0)),
                list("Reactions", SBML.reaction("gain", "", "X", "k")),
                list(
                        "Events",
                        event("(gt TIME 10)", "k", "0.5"),
                        event("(geq X 105)", "k", "0.25"),
                        event("(geq X 1)", "X", "7")));

        assertThat(course(document, "X")[40]).isCloseTo(110, within(1e-6));
    }

    @Test
    void aReversibleLawBecomesTwoTransitions() {
        String swap = SBML.reaction("swap", "X", "Y", "(times Cell (minus (times 3 X) Y))")
                .replace("reversible='false'", "reversible='true'");

        assertThat(SbmlImport.scenario(
                        SBML.model(
                                        1,
                                        list("Species", species("X", 9, ""), species("Y", 0, "")),
                                        list("Reactions", swap))
                                .getBytes(StandardCharsets.UTF_8),
                        1,
                        note -> {}))
                .contains("swap: X -> Y @ (3 * X) * Cell", "swap_reverse: Y -> X @ Y * Cell");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (times 2 X)           | 100  | exact | false |
            (times X (minus X 1)) | 100  | exact | true  |
            (times 2 X)           | 0.5  | ode   | false | 'X' starts at 0.5
            (times 2 X)           | -1   | ode   | true  | an amount is negative
            (times X (minus 1 X)) | 100  | ode   | true  | is negative at the start
            3                     | 100  | ode   | true  | does not vanish when 'X' is used up
            TIME                  | 100  | ode   | true  | does not vanish when 'X' is used up
            """)
    void theMethodAndTheGuardsSuitTheLaw(String law, double start, String method, boolean negative, String reason) {
        String printed = Documents.printed(SBML.model(
                1, list("Species", species("X", start, "")), list("Reactions", SBML.reaction("loss", "X", "", law))));

        assertThat(printed).contains("method: " + method);
        assertThat(printed.contains("allow_negative: true")).isEqualTo(negative);
        assertThat(printed).contains(reason == null ? "exact}" : reason);
    }

    @Test
    void infinityAndZeroOverZeroAreReportedAsSbmlHasThem() throws Exception {
        String document = SBML.model(
                1,
                X,
                list("Parameters", "<parameter id='low' value='-INF'/>", "<parameter id='share'/>"),
                list("Rules", rule("assignmentRule", "share", "(divide TIME TIME)")));

        assertThat(course(document, "low")[0]).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(course(document, "share")[0]).isNaN();
        assertThat(course(document, "share")[1]).isEqualTo(1);
    }

    @Test
    void aLinearAlgebraicRuleIsSolvedAndAConstraintIsReported() throws Exception {
        String document = SBML.model(
                1,
                X,
                list("Rules", algebraic("(minus (plus (times 2 X) TIME) (divide X 2))")),
                list("Constraints", "<constraint>" + math("(gt X (minus 3))") + "</constraint>"));

        assertThat(course(document, "X")[3]).isCloseTo(-2, within(1e-12));
        assertThat(course(document, "constraint_1")).startsWith(1, 1, 1, 1, 1, 0);
    }

    @Test
    void theModelsOwnWordsStayText() {
        String words = "a&#10;simulation: {days: 1} # &apos;";
        String document = SBML.model(1, list("Species", species("null", 1, "name='" + words + "'")))
                .replace("id='m'", "name='" + words + "'");

        Scenario scenario = Documents.imported(document);

        assertThat(scenario.name()).isEqualTo("a simulation: {days: 1} # '");
        assertThat(scenario.variants().get(0).series().get(0).name()).isEqualTo("null");
    }

    private static String algebraic(String formula) {
        return "<algebraicRule>" + math(formula) + "</algebraicRule>";
    }

    static Stream<Arguments> refusals() {
        String loss = SBML.reaction("loss", "X", "", "X");
        return Stream.of(
                Arguments.of(
                        SBML.model(1, X, list("Rules", algebraic("(minus (times X X) 2)"))),
                        "the algebraicRule for 'X', which is not linear"),
                Arguments.of(SBML.model(1, X, list("Rules", algebraic("Cell"))), "exactly one unknown"),
                Arguments.of(
                        SBML.model(1, X, list("Rules", rule("assignmentRule", "X", "(plus X 1)"))),
                        "'X' depends on itself"),
                Arguments.of(
                        SBML.model(
                                1,
                                X,
                                list(
                                        "Events",
                                        with(event("(gt TIME 1)", "X", "1"), "priority", "1"),
                                        with(event("(gt TIME 1)", "X", "2"), "priority", "1"))),
                        "same priority"),
                Arguments.of(SBML.model(1, X, list("Objectives", "<objective/>")), "listOfObjectives"),
                Arguments.of(
                        SBML.model(1, X, list("Reactions", loss.replace("reversible", "fast='true' reversible"))),
                        "'loss', which is fast"),
                Arguments.of(
                        SBML.model(1, X, list("Reactions", SBML.reaction("loss", "X", "", "(delay X 1)"))),
                        "the function delay"),
                Arguments.of(
                        new Documents(2).model(1, X, list("Reactions", "<reaction id='r'/>")),
                        "'r', which has no kineticLaw"),
                Arguments.of(
                        SBML.model(1, X).replace("level='3'", "level='3' xmlns:comp='urn:comp' comp:required='true'"),
                        "the package comp"),
                Arguments.of(SBML.model(1, X).replace("level='3'", "level='1'"), "SBML Level 1"),
                Arguments.of("<!DOCTYPE sbml [<!ENTITY e 'x'>]>" + SBML.model(1, X), "no DOCTYPE"),
                Arguments.of("version: 1", "line 1: this is not XML"));
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void anythingElseIsRefusedByName(String document, String cause) {
        assertThatThrownBy(() -> Documents.imported(document))
                .isInstanceOf(SbmlException.class)
                .hasMessageContaining(cause);
    }
}
