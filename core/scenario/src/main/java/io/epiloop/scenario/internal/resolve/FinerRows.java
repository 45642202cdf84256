package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import io.epiloop.scenario.internal.reader.outcome.OutcomeReader;
import io.epiloop.scenario.internal.reader.output.OutputReader;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes a variant that shows what happens between the rows of another. It keeps every row of that one, and stores no series. */
public final class FinerRows {
    /**
     * Into how many parts the time between two rows is cut. A random variant gets fewer, because it runs many
     * replicates, and its noise hides small changes anyway.
     */
    private static final int PARTS = 200;

    private static final int PARTS_IF_RANDOM = 10;
    private static final int MOST_ROWS = 100_000;
    private static final Pattern SUM = Pattern.compile("(?<![\\p{L}\\p{N}_.])sum\\s*\\(");

    private FinerRows() {}

    public static Optional<Variant> of(Variant variant) {
        return of(variant, PARTS);
    }

    /** Cuts the time between two rows into so many parts at most. */
    public static Optional<Variant> of(Variant variant, int mostParts) {
        Simulation simulation = variant.simulation();
        double every = simulation.reportEveryDays();
        int parts = parts(variant, Math.min(mostParts, variant.isRandom() ? PARTS_IF_RANDOM : PARTS));
        // Under leap, other rows would change a fitted history.
        if (parts < 2 || variant.origin().followsFit()) {
            return Optional.empty();
        }
        Node outcomes =
                variant.origin().document().entries().getOrDefault(OutcomeReader.OUTCOMES.name(), Node.Mapping.NONE);
        Node.Mapping patch = new Node.Mapping(
                Map.of(
                        SimulationKeys.SIMULATION.name(),
                                Node.Mapping.of(
                                        SimulationKeys.REPORT_EVERY, new Node.Scalar(Numbers.text(every / parts), 0)),
                        OutputReader.OUTPUTS.name(), OutputReader.nothing(),
                        OutcomeReader.OUTCOMES.name(), withSumsRescaled(outcomes, every)),
                0);
        try {
            return Optional.of(variant.origin().read(variant.name(), variant.swept(), patch, null));
        } catch (InvalidScenarioException e) {
            // The finer rows break a limit, or no longer fit a policy's days.
            return Optional.empty();
        }
    }

    /** A network changes only at whole days, and euler only at its steps, so the parts must be whole numbers of those. */
    private static int parts(Variant variant, int mostParts) {
        Simulation simulation = variant.simulation();
        double rows = Math.min(
                Math.min(MOST_ROWS, Limit.ROWS.most()),
                (double) FixedLimits.VALUES_PER_REPLICATE
                        / (variant.outcomes().measures().size() + 1));
        int parts = (int) Math.min(mostParts, rows / simulation.reportDays().length);
        double unit = variant.model() instanceof NetworkModel ? 1 : simulation.stepDays();
        while (unit > 0 && parts > 1 && !Simulation.isMultiple(simulation.reportEveryDays() / parts, unit)) {
            parts--;
        }
        return parts;
    }

    /**
     * Rewrites each sum(x) as integral(x) / every + final(x). The two are equal on the original rows, but only the
     * first would grow with the number of rows.
     */
    private static Node withSumsRescaled(Node node, double every) {
        if (node instanceof Node.Mapping mapping) {
            Map<String, Node> entries = new LinkedHashMap<>(mapping.entries());
            entries.replaceAll((name, value) -> withSumsRescaled(value, every));
            return new Node.Mapping(entries, node.line());
        }
        if (node instanceof Node.Sequence sequence) {
            return new Node.Sequence(
                    sequence.items().stream()
                            .map(item -> withSumsRescaled(item, every))
                            .toList(),
                    node.line());
        }
        return node instanceof Node.Scalar scalar ? new Node.Scalar(rescaled(scalar.text(), every), node.line()) : node;
    }

    private static String rescaled(String text, double every) {
        Matcher sum = SUM.matcher(text);
        if (!sum.find()) {
            return text;
        }
        int end = sum.end();
        for (int depth = 1; depth > 0; end++) {
            depth += text.charAt(end) == '(' ? 1 : text.charAt(end) == ')' ? -1 : 0;
        }
        String argument = text.substring(sum.end() - 1, end);
        return text.substring(0, sum.start()) + "(integral" + argument + " / " + Numbers.text(every) + " + final"
                + argument + ")" + rescaled(text.substring(end), every);
    }
}
