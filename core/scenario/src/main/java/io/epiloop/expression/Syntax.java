package io.epiloop.expression;

import java.time.LocalDate;
import java.util.List;

/** The syntax tree of an expression as written, before its names are resolved into an {@link Expr}. */
public sealed interface Syntax {
    record Literal(double value) implements Syntax {}

    record Day(LocalDate date) implements Syntax {}

    record Name(String name) implements Syntax {}

    record Operation(Op op, List<Syntax> arguments) implements Syntax {}

    /** A call of a function that is not built into the language, such as {@code count} or {@code peak}. */
    record Application(String function, List<Syntax> arguments) implements Syntax {}

    /** Text that is not an expression. The message names the cause. */
    final class Malformed extends Exception {
        private static final long serialVersionUID = 1L;

        Malformed(String message) {
            super(message);
        }
    }
}
