package io.epiloop.sbml;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Call;
import io.epiloop.sbml.Formula.Name;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToIntFunction;

/** Works out which signs a formula can have, from those of the compartments and variables. A set of signs is a bit mask. */
final class SignAnalysis {
    static final int NEGATIVE = 1;
    static final int ZERO = 2;
    static final int POSITIVE = 4;
    static final int NOT_NEGATIVE = ZERO | POSITIVE;
    static final int ANY = NEGATIVE | NOT_NEGATIVE;

    private final ScenarioDraft draft;
    private final DraftEvaluator start;
    private final ToIntFunction<String> state;
    private final Map<String, Integer> known = new HashMap<>();

    SignAnalysis(ScenarioDraft draft, DraftEvaluator start, ToIntFunction<String> state) {
        this.draft = draft;
        this.start = start;
        this.state = state;
    }

    /**
     * Whether no amount and no rate can turn negative, so that the guards of an ordinary scenario never act. By induction
     * over time: nothing starts negative, no event sets a negative value, no rate is negative, and each rate is zero
     * while one of its sources is empty.
     */
    static boolean neverNegative(ScenarioDraft draft) {
        DraftEvaluator start = DraftEvaluator.atStart(draft);
        SignAnalysis signs = new SignAnalysis(draft, start, name -> NOT_NEGATIVE);
        return draft.compartments.keySet().stream().allMatch(name -> start.of(name) >= 0)
                && draft.variables.keySet().stream().allMatch(name -> start.of(name) >= 0)
                && draft.events.stream()
                        .flatMap(event -> event.assignments().values().stream())
                        .noneMatch(signs::mayBeNegative)
                && draft.transitions.values().stream()
                        .allMatch(transition -> !signs.mayBeNegative(transition.rate())
                                && transition.from().keySet().stream()
                                        .map(source -> new SignAnalysis(
                                                draft, start, name -> name.equals(source) ? ZERO : NOT_NEGATIVE))
                                        .allMatch(empty -> empty.of(transition.rate()) == ZERO));
    }

    /** The signs while no amount is negative, and each variable has its starting sign or one that events can give it. */
    static SignAnalysis underEvents(ScenarioDraft draft, DraftEvaluator start) {
        Map<String, Integer> variables = new HashMap<>();
        draft.variables.keySet().forEach(name -> variables.put(name, signOf(start.of(name))));
        while (true) {
            Map<String, Integer> before = Map.copyOf(variables);
            SignAnalysis signs = new SignAnalysis(draft, start, name -> before.getOrDefault(name, NOT_NEGATIVE));
            variables.replaceAll(
                    (name, own) -> draft.assignedTo(name).mapToInt(signs::of).reduce(own, (a, b) -> a | b));
            if (variables.equals(before)) {
                return signs;
            }
        }
    }

    private static int signOf(double value) {
        return value > 0 ? POSITIVE : value == 0 ? ZERO : value < 0 ? NEGATIVE : ANY;
    }

    boolean mayBeZero(Formula formula) {
        return (of(formula) & ZERO) != 0;
    }

    boolean mayBeNegative(Formula formula) {
        return (of(formula) & NEGATIVE) != 0;
    }

    private int of(Formula formula) {
        if (draft.isFixed(formula)) {
            return signOf(start.of(formula));
        }
        if (!(formula instanceof Call call)) {
            return formula.equals(Name.TIME) ? NOT_NEGATIVE : ofName(((Name) formula).name());
        }
        if (call.op().givesTruth()) {
            return NOT_NEGATIVE;
        }
        if (call.is(Op.IF)) {
            return of(call.argument(1)) | of(call.argument(2));
        }
        int signs = of(call.argument(0));
        for (int i = 1; i < call.arguments().size(); i++) {
            signs = combine(call.op(), signs, of(call.argument(i)));
        }
        return call.arguments().size() == 1 ? apply(call.op(), signs) : signs;
    }

    private int ofName(String name) {
        Integer signs = known.get(name);
        if (signs == null) {
            signs = draft.definition(name).map(this::of).orElseGet(() -> state.applyAsInt(name));
            known.put(name, signs);
        }
        return signs;
    }

    private static int apply(Op op, int a) {
        return switch (op) {
            case NEGATE -> product(a, NEGATIVE);
            case ABS -> (a & ZERO) | (a == ZERO ? 0 : POSITIVE);
            case EXP -> POSITIVE;
            case SQRT -> a;
            case FLOOR -> a | ZERO;
            default -> ANY;
        };
    }

    private static int combine(Op op, int a, int b) {
        return switch (op) {
            case ADD -> sum(a, b);
            case SUBTRACT -> sum(a, product(b, NEGATIVE));
            case MULTIPLY -> product(a, b);
            // A divisor that is only sometimes 0 gives no value then, and so says nothing about the sign.
            case DIVIDE -> b == ZERO ? ANY : product(a, b & ~ZERO);
            case POWER -> (a & NEGATIVE) != 0 ? ANY : b == POSITIVE ? a : a | POSITIVE;
            // The bits rise with the signs. So a minimum has no sign above the highest of either argument, and a
            // maximum none below the lowest.
            case MIN -> (a | b) & (2 * Math.min(Integer.highestOneBit(a), Integer.highestOneBit(b)) - 1);
            case MAX -> (a | b) & -Math.max(Integer.lowestOneBit(a), Integer.lowestOneBit(b));
            default -> ANY;
        };
    }

    private static int sum(int a, int b) {
        int nonzero = (a | b) & ~ZERO;
        return nonzero == (NEGATIVE | POSITIVE) ? ANY : nonzero | (a & b & ZERO);
    }

    private static int product(int a, int b) {
        int mirrored = ((b & NEGATIVE) == 0 ? 0 : POSITIVE) | ((b & POSITIVE) == 0 ? 0 : NEGATIVE);
        return ((a | b) & ZERO) | ((a & POSITIVE) == 0 ? 0 : b) | ((a & NEGATIVE) == 0 ? 0 : mirrored);
    }
}
