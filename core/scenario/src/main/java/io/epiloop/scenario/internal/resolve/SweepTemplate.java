package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes the later points of a sweep over a sparse model from its first. They then share every part that the swept
 * parameters do not reach, which saves most of the time and memory that reading each would take.
 */
final class SweepTemplate {
    /** Compiling a template costs as much as reading one point. */
    private static final int FEWEST_POINTS = 4;

    private final int points;
    private @Nullable VariantTemplate template;

    SweepTemplate(int points) {
        this.points = points;
    }

    /** Offers a point that was read without a problem. */
    void offer(Variant variant) {
        if (template == null && points >= FEWEST_POINTS && variant.simulation().isSparse()) {
            template = VariantTemplate.of(variant, List.copyOf(variant.swept().keySet()));
        }
    }

    /** Empty if the point must be read. */
    Optional<Variant> bind(String name, Map<String, Double> point) {
        return template == null ? Optional.empty() : template.withoutReading(name, point);
    }

    /** What a variant counts against the limit on the transitions of all variants. */
    static int sparseTransitions(Variant variant) {
        return variant.simulation().isSparse() && variant.model() instanceof CompartmentModel model
                ? model.transitions().size()
                : 0;
    }
}
