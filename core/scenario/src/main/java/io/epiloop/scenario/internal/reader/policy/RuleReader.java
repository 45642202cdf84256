package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.named;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Postfix;
import io.epiloop.expression.Syntax;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.List;

/**
 * Reads a policy of {@code type: rule}. Each name of the model that it uses becomes a signal, and the expressions
 * themselves go to the controller, over these slots: the day, the remembered values, then the signals.
 */
public final class RuleReader implements ExpressionBinder.Scope {
    private static final Section MEMORY_KEYS = new Section();
    public static final Key START =
            MEMORY_KEYS.add("start", NUMBER, byDefault(0), "The value before the first decision.");
    public static final Key NEXT = MEMORY_KEYS.add("next", EXPRESSION, REQUIRED, "The new value at each decision.");

    static final Section KEYS = new Section();
    private static final Key MEMORY = KEYS.add(
            "memory",
            named(MEMORY_KEYS),
            OPTIONAL,
            "Values that the rule remembers between decisions. They are updated in the order written.");
    public static final Key SET =
            KEYS.add("set", named(EXPRESSION), REQUIRED, "Each lever with the expression that sets it.");

    private static final int MOST_REMEMBERED = 1000;

    private final PolicyForm form;
    private final List<String> remembered;

    private RuleReader(PolicyForm form, List<String> remembered) {
        this.form = form;
        this.remembered = remembered;
    }

    static void read(PolicyForm form) {
        List<Field> memory = form.field(MEMORY).entries();
        RuleReader rule = new RuleReader(form, memory.stream().map(Field::name).toList());
        for (Field entry : memory) {
            if (Namespace.isUsable(entry.allow(MEMORY_KEYS)) && form.names().isDefined(entry.name())) {
                entry.problem("'" + entry.name() + "' already means something else; choose another name");
            }
        }
        if (memory.size() > MOST_REMEMBERED) {
            form.field(MEMORY).problem("may have " + MOST_REMEMBERED + " values at most");
        }
        form.remembers(memory.size());
        form.set(
                START.name(),
                memory.stream()
                        .mapToDouble(entry -> form.names().number(entry.get(START)))
                        .toArray());
        form.set(
                NEXT.name(),
                memory.stream().map(entry -> rule.compile(entry.get(NEXT))).toList());
        List<Field> levers = form.field(SET).entries();
        if (levers.isEmpty()) {
            form.field(SET).problem("give at least one lever with its expression, as in {lockdown: 0.5 * (I > 100)}");
        }
        levers.forEach(entry -> form.lever(entry, entry.name()));
        form.set(SET.name(), levers.stream().map(rule::compile).toList());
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
