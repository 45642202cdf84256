package io.epiloop.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.expression.ExpressionParser;
import io.epiloop.expression.Op;
import io.epiloop.expression.Syntax;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FormulasTest {
    private static final List<Op> UNARY =
            List.of(Op.NEGATE, Op.NOT, Op.ABS, Op.SQRT, Op.EXP, Op.LOG, Op.SIN, Op.COS, Op.FLOOR, Op.ROUND, Op.TANH);
    private static final double[] AMOUNTS = {0, 0.3, 1, 7};

    private final Random random = new Random(1);

    private Formula randomFormula(int depth) {
        if (depth == 0 || random.nextInt(5) == 0) {
            return random.nextBoolean() ? new Name("x") : new Literal(random.nextInt(7) - 2);
        }
        Op op = Op.values()[random.nextInt(Op.values().length)];
        int arity = op == Op.IF ? 3 : UNARY.contains(op) ? 1 : 2;
        return Formula.call(
                op, Stream.generate(() -> randomFormula(depth - 1)).limit(arity).toList());
    }

    private static ScenarioDraft withCompartment() {
        ScenarioDraft draft = new ScenarioDraft();
        draft.compartments.put("x", Literal.ONE);
        return draft;
    }

    private static double at(double x, ScenarioDraft draft, Formula formula) {
        return new DraftEvaluator(draft, 0, name -> x).of(formula);
    }

    private static double at(double x, Syntax syntax) {
        if (syntax instanceof Syntax.Operation operation) {
            double[] values = new double[3];
            for (int i = 0; i < operation.arguments().size(); i++) {
                values[i] = at(x, operation.arguments().get(i));
            }
            return operation.op().apply(values[0], values[1], values[2]);
        }
        return syntax instanceof Syntax.Literal literal ? literal.value() : x;
    }

    @Test
    void theTextOfAFormulaParsesToTheSameValue() throws Exception {
        for (int i = 0; i < 2000; i++) {
            Formula formula = randomFormula(4);
            String text = FormulaText.of(formula);

            assertThat(Double.valueOf(at(0.7, ExpressionParser.parse(text, 64, "too deep"))))
                    .as(text)
                    .isEqualTo(Double.valueOf(at(0.7, withCompartment(), formula)));
        }
    }

    @Test
    void aLawThatIsShownToNeedNoGuardIsNeverNegativeAndVanishesWithItsSource() {
        int shown = 0;
        for (int i = 0; i < 5000; i++) {
            Formula law = randomFormula(3);
            ScenarioDraft draft = withCompartment();
            draft.transitions.put("loss", new ScenarioDraft.Transition(Map.of("x", 1), Map.of(), law));
            if (SignAnalysis.neverNegative(draft)) {
                shown++;
                for (double x : AMOUNTS) {
                    double rate = at(x, draft, law);
                    assertThat(rate < 0 || (x == 0 && rate > 0))
                            .as("%s is %s at %s", FormulaText.of(law), rate, x)
                            .isFalse();
                }
            }
        }
        assertThat(shown).isGreaterThan(250);
    }

    private static double function(String name, double x) {
        ScenarioDraft draft = withCompartment();
        return at(x, draft, new MathFunctions(draft::helper).apply(name, List.of(new Name("x"))));
    }

    @Test
    void theInverseFunctionsAreRightToRounding() {
        Map<String, DoubleUnaryOperator> library = Map.of(
                "arcsin",
                Math::asin,
                "arccos",
                Math::acos,
                "arctan",
                Math::atan,
                "arccot",
                x -> Math.atan(1 / x),
                "arcsec",
                x -> Math.acos(1 / x),
                "arccsc",
                x -> Math.asin(1 / x));
        library.forEach((name, expected) -> {
            for (int i = -400; i <= 400; i++) {
                assertThat(function(name, i / 100.0))
                        .as("%s(%s)", name, i / 100.0)
                        .isCloseTo(expected.applyAsDouble(i / 100.0), within(1e-15));
            }
        });
        assertThat(function("arcsinh", Math.sinh(-2))).isCloseTo(-2, within(1e-14));
        assertThat(function("arccosh", Math.cosh(2))).isCloseTo(2, within(1e-14));
        assertThat(function("arccoth", 1 / Math.tanh(0.5))).isCloseTo(0.5, within(1e-14));
    }

    @Test
    void factorialIsExactUpToFifteenAndGoodToTwelveDigitsAbove() {
        double product = 1;
        for (int n = 0; n <= 170; n++) {
            product *= Math.max(1, n);
            assertThat(function("factorial", n)).as("%d!", n).isCloseTo(product, within(n <= 15 ? 0 : 1e-12 * product));
        }
        assertThat(function("factorial", 2.5)).isNaN();
    }
}
