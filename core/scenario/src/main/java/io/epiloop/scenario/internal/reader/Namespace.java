package io.epiloop.scenario.internal.reader;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.ExpressionParser;
import io.epiloop.expression.Syntax.Application;
import io.epiloop.expression.internal.Substitution;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.SpellingHints;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The names of one variant. Definitions may come in any order and are worked out on first use.
 *
 * <p>A number that could not be read comes back as NaN with its problem recorded. Checks on numbers are written so
 * that NaN passes them, which keeps one mistake to one message.
 */
public final class Namespace {
    private record Definition(String kind, Supplier<Expr> value) {}

    /** What an expression may read. */
    private enum Sight {
        NUMBERS,
        PARAMETERS,
        STATE
    }

    /** These reduce a replicate's rows to one number, and so may stand in outcomes only. */
    public static final List<String> OUTCOME_FUNCTIONS =
            List.of("final", "at", "peak", "peak_day", "sum", "integral", "mean", "switches");

    private static final String PARAMETER = "parameter";

    private final ExpressionBinder binder;
    private final Map<String, Definition> definitions = new LinkedHashMap<>();
    private final Map<String, Expr> known = new HashMap<>();
    private final List<String> inProgress = new ArrayList<>();
    private final Map<String, BiFunction<Application, Field, Expr>> functions = new TreeMap<>();
    private final ExpressionBinder.Scope constants = new Visible(Sight.NUMBERS);
    private final ExpressionBinder.Scope anyParameter = new Visible(Sight.PARAMETERS);
    private final ExpressionBinder.Scope everything = new Visible(Sight.STATE);
    private final List<Field> uncertain = new ArrayList<>();

    /** The drawn parameters of the replicate that the model is read for, or typical ones. */
    private double @Nullable [] drawnSlots;

    private boolean modelVaries;

    /** Gives the free parameters the values that the scenario has for them, where a reader must have a number. */
    private Substitution writtenValues = new Substitution(new double[0]);

    private boolean hasFreeParameters;
    private boolean modelNeedsFreeValues;

    public Namespace(ExpressionBinder binder, Field parameters) {
        this.binder = binder;
        for (Field parameter : parameters.entries()) {
            if (parameter.node() instanceof Node.Mapping) {
                Expr slot = new Expr.Slot(1 + uncertain.size());
                if (define(parameter, PARAMETER, () -> slot)) {
                    uncertain.add(parameter);
                }
            } else {
                define(parameter, PARAMETER, () -> {
                    Expr value = binder.bind(parameter, anyParameter);
                    return value instanceof Expr.Constant constant
                                    && Double.isNaN(
                                            check(parameter, constant.value(), Double::isFinite, "a finite number"))
                            ? ExpressionBinder.BROKEN
                            : value;
                });
            }
        }
    }

    private Namespace(Namespace open, Substitution values) {
        binder = open.binder;
        definitions.putAll(open.definitions);
        functions.putAll(open.functions);
        drawnSlots = open.drawnSlots;
        modelVaries = open.modelVaries;
        open.known.forEach((name, value) -> known.put(name, values.apply(value)));
    }

    /** Before anything is read: lets placeholders stand for these parameters. False unless each is a plain number now. */
    public boolean leaveFree(List<String> free, Field root) {
        double[] written = new double[free.size()];
        for (int i = 0; i < written.length; i++) {
            if (!isParameter(free.get(i)) || !(anyParameter.name(free.get(i), root) instanceof Expr.Constant value)) {
                return false;
            }
            written[i] = value.value();
        }
        known.clear();
        for (int i = 0; i < written.length; i++) {
            known.put(free.get(i), Substitution.placeholder(i));
        }
        writtenValues = new Substitution(written);
        hasFreeParameters = true;
        return true;
    }

    /** Whether a free parameter has stood for a number outside the sections that are read again for each value. */
    public boolean modelNeedsFreeValues() {
        return modelNeedsFreeValues;
    }

