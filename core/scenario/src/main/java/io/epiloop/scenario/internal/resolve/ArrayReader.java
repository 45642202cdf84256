package io.epiloop.scenario.internal.resolve;

import io.epiloop.expression.ExpressionParser;
import io.epiloop.expression.Syntax;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.ModelReader;
import io.epiloop.scenario.internal.strata.IndexedArray;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.scenario.internal.strata.StrataArrays;
import io.epiloop.scenario.internal.strata.StrataText;
import io.epiloop.table.internal.SparseArray;
import io.epiloop.table.internal.array.StrataTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * Finds the entries that stay arrays under the sparse algorithm: a parameter from a file, a matrix of plain numbers, and
 * a parameter or helper that gives one formula for all pairs of labels.
 */
final class ArrayReader {
    private static final Pattern NUMBER = Pattern.compile("-?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?");

    private final Strata strata;
    private final Datasets datasets;
    private final StrataArrays arrays;

    private ArrayReader(Strata strata, Datasets datasets) {
        this.strata = strata;
        this.datasets = datasets;
        this.arrays = new StrataArrays(strata);
    }

    static StrataArrays read(Field root, Strata strata, Datasets datasets) {
        ArrayReader reader = new ArrayReader(strata, datasets);
        reader.read(root.get(ScenarioKeys.PARAMETERS), true);
        reader.read(root.get(ScenarioKeys.MODEL).get(ModelReader.HELPERS), false);
        return reader.arrays;
    }

    /** Empty if it is malformed, which is a problem of the field. */
    static Optional<Syntax> parse(String text, Field field) {
        try {
            return Optional.of(
                    ExpressionParser.parse(text, Limit.EXPRESSION_NESTING.most(), Limit.EXPRESSION_NESTING.refusal()));
        } catch (Syntax.Malformed e) {
            field.problem(String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private void read(Field section, boolean areParameters) {
        List<Field> others = new ArrayList<>();
        for (Field entry : section.entries()) {
            if (areParameters && strata.indices(entry.name()).size() > 1) {
                arrays.addMatrix(entry.name());
            }
            array(entry, areParameters).ifPresentOrElse(arrays::add, () -> others.add(entry));
        }
        StrataText text = new StrataText(strata, true);
        for (Field entry : others) {
            for (IndexedArray array : arrays.withStemOf(entry.name())) {
                for (Map<String, String> choice : strata.choices(
                        strata.indices(entry.name()), entry.node().line())) {
                    String name = text.fill(entry.name(), choice);
                    if (array.holds(name)) {
                        array.override(name);
                    }
                }
            }
        }
    }

    private Optional<IndexedArray> array(Field entry, boolean isParameter) {
        List<String> indices = strata.indices(entry.name());
        if (!StrataFiles.canBeArray(entry, strata)) {
            return Optional.empty();
        }
        if (isParameter && StrataFiles.namesFile(entry, strata)) {
            SparseArray numbers = new StrataFiles(strata, datasets, true, new ArrayList<>())
                    .table(entry)
                    .map(StrataTable::cells)
                    .orElse(null);
            return Optional.of(new IndexedArray(strata, entry, true, numbers, null));
        }
        if (entry.node() instanceof Node.Scalar formula && strata.isOverPairs(indices)) {
            Syntax syntax = parse(formula.text(), entry).orElse(new Syntax.Literal(0));
            return Optional.of(new IndexedArray(strata, entry, isParameter, null, syntax));
        }
        DoubleStream.Builder numbers = DoubleStream.builder();
        return isParameter && indices.size() > 1 && collect(entry.node(), indices, numbers)
                ? Optional.of(new IndexedArray(
                        strata, entry, true, SparseArray.of(numbers.build().toArray()), null))
                : Optional.empty();
    }

    /** False unless the node is a list for each index, with nothing but plain numbers inside. */
    private boolean collect(Node node, List<String> indices, DoubleStream.Builder numbers) {
        if (indices.isEmpty()) {
            if (node instanceof Node.Scalar scalar
                    && NUMBER.matcher(scalar.text()).matches()) {
                double number = Double.parseDouble(scalar.text());
                numbers.add(number);
                return Double.isFinite(number);
            }
            return false;
        }
        return node instanceof Node.Sequence list
                && list.items().size() == strata.labels(indices.get(0)).size()
                && list.items().stream().allMatch(item -> collect(item, indices.subList(1, indices.size()), numbers));
    }
}
