package io.epiloop.scenario.internal.reader;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.ExpressionParser;
import io.epiloop.expression.Syntax;
import io.epiloop.expression.Syntax.Application;
import io.epiloop.expression.internal.Substitution;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.strata.IndexedArray;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.scenario.internal.strata.StrataArrays;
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
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The symbol table of one variant. Definitions may come in any order, and each is worked out when it is first used.
 *
 * <p>A number that could not be read comes back as NaN with its problem recorded. Checks on numbers are written so that
 * NaN passes them, so that one mistake gets one message.
 */
public final class Namespace {
    private record Definition(String kind, Supplier<Expr> value) {}

    /** What an expression may read. */
    private enum Visibility {
        NUMBERS,
        PARAMETERS,
        STATE
    }

    /** These reduce a replicate's rows to one number, and so may stand in outcomes only. */
    public static final List<String> OUTCOME_FUNCTIONS =
            List.of("final", "at", "peak", "peak_day", "sum", "integral", "mean", "switches");

    private static final String PARAMETER = "parameter";

    private static final String HELPER = "helper";
    private static final Pattern MAY_VARY = Pattern.compile(
            "model\\.(?!graph|population|stages|levers|seed|layers\\.[^.]*\\.graph|groups\\.[^.]*\\.(share|range)).*");
    private static final Pattern READ_AGAIN = Pattern.compile("(?s)(signals|policies|outcomes|outputs)\\b.*");

    private ExpressionBinder binder;

    /** Whether an array's file is not opened. Its cells are then NaN, and no number is checked. */
    private final boolean lacksValues;

    private final Map<String, Definition> definitions = new LinkedHashMap<>();
    private final Map<String, Expr> known = new HashMap<>();
    private final List<String> inProgress = new ArrayList<>();
    private final Map<String, BiFunction<Application, Field, Expr>> functions = new TreeMap<>();
    private final ExpressionBinder.Scope constants = new VisibleNames(Visibility.NUMBERS);
    private final ExpressionBinder.Scope anyParameter = new VisibleNames(Visibility.PARAMETERS);
    private final ExpressionBinder.Scope everything = new VisibleNames(Visibility.STATE);
    private final List<Field> drawnParameters = new ArrayList<>();

    /** The drawn parameters of the replicate that the model is read for, or typical ones. */
    private double @Nullable [] drawnSlots;

    private boolean modelVaries;

    /** Gives the free parameters their written values, wherever a reader needs a plain number. */
    private Substitution writtenValues = new Substitution(new double[0]);

    private boolean hasFreeParameters;
    private boolean modelNeedsFreeValues;

    public Namespace(ExpressionBinder binder, Field parameters) {
        this.binder = binder;
        this.lacksValues = arrays().stream().anyMatch(IndexedArray::isUnopened);
        for (Field parameter : parameters.entries()) {
            if (parameter.node() instanceof Node.Mapping) {
                Expr slot = new Expr.Slot(1 + drawnParameters.size());
                if (define(parameter, PARAMETER, () -> slot)) {
                    drawnParameters.add(parameter);
                }
            } else {
                define(parameter, PARAMETER, () -> finite(parameter, overParameters(parameter)));
            }
        }
    }

    private Expr finite(Field parameter, Expr value) {
        return !lacksValues
                        && value instanceof Expr.Constant constant
                        && Double.isNaN(check(parameter, constant.value(), Double::isFinite, "a finite number"))
                ? ExpressionBinder.BROKEN
                : value;
    }

    private List<IndexedArray> arrays() {
        StrataArrays arrays = binder.arrays();
        return arrays == null ? List.of() : arrays.all();
    }

    private @Nullable IndexedArray arrayHolding(String name) {
        StrataArrays arrays = binder.arrays();
        return arrays == null ? null : arrays.holding(name);
    }

