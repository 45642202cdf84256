package io.epiloop.scenario.internal.resolve;

import io.epiloop.expression.internal.Substitution;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Model;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Origin;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.compartment.ModelSubstitution;
import io.epiloop.scenario.internal.resolve.VariantReader.Definitions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A variant whose model is compiled once, with some parameters left free, so that a search can try many values cheaply.
 *
 * <p>Binding puts the values into the compiled expressions, and reads only the short sections again: signals, policies,
 * outcomes and outputs. Where a free parameter shapes the model itself, as a starting count or the day of an event
 * does, the whole variant is read again. Either way the result is the same. Threads may share a template.
 */
public final class VariantTemplate {
    private record Compiled(Definitions definitions, Model model) {}

    private final Variant variant;
    private final List<String> free;
    private final @Nullable Compiled compiled;

    private VariantTemplate(Variant variant, List<String> free) {
        this.variant = variant;
        this.free = List.copyOf(free);
        this.compiled = compile().orElse(null);
    }

    public static VariantTemplate of(Variant variant, List<String> freeParameters) {
        return new VariantTemplate(variant, freeParameters);
    }

    /** Gives what {@link Variant#withParameters} does, or throws the same {@link InvalidScenarioException}. */
    public Variant bind(Map<String, Double> values) {
        return withoutReading(values).orElseGet(() -> variant.withParameters(values));
    }

    /**
     * Empty if the whole variant must be read again. That includes an invalid value, so that it gets the usual message.
     */
    Optional<Variant> withoutReading(Map<String, Double> values) {
        return withoutReading(variant.name(), values);
    }

    Optional<Variant> withoutReading(String variantName, Map<String, Double> values) {
        if (compiled == null || !values.keySet().equals(Set.copyOf(free))) {
            return Optional.empty();
        }
        Substitution substitution = new Substitution(free.stream()
                .mapToDouble(name -> values.getOrDefault(name, Double.NaN) + 0.0)
                .toArray());
        Definitions open = compiled.definitions();
        Optional<Namespace> names = open.names().bound(substitution);
        Optional<? extends Model> model = compiled.model() instanceof CompartmentModel compartments
                ? ModelSubstitution.apply(compartments, substitution)
                : Optional.of((NetworkModel) compiled.model())
                        .filter(network -> network.society().expressions().noneMatch(substitution::changes));
        if (names.isEmpty() || model.isEmpty()) {
            return Optional.empty();
        }
        List<Problem> problems = new ArrayList<>();
        Variant bound = VariantReader.finish(
                variantName,
                values,
                variant.origin().patched(Origin.parameters(values)),
                open.bound(Field.root(open.root().node(), problems), names.get(), model::orElseThrow));
        return problems.isEmpty() ? Optional.of(bound) : Optional.empty();
    }

    private Optional<Compiled> compile() {
        List<Problem> problems = new ArrayList<>();
        StrataExpander.Expanded expanded = StrataExpander.expand(
                FittedPast.toRead(variant.origin().document()), variant.origin().datasets(), problems);
        Field root = Field.root(expanded.document(), problems);
        Namespace names = VariantReader.parameters(root, expanded.arrays());
        if (!names.leaveFree(free, root)) {
            return Optional.empty();
        }
        return VariantReader.define(
                        root, expanded.strata(), names, variant.origin().datasets(), null, note -> {})
                .map(definitions -> new Compiled(
                        definitions,
                        VariantReader.finish(variant.name(), variant.swept(), variant.origin(), definitions)
                                .model()))
                .filter(each -> problems.isEmpty() && !names.modelNeedsFreeValues());
    }
}
