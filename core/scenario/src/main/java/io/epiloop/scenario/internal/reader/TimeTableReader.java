package io.epiloop.scenario.internal.reader;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;

import io.epiloop.expression.Expr;
import io.epiloop.expression.TimeTable;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.document.ValueType;
import io.epiloop.scenario.internal.strata.Strata;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads the entries of {@code model.tables}. */
public final class TimeTableReader {
    /** The type of a list of [day, value] pairs. */
    public static final ValueType PAIRS = listOf(listOf(2, NUMBER));

    private static final Map<String, Boolean> IS_LINEAR = Map.of("steps", false, "linear", true);

    static final Section KEYS = new Section();
    static final Key TYPE = KEYS.add(
            "type",
            oneOf(IS_LINEAR.keySet()),
            REQUIRED,
            "What happens between two points: steps keeps the earlier value, and linear interpolates.");
    private static final Key POINTS = KEYS.add(
            "points",
            PAIRS,
            REQUIRED,
            "Pairs of a day or date and a value, in order of time, as in [[0, 1], [90, 0.7]].");

    private final Namespace names;
    private final TableFiles files;

    /** The notes say what was chosen or left out in the files that the tables name. */
    public TimeTableReader(
            List<Field> tables,
            Strata strata,
            Namespace names,
            Simulation simulation,
            Datasets datasets,
            Consumer<String> notes) {
        this.names = names;
        this.files = new TableFiles(tables, strata, names, simulation, datasets, notes);
    }

    public Expr read(Field table) {
        boolean namesAFile = TableFiles.namesAFile(table);
        if (namesAFile && !table.hasOneOf(POINTS, FileKeys.PATH)) {
            return ExpressionBinder.BROKEN;
        }
        if (!namesAFile) {
            table.allow(KEYS);
        }
        Optional<Boolean> linear = table.get(TYPE).choice("table type", IS_LINEAR);
        if (namesAFile) {
            return new Expr.Lookup(files.read(table, linear.orElse(false)), Expr.time());
        }
        double[][] points = points(table.get(POINTS), names);
        return points[0].length == 0
                ? ExpressionBinder.BROKEN
                : new Expr.Lookup(new TimeTable(points[0], points[1], linear.orElse(false)), Expr.time());
    }

    /** The days and the values of a list of pairs. Both are empty if it has the wrong shape. */
    public static double[][] points(Field list, Namespace names) {
        List<Field> points = list.items();
        if (points.isEmpty()) {
            list.problem("give at least one point, as in [[0, 0.5], [40, 0.9]]");
        }
        double[] days = new double[points.size()];
        double[] values = new double[points.size()];
        for (int i = 0; i < days.length; i++) {
            Field point = points.get(i);
            if (!(point.node() instanceof Node.Sequence pair) || pair.items().size() != 2) {
                point.problem("a point is [day, value]");
                return new double[2][0];
            }
            days[i] = Simulation.snap(names.number(point.items().get(0)));
            values[i] = names.number(point.items().get(1));
            if (i > 0 && days[i] <= days[i - 1]) {
                point.problem(
                        "days must increase, but " + Numbers.text(days[i]) + " follows " + Numbers.text(days[i - 1]));
            }
        }
        return new double[][] {days, values};
    }
}