    /** These names, all worked out, with values for the free parameters. Empty if a parameter is then not finite. */
    public Optional<Namespace> bound(Substitution values) {
        Namespace bound = new Namespace(this, values);
        boolean areFinite = parameters().stream()
                .allMatch(name ->
                        !(bound.known.get(name) instanceof Expr.Constant value) || Double.isFinite(value.value()));
        return areFinite ? Optional.of(bound) : Optional.empty();
    }

    /** Reads the distributions. The slots hold one replicate's draws, or are null while the scenario is checked. */
    public List<Draw> draws(Datasets datasets, double @Nullable [] slots) {
        List<Draw> draws = IntStream.range(0, uncertain.size())
                .mapToObj(i -> new Draw(
                        uncertain.get(i).name(), 1 + i, new DrawReader(uncertain.get(i), this, datasets).read()))
                .toList();
        drawnSlots = slots != null
                ? slots
                : DoubleStream.concat(
                                DoubleStream.of(0),
                                draws.stream().mapToDouble(draw -> draw.law().typical()))
                        .toArray();
        return draws;
    }

    /** Whether a drawn parameter has stood for one of the model's numbers. */
    public boolean modelVaries() {
        return modelVaries;
    }

    /** An expression over parameters, drawn ones included. */
    public Expr overParameters(Field field) {
        return binder.bind(field, anyParameter);
    }

    public ExpressionBinder.Scope parameterScope() {
        return anyParameter;
    }

    /** A model may be built anew for each replicate, but all replicates share their graph, their rows and their policies. */
    private Expr drawnNumber(String name, Expr value, Field field) {
        if (drawnSlots == null || !field.path().matches("model\\.(?!graph|population|stages|levers).*")) {
            return ExpressionBinder.broken(
                    field, "'" + name + "' is drawn for each replicate, and this must be the same for all");
        }
        modelVaries = true;
        Evaluator evaluator = new Evaluator(List.of(value));
        evaluator.run(drawnSlots);
        boolean unknown = value.reads(slot -> drawnSlots != null && Double.isNaN(drawnSlots[slot]));
        return unknown ? ExpressionBinder.BROKEN : new Expr.Constant(evaluator.get(0));
    }

    /** Gives the field's key a meaning, and says whether it was free to take one. */
    public boolean define(Field field, String kind, Supplier<Expr> value) {
        if (!isUsable(field)) {
            return false;
        }
        Definition earlier = definitions.putIfAbsent(field.name(), new Definition(kind, value));
        if (earlier != null) {
            field.problem("'" + field.name() + "' is already the name of " + article(earlier.kind()));
        }
        return earlier == null;
    }

    /** Adds a function of the model's state. */
    public void defineFunction(String name, BiFunction<Application, Field, Expr> function) {
        functions.put(name, function);
    }

    public static boolean isUsable(Field field) {
        String name = field.name();
        if (name.equals("t") || name.equals("pi")) {
            field.problem("'" + name + "' is built in; choose another name");
            return false;
        }
        if (!ExpressionParser.isName(name)) {
            field.problem(
                    "a name is a letter or '_' followed by letters, digits and '_', and not 'and', 'or' or 'not'");
            return false;
        }
        return true;
    }

    /** Works out the definitions that nothing has used, to find their problems too. */
    public void checkAll(Field root) {
        definitions.keySet().forEach(name -> everything.name(name, root));
    }

    public boolean isParameter(String name) {
        Definition definition = definitions.get(name);
        return definition != null && definition.kind().equals(PARAMETER);
    }

    public boolean isDefined(String name) {
        return definitions.containsKey(name);
    }

    public List<String> parameters() {
        return definitions.keySet().stream().filter(this::isParameter).toList();
    }

    public ExpressionBinder binder() {
        return binder;
    }

    public ExpressionBinder.Scope constants() {
        return constants;
    }

    public ExpressionBinder.Scope everything() {
        return everything;
    }

    /** An expression that may read anything. */
    public Expr state(Field field) {
        return binder.bind(field, everything);
    }

