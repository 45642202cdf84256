package io.epiloop.scenario.internal.reader.policy;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Postfix;
import io.epiloop.expression.Syntax;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.List;

/**
 * Reads a policy of {@code type: rule}. Each name of the model that it uses becomes a signal, and the expressions
 * themselves go to the controller, over these slots: the day, the remembered values, then the signals.
 */
final class RuleReader implements ExpressionBinder.Scope {
    private static final int MOST_REMEMBERED = 1000;

    private final PolicyForm form;
    private final List<String> remembered;

    private RuleReader(PolicyForm form, List<String> remembered) {
        this.form = form;
        this.remembered = remembered;
    }

    static void read(PolicyForm form) {
        List<Field> memory = form.field("memory").entries();
        RuleReader rule = new RuleReader(form, memory.stream().map(Field::name).toList());
        for (Field entry : memory) {
            if (Namespace.isUsable(entry.allow("start", "next")) && form.names().isDefined(entry.name())) {
                entry.problem("'" + entry.name() + "' already means something else; choose another name");
            }
        }
        if (memory.size() > MOST_REMEMBERED) {
            form.field("memory").problem("may have " + MOST_REMEMBERED + " values at most");
        }
        form.remembers(memory.size());
        form.set(
                "start",
                memory.stream()
                        .mapToDouble(entry ->
                                entry.get("start").isPresent() ? form.names().number(entry.get("start")) : 0)
                        .toArray());
        form.set(
                "next",
                memory.stream().map(entry -> rule.compile(entry.get("next"))).toList());
        List<Field> levers = form.field("set").entries();
        if (levers.isEmpty()) {
            form.field("set").problem("give at least one lever with its expression, as in {lockdown: 0.5 * (I > 100)}");
        }
        levers.forEach(entry -> form.lever(entry, entry.name()));
        form.set("set", levers.stream().map(rule::compile).toList());
    }

    private String compile(Field field) {
        return Postfix.write(form.names().binder().bind(field, this));
    }

    @Override
    public Expr name(String name, Field field) {
        if (remembered.contains(name)) {
            return new Expr.Slot(1 + remembered.indexOf(name));
        }
        return name.equals("t")
                ? Expr.time()
                : observed(name, form.names().everything().name(name, field));
    }

    @Override
    public Expr apply(Syntax.Application call, Field field) {
        String argument = call.arguments().get(0) instanceof Syntax.Name name ? name.name() : "";
        return observed(
                call.function() + "(" + argument + ")",
                form.names().everything().apply(call, field));
    }

    private Expr observed(String name, Expr value) {
        return value instanceof Expr.Constant || value.equals(ExpressionBinder.BROKEN)
                ? value
                : new Expr.Slot(1 + remembered.size() + form.signal(new Variant.Series(name, value)));
    }
}
