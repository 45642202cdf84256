package io.epiloop.sbml;

import io.epiloop.expression.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** An expression over the names of the scenario that is being written. */
sealed interface Formula {
    /** The most parts that a formula may have with its functions written out. */
    int LARGEST = 100_000;

    record Literal(double value) implements Formula {
        static final Formula ZERO = new Literal(0);
        static final Formula ONE = new Literal(1);
        static final Formula UNDEFINED = new Literal(Double.NaN);
    }

    record Name(String name) implements Formula {
        static final Name TIME = new Name("t");
    }

    /** Sums, products, and, or, min and max take two or more arguments, and combine them from the left. */
    record Call(Op op, List<Formula> arguments, int size, int depth) implements Formula {}

    default List<Formula> arguments() {
        return List.of();
    }

    default int size() {
        return 1;
    }

    default int depth() {
        return 1;
    }

    default boolean is(Op op) {
        return this instanceof Call call && call.op() == op;
    }

    default Formula argument(int index) {
        return arguments().get(index);
    }

    /** The names that stand in it, with repeats. */
    default Stream<String> names() {
        return this instanceof Name name
                ? Stream.of(name.name())
                : arguments().stream().flatMap(Formula::names);
    }

    default Formula mapArguments(UnaryOperator<Formula> change) {
        if (!(this instanceof Call call)) {
            return this;
        }
        List<Formula> changed = new ArrayList<>();
        for (Formula argument : call.arguments()) {
            changed.add(change.apply(argument));
        }
        return call(call.op(), changed);
    }

    default Formula substitute(Function<Name, Formula> meaning) {
        return this instanceof Name name ? meaning.apply(name) : mapArguments(part -> part.substitute(meaning));
    }

    default Formula plus(Formula other) {
        return equals(Literal.ZERO) ? other : other.equals(Literal.ZERO) ? this : chain(Op.ADD, List.of(this, other));
    }

    default Formula minus(Formula other) {
        return other.equals(Literal.ZERO)
                ? this
                : equals(Literal.ZERO) ? other.negated() : call(Op.SUBTRACT, this, other);
    }

    default Formula negated() {
        if (this instanceof Literal literal) {
            return new Literal(0 - literal.value());
        }
        return is(Op.NEGATE) ? argument(0) : call(Op.NEGATE, this);
    }

    default Formula times(Formula other) {
        if (equals(Literal.ZERO) || other.equals(Literal.ZERO)) {
            return Literal.ZERO;
        }
        return equals(Literal.ONE)
                ? other
                : other.equals(Literal.ONE) ? this : chain(Op.MULTIPLY, List.of(this, other));
    }

    default Formula over(Formula other) {
        return equals(Literal.ZERO) || other.equals(Literal.ONE) ? this : call(Op.DIVIDE, this, other);
    }

    static Formula call(Op op, Formula... arguments) {
        return call(op, List.of(arguments));
    }

    static Formula call(Op op, List<Formula> arguments) {
        long size = 1 + arguments.stream().mapToLong(Formula::size).sum();
        int depth = 1 + arguments.stream().mapToInt(Formula::depth).max().orElse(0);
        if (size > LARGEST || depth > 400) {
            throw new SbmlException("a formula is too long with its functions written out");
        }
        return new Call(op, List.copyOf(arguments), (int) size, depth);
    }

    /** Joins one or more terms. A first term that is the same chain is continued, which keeps the order of the arithmetic. */
    static Formula chain(Op op, List<Formula> terms) {
        Formula first = terms.get(0);
        if (terms.size() == 1) {
            return first;
        }
        return call(
                op,
                first.is(op)
                        ? Stream.concat(
                                        first.arguments().stream(),
                                        terms.stream().skip(1))
                                .toList()
                        : terms);
    }
}
