package io.epiloop.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.List;
import org.junit.jupiter.api.Test;

class AlgebraicRulesTest {
    private static final Name X = new Name("x");

    private static double root(Formula rule) {
        return DraftEvaluator.atStart(new ScenarioDraft()).of(AlgebraicRules.solve(rule, X));
    }

    @Test
    void aLinearRuleGivesItsRoot() {
        assertThat(root(new Literal(7).minus(X))).isEqualTo(7);
        assertThat(root(new Literal(2).times(X).plus(new Literal(3)))).isEqualTo(-1.5);
        assertThat(root(X.plus(Literal.ONE).over(new Literal(4)).minus(X.minus(new Literal(2)))))
                .as("(x + 1) / 4 = x - 2")
                .isEqualTo(3);
    }

    @Test
    void aRuleThatIsNotLinearIsRefused() {
        for (Formula term : List.of(X.times(X), Literal.ONE.over(X), Formula.call(Op.EXP, X))) {
            assertThatThrownBy(() -> root(term.minus(new Literal(2))))
                    .isInstanceOf(SbmlException.class)
                    .hasMessageContaining("not linear");
        }
    }
}