    /** An array has no definition for each cell, so one is made when the cell is used. */
    private Definition cell(IndexedArray array, String name, Field user) {
        Syntax formula = array.formula();
        if (formula == null) {
            return new Definition(PARAMETER, () -> new Expr.Constant(array.number(name)));
        }
        Field entry = array.entry().reportingLike(user);
        return array.isParameter()
                ? new Definition(
                        PARAMETER, () -> finite(entry, binder.bind(formula, array.choice(name), entry, anyParameter)))
                : new Definition(HELPER, () -> binder.bind(formula, array.choice(name), entry, everything));
    }

    private Namespace(Namespace open, Substitution values) {
        binder = open.binder.fresh();
        lacksValues = open.lacksValues;
        definitions.putAll(open.definitions);
        functions.putAll(open.functions);
        drawnSlots = open.drawnSlots;
        modelVaries = open.modelVaries;
        open.known.forEach((name, value) -> known.put(name, values.apply(value)));
    }

    /**
     * Replaces these parameters by placeholders, for late binding; call it before any section is read. Returns false
     * unless each is a parameter with a constant value.
     */
    public boolean leaveFree(List<String> free, Field root) {
        double[] written = new double[free.size()];
        for (int i = 0; i < written.length; i++) {
            // A cell of an array may be 0, and then no sum has a term for it.
            if (!definitions.containsKey(free.get(i))
                    || !isParameter(free.get(i))
                    || !(anyParameter.name(free.get(i), root) instanceof Expr.Constant value)) {
                return false;
            }
            written[i] = value.value();
        }
        known.clear();
        binder = binder.fresh();
        for (int i = 0; i < written.length; i++) {
            known.put(free.get(i), Substitution.placeholder(i));
        }
        writtenValues = new Substitution(written);
        hasFreeParameters = true;
        return true;
    }

    /** Whether a free parameter was needed as a plain number in a section that is not read again for each value. */
    public boolean modelNeedsFreeValues() {
        return modelNeedsFreeValues;
    }

    /** A copy of these names with values in place of the placeholders. Empty if a parameter is then not finite. */
    public Optional<Namespace> bound(Substitution values) {
        Namespace bound = new Namespace(this, values);
        boolean areFinite = bound.known.keySet().stream()
                .filter(this::isParameter)
                .allMatch(name ->
                        !(bound.known.get(name) instanceof Expr.Constant value) || Double.isFinite(value.value()));
        return areFinite ? Optional.of(bound) : Optional.empty();
    }

    /** Reads the distributions. The slots hold one replicate's draws, or are null while the scenario is checked. */
    public List<Draw> draws(Datasets datasets, double @Nullable [] slots) {
        List<Draw> draws = IntStream.range(0, drawnParameters.size())
                .mapToObj(i -> new Draw(
                        drawnParameters.get(i).name(),
                        1 + i,
                        new DrawReader(drawnParameters.get(i), this, datasets).read()))
                .toList();
        drawnSlots = slots != null
                ? slots
                : DoubleStream.concat(
                                DoubleStream.of(0),
                                draws.stream().mapToDouble(draw -> draw.law().typical()))
                        .toArray();
        return draws;
    }

    /**
     * Whether a drawn parameter was used as a plain number of the model, so that each replicate needs its own model.
     */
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

    /**
     * The value of a drawn parameter where a plain number is needed. Only the model may use one so, because it can be
     * read again for each replicate. All replicates share the graph, the stages, the levers, the rows and the policies.
     */
    private Expr drawnNumber(String name, Expr value, Field field) {
        if (drawnSlots == null || !MAY_VARY.matcher(field.path()).matches()) {
            return ExpressionBinder.broken(
                    field,
                    "'" + name
                            + "' is drawn for each replicate, and this must be the same for all; use a fixed parameter here, and a sweep to try several values");
        }
        modelVaries = true;
        Evaluator evaluator = new Evaluator(List.of(value));
        evaluator.run(drawnSlots);
        boolean unknown = value.reads(slot -> drawnSlots != null && Double.isNaN(drawnSlots[slot]));
        return unknown ? ExpressionBinder.BROKEN : new Expr.Constant(evaluator.get(0));
    }

