package io.epiloop.sbml;

import static io.epiloop.sbml.Documents.event;
import static io.epiloop.sbml.Documents.list;
import static io.epiloop.sbml.Documents.math;
import static io.epiloop.sbml.Documents.parameter;
import static io.epiloop.sbml.Documents.species;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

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

    private static double[] course(String document, String name) throws Exception {
        return Documents.simulate(Documents.imported(document).patched("simulation: {method: ode, replicates: 1}"))
                .get(name)
                .get("mean");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (minus (power (minus 2) 2) (minus 1))            | 5
            (divide 8 (times 2 2))                           | 2
            (plus (log 1000) (ln (exp 2)) (root 9))          | 8
            (plus (ceiling 1.5) (floor 1.5) (max 1 7 3))     | 10
            (plus (lt 1 2 2) (leq 1 2 2) (xor 1 1 1) (not 1)) | 2
            (plus (tan 1) (tanh 1))                          | 2.3190018806
            (f_twice (f_twice (plus X TIME)))                | 412
            <cn type='e-notation'> 1.5 <sep/> 2 </cn>        | 150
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

    static Stream<Arguments> refusals() {
        String loss = SBML.reaction("loss", "X", "", "X");
        return Stream.of(
                Arguments.of(
                        SBML.model(1, X, list("Rules", "<rateRule variable='X'/>", "<algebraicRule/>")),
                        "the rateRule 'X'; an algebraicRule"),
                Arguments.of(
                        SBML.model(
                                1,
                                X,
                                list("Events", event("(gt X 1)", "X", "1").replace("<trigger>", "<delay/><trigger>"))),
                        "the delay of an event"),
                Arguments.of(SBML.model(1, X, list("Constraints", "<constraint/>")), "listOfConstraints"),
                Arguments.of(
                        SBML.model(1, X, list("Reactions", loss.replace("reversible", "fast='true' reversible"))),
                        "'loss', which is fast"),
                Arguments.of(
                        SBML.model(1, X, list("Reactions", loss.replace("'1'", "'1.5'"))), "the stoichiometry 1.5"),
                Arguments.of(
                        SBML.model(1, X, list("Reactions", SBML.reaction("loss", "X", "", "(factorial X)"))),
                        "the function factorial"),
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
