package io.epiloop.scenario.internal.strata;

import io.epiloop.expression.Syntax;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The arrays of a variant under the sparse algorithm, and the <em>support</em> of an expression over them: the labels of an
 * index at which it can differ from 0. The support follows from the arrays alone. No other parameter changes it, so a
 * search adds up the same terms in the same order for every value that it tries.
 */
public final class StrataArrays {
    /** How many formulas, each within the last, the search for a support may follow. */
    private static final int MOST_FORMULAS = 64;

    private final Strata strata;
    private final List<IndexedArray> all = new ArrayList<>();

    /** The latest comes first, because it overrides the others. */
    private final Map<String, List<IndexedArray>> byStem = new HashMap<>();

    private final Set<String> matrixStems = new HashSet<>();
    private final Set<String> thinnedStems = new HashSet<>();

    public StrataArrays(Strata strata) {
        this.strata = strata;
    }

    public Strata strata() {
        return strata;
    }

    public void add(IndexedArray array) {
        all.add(array);
        byStem.computeIfAbsent(Strata.stem(array.entry().name()), stem -> new ArrayList<>())
                .add(0, array);
    }

    /** Records a parameter with several indices, whether it is an array or not. */
    public void addMatrix(String name) {
        matrixStems.add(Strata.stem(name));
    }

    /** Records a transition that is left out wherever its rate is 0. */
    public void addThinned(String transition) {
        thinnedStems.add(Strata.stem(transition));
    }

    public List<IndexedArray> all() {
        return List.copyOf(all);
    }

    public boolean isMatrix(String name) {
        return matrixStems.contains(Strata.stem(name));
    }

    /** Whether the name may be that of a transition which was left out for its rate of 0. */
    public boolean isThinned(String transition) {
        return thinnedStems.contains(Strata.stem(transition))
                && Arrays.stream(transition.split("\\.", -1))
                        .skip(1)
                        .allMatch(part -> strata.dimensionOf(part) != null);
    }

    public List<IndexedArray> withStemOf(String name) {
        return all.isEmpty() ? List.of() : byStem.getOrDefault(Strata.stem(name), List.of());
    }

    /** The array that has a cell of this name, or null. */
    public @Nullable IndexedArray holding(String name) {
        for (IndexedArray array : withStemOf(name)) {
            if (array.holds(name)) {
                return array;
            }
        }
        return null;
    }

    /** The places of the index's labels, rising, outside which the expression is 0. Null if it may differ from 0 anywhere. */
    public int @Nullable [] support(Syntax syntax, String index) {
        return new Search().support(syntax, Map.of(index, IndexedArray.WANTED));
    }

    private final class Search {
        private int formulas;

        /** The map holds a selection's entry for some indices. Any other index may have any label. */
        int @Nullable [] support(Syntax syntax, Map<String, Integer> bound) {
            if (syntax instanceof Syntax.Literal literal) {
                return literal.value() == 0 ? new int[0] : null;
            }
            if (syntax instanceof Syntax.Name name) {
                return ofName(name.name(), bound);
            }
            if (syntax instanceof Syntax.Application call) {
                String summed = strata.summedBy(call);
                if (summed == null) {
                    return null;
                }
                Map<String, Integer> inner = new HashMap<>(bound);
                inner.remove(summed);
                return support(call.arguments().get(1), inner);
            }
            if (!(syntax instanceof Syntax.Operation operation)) {
                return null;
            }
            List<Syntax> of = operation.arguments();
            return switch (operation.op()) {
                case MULTIPLY, AND -> shorter(support(of.get(0), bound), support(of.get(1), bound));
                case DIVIDE, NEGATE, ABS, SQRT, FLOOR -> support(of.get(0), bound);
                case ADD, SUBTRACT, MIN, MAX, OR, LESS, GREATER, NOT_EQUAL ->
                    union(support(of.get(0), bound), support(of.get(1), bound));
                case POWER ->
                    of.get(1) instanceof Syntax.Literal power && power.value() > 0 ? support(of.get(0), bound) : null;
                case IF ->
                    union(shorter(support(of.get(0), bound), support(of.get(1), bound)), support(of.get(2), bound));
                default -> null;
            };
        }

        private int @Nullable [] ofName(String name, Map<String, Integer> bound) {
            List<IndexedArray> candidates = withStemOf(name);
            if (candidates.isEmpty()) {
                return null;
            }
            String[] parts = name.split("\\.", -1);
            for (IndexedArray array : candidates) {
                int[] selection = array.select(parts, bound);
                if (selection != null) {
                    return ofArray(array, selection);
                }
                if (mayOverlap(array, parts)) {
                    return null;
                }
            }
            return null;
        }

        /** Whether some of the cells that a name with indices stands for may lie in the array. */
        private boolean mayOverlap(IndexedArray array, String[] parts) {
            String[] own = array.entry().name().split("\\.", -1);
            boolean may = own.length == parts.length;
            for (int i = 1; may && i < own.length; i++) {
                may = own[i].equals(parts[i]) || strata.isIndex(own[i]) || strata.isIndex(parts[i]);
            }
            return may;
        }

        private int @Nullable [] ofArray(IndexedArray array, int[] selection) {
            int wanted = -1;
            Map<String, Integer> own = new HashMap<>();
            for (int k = 0; k < selection.length; k++) {
                wanted = selection[k] == IndexedArray.WANTED ? k : wanted;
                own.put(array.indices().get(k), selection[k]);
            }
            Syntax formula = array.formula();
            if (wanted < 0 || (formula != null && ++formulas > MOST_FORMULAS)) {
                return null;
            }
            int[] listed = array.listed(selection, wanted);
            return formula == null ? listed : union(listed, support(formula, own));
        }
    }

    private static int @Nullable [] shorter(int @Nullable [] one, int @Nullable [] other) {
        return one == null || (other != null && other.length < one.length) ? other : one;
    }

    private static int @Nullable [] union(int @Nullable [] one, int @Nullable [] other) {
        if (one == null || other == null) {
            return null;
        }
        int[] both = Arrays.copyOf(one, one.length + other.length);
        System.arraycopy(other, 0, both, one.length, other.length);
        return IndexedArray.sortedOnce(both);
    }
}