    /** A finite number from an expression over parameters. */
    public double number(Field field) {
        if (!(binder.bind(field, constants) instanceof Expr.Constant constant)) {
            return Double.NaN;
        }
        return check(field, constant.value(), Double::isFinite, "a finite number");
    }

    /** A number that must pass a test, which {@code wanted} puts into words. */
    public double number(Field field, DoublePredicate valid, String wanted) {
        double value = number(field);
        return Double.isNaN(value) ? value : check(field, value, valid, wanted);
    }

    public double whole(Field field, long least, long most) {
        return number(
                field,
                n -> n == Math.rint(n) && n >= (double) least && n <= (double) most,
                "a whole number from " + least + " to " + most);
    }

    private static double check(Field field, double value, DoublePredicate valid, String wanted) {
        if (valid.test(value)) {
            return value;
        }
        field.problem("must be " + wanted + ", but is " + Numbers.text(value));
        return Double.NaN;
    }

    private Expr value(String name, Definition definition, Field user) {
        Expr value = known.get(name);
        if (value != null) {
            return value;
        }
        if (inProgress.contains(name)) {
            String circle = String.join(" -> ", inProgress.subList(inProgress.indexOf(name), inProgress.size()));
            return ExpressionBinder.broken(user, "'" + name + "' is defined by itself: " + circle + " -> " + name);
        }
        if (inProgress.size() >= FixedLimits.DEFINITION_DEPTH) {
            return ExpressionBinder.broken(
                    user,
                    "a chain of " + FixedLimits.DEFINITION_DEPTH + " names that each use a later one is the limit");
        }
        inProgress.add(name);
        value = definition.value().get();
        inProgress.remove(inProgress.size() - 1);
        known.put(name, value);
        return value;
    }

    private static String article(String kind) {
        return (kind.startsWith("o") ? "an " : "a ") + kind;
    }

    private final class Visible implements ExpressionBinder.Scope {
        private final Sight sight;
        private final boolean state;

        Visible(Sight sight) {
            this.sight = sight;
            this.state = sight == Sight.STATE;
        }

        @Override
        public Expr name(String name, Field field) {
            Definition definition = definitions.get(name);
            if (name.equals("t")) {
                return state
                        ? Expr.time()
                        : ExpressionBinder.broken(field, "only parameters can stand here, and 't' is the time");
            }
            if (definition == null) {
                return ExpressionBinder.broken(
                        field, SpellingHints.unknown("name", name, state ? definitions.keySet() : parameters()));
            }
            if (!state && !isParameter(name)) {
                return ExpressionBinder.broken(
                        field, "only parameters can stand here, and '" + name + "' is " + article(definition.kind()));
            }
            Expr value = value(name, definition, field);
            if (sight == Sight.NUMBERS && hasFreeParameters && writtenValues.changes(value)) {
                modelNeedsFreeValues |= !field.path().matches("(?s)(signals|policies|outcomes|outputs)\\b.*");
                value = writtenValues.apply(value);
            }
            return sight != Sight.NUMBERS || value instanceof Expr.Constant || value.equals(ExpressionBinder.BROKEN)
                    ? value
                    : drawnNumber(name, value, field);
        }

        @Override
        public Expr apply(Application call, Field field) {
            BiFunction<Application, Field, Expr> function = functions.get(call.function());
            if (OUTCOME_FUNCTIONS.contains(call.function())) {
                return ExpressionBinder.broken(
                        field, call.function() + "() belongs in outcomes, and not inside another like it");
            }
            if (function == null) {
                return ExpressionBinder.unknownFunction(call, field, functions.keySet());
            }
            return state
                    ? function.apply(call, field)
                    : ExpressionBinder.broken(
                            field, "only parameters can stand here, and " + call.function() + "() changes over time");
        }
    }

    public double share(Field field) {
        return number(field, n -> n >= 0 && n <= 1, "from 0 to 1");
    }

    public double share(Field field, double otherwise) {
        return field.isPresent() ? share(field) : otherwise;
    }
}
