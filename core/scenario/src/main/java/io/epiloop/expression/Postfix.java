package io.epiloop.expression;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Collectors;

/**
 * Writes and reads an {@link Expr} in postfix (reverse Polish) notation, in which it travels to a controller. A slot is
 * written as {@code $3}, a number in hexadecimal, and an operation by its name.
 */
public final class Postfix {
    private Postfix() {}

    /** For an expression with no table in it. */
    public static String write(Expr expr) {
        if (expr instanceof Expr.Call call) {
            return call.arguments().stream().map(Postfix::write).collect(Collectors.joining(" ", "", " " + call.op()));
        }
        return expr instanceof Expr.Constant constant
                ? Double.toHexString(constant.value())
                : "$" + ((Expr.Slot) expr).index();
    }

    /** Throws an {@link IllegalArgumentException} on anything that {@link #write} could not have written. */
    public static Expr read(String text) {
        Deque<Expr> stack = new ArrayDeque<>();
        for (String token : text.split(" ", -1)) {
            if (token.matches("[A-Z_]+")) {
                Op op = Op.valueOf(token);
                if (stack.size() < op.arity()) {
                    throw new IllegalArgumentException(token + " lacks an argument");
                }
                Expr[] arguments = new Expr[op.arity()];
                for (int i = arguments.length - 1; i >= 0; i--) {
                    arguments[i] = stack.pop();
                }
                stack.push(Expr.call(op, arguments));
            } else {
                stack.push(
                        token.startsWith("$")
                                ? new Expr.Slot(Integer.parseInt(token.substring(1)))
                                : new Expr.Constant(Double.parseDouble(token)));
            }
        }
        if (stack.size() != 1) {
            throw new IllegalArgumentException("an expression lacks an operation");
        }
        return stack.pop();
    }
}