    /** Defines the field's key as a name. Returns false, with a problem recorded, if the name is invalid or taken. */
    public boolean define(Field field, String kind, Supplier<Expr> value) {
        if (!isUsable(field)) {
            return false;
        }
        IndexedArray array = arrayHolding(field.name());
        if (array != null && !kind.equals(kindOf(array))) {
            field.problem("'" + field.name() + "' is already the name of " + article(kindOf(array)));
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

    /** Whether the field's key is a valid name. If not, that is a problem. */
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
        for (IndexedArray array : arrays()) {
            if (array.formula() != null) {
                var unused = everything.name(array.sampleCell(), root);
            }
        }
        definitions.keySet().forEach(name -> everything.name(name, root));
    }

    private static String kindOf(IndexedArray array) {
        return array.isParameter() ? PARAMETER : HELPER;
    }

    public boolean isParameter(String name) {
        Definition definition = definitions.get(name);
        if (definition != null) {
            return definition.kind().equals(PARAMETER);
        }
        IndexedArray array = arrayHolding(name);
        return array != null && array.isParameter();
    }

    public boolean isDefined(String name) {
        return definitions.containsKey(name) || arrayHolding(name) != null;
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

    /** A finite number from an expression over parameters, or the default of a field that is left out. */
    public double number(Field field) {
        if (!Double.isNaN(field.defaultNumber())) {
            return field.defaultNumber();
        }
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
        if (!Double.isNaN(field.defaultNumber())) {
            return field.defaultNumber();
        }
        return number(
                field,
                n -> n == Math.rint(n) && n >= (double) least && n <= (double) most,
                "a whole number from " + least + " to " + most);
    }

    public double share(Field field) {
        return number(field, n -> n >= 0 && n <= 1, "from 0 to 1");
    }

    private double check(Field field, double value, DoublePredicate valid, String wanted) {
        if (valid.test(value)) {
            return value;
        }
        if (!lacksValues) {
            field.problem("must be " + wanted + ", but is " + Numbers.text(value));
        }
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

    /** The names to suggest in place of an unknown one. Each array offers its cell with the same labels. */
    private List<String> suggestions(String unknown, boolean mayBeState) {
        List<String> names = new ArrayList<>(mayBeState ? definitions.keySet() : parameters());
        String labels = unknown.substring(Strata.stem(unknown).length());
        for (IndexedArray array : arrays()) {
            String cell = Strata.stem(array.entry().name()) + labels;
            names.add(array.holds(cell) ? cell : array.entry().name());
        }
        names.remove(unknown);
        return names;
    }

    private static String article(String kind) {
        return (kind.startsWith("o") ? "an " : "a ") + kind;
    }

    private final class VisibleNames implements ExpressionBinder.Scope {
        private final Visibility visibility;
        private final boolean state;

        VisibleNames(Visibility visibility) {
            this.visibility = visibility;
            this.state = visibility == Visibility.STATE;
        }

        /** Where a plain number is needed, a drawn or free parameter is treated by the section that it stands in. */
        @Override
        public Object context(Field field) {
            return visibility == Visibility.NUMBERS
                    ? List.of(
                            this,
                            MAY_VARY.matcher(field.path()).matches(),
                            READ_AGAIN.matcher(field.path()).matches())
                    : this;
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
                IndexedArray array = arrayHolding(name);
                if (array == null) {
                    field.unknown("name", name, () -> suggestions(name, state));
                    return ExpressionBinder.BROKEN;
                }
                definition = cell(array, name, field);
                if (array.formula() == null) {
                    return definition.value().get();
                }
            }
            if (!state && !definition.kind().equals(PARAMETER)) {
                return ExpressionBinder.broken(
                        field, "only parameters can stand here, and '" + name + "' is " + article(definition.kind()));
            }
            Expr value = value(name, definition, field);
            if (visibility == Visibility.NUMBERS && hasFreeParameters && writtenValues.changes(value)) {
                modelNeedsFreeValues |= !READ_AGAIN.matcher(field.path()).matches();
                value = writtenValues.apply(value);
            }
            return visibility != Visibility.NUMBERS
                            || value instanceof Expr.Constant
                            || value.equals(ExpressionBinder.BROKEN)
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
}
