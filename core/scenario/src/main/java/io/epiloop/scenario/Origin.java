package io.epiloop.scenario;

import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.fit.FitPoints;
import io.epiloop.scenario.internal.resolve.FittedPast;
import io.epiloop.scenario.internal.resolve.ScenarioKeys;
import io.epiloop.scenario.internal.resolve.VariantReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The document that a variant was read from, so that it can be read again with other values. */
public final class Origin {
    private final Node.Mapping document;
    private final Datasets datasets;
    private final @Nullable Fit fit;
    private final @Nullable FitPoints points;

    /** Read on first use, and shared by the origins that differ only in their points. */
    private final AtomicReference<@Nullable Variant> past;

    public Origin(Node.Mapping document, Datasets datasets) {
        this(document, datasets, null, null, new AtomicReference<>());
    }

    private Origin(
            Node.Mapping document,
            Datasets datasets,
            @Nullable Fit fit,
            @Nullable FitPoints points,
            AtomicReference<@Nullable Variant> past) {
        this.document = document;
        this.datasets = datasets;
        this.fit = fit;
        this.points = points;
        this.past = past;
    }

    /** Whether the variant starts from a fitted past, and so cannot run without {@link #points}. */
    public boolean followsFit() {
        return FittedPast.follows(document);
    }

    public @Nullable FitPoints points() {
        return points;
    }

    Origin with(FitPoints given) {
        return new Origin(document, datasets, fit, given, past);
    }

    Variant pastOf(Variant variant) {
        return Objects.requireNonNull(past.updateAndGet(known -> known == null ? FittedPast.of(variant) : known));
    }

    /** Only a {@linkplain Variant#fittedPast fitted past} has one. */
    public Fit fit() {
        return Objects.requireNonNull(fit);
    }

    public Origin with(Fit read) {
        return new Origin(document, datasets, read, points, past);
    }

    public Node.Mapping document() {
        return document;
    }

    /** With a merge patch applied to the document. */
    public Origin patched(Node.Mapping patch) {
        return new Origin(document.patched(patch), datasets, fit, points, new AtomicReference<>());
    }

    public Datasets datasets() {
        return datasets;
    }

    /** The merge patch that gives parameters these values. */
    public static Node.Mapping parameters(Map<String, Double> values) {
        Node.Mapping patch = Node.Mapping.NONE;
        for (Map.Entry<String, Double> value : values.entrySet()) {
            patch = patch.patched(
                    Node.Mapping.setting(ScenarioKeys.PARAMETERS, value.getKey(), Numbers.text(value.getValue())));
        }
        return patch;
    }

    /**
     * Reads the document again after a merge patch. Throws an {@link InvalidScenarioException} if the result has a
     * problem.
     */
    public Variant read(String name, Map<String, Double> swept, Node.Mapping patch, double @Nullable [] slots) {
        List<Problem> problems = new ArrayList<>();
        Optional<Variant> variant =
                VariantReader.read(name, swept, document.patched(patch), problems, note -> {}, datasets, slots);
        if (!problems.isEmpty()) {
            throw new InvalidScenarioException(problems.stream()
                    .distinct()
                    .map(problem -> new Problem(0, problem.key(), problem.cause()))
                    .toList());
        }
        return points == null ? variant.orElseThrow() : variant.orElseThrow().withPoints(points);
    }
}
