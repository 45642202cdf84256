package io.epiloop.scenario;

import java.util.List;
import java.util.regex.Pattern;

/** Reads the {@code outputs} section. */
final class OutputReader {
    /** Text that needs no quotes in CSV, and is no formula in a spreadsheet. */
    private static final Pattern LABEL = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}_ .()/-]{0,99}");

    private OutputReader() {}

    static Outputs read(Field section, Names names, Simulation simulation, OutcomeReader outcomes) {
        Field trajectories = section.allow("trajectories", "parquet", "hub").get("trajectories");
        return new Outputs(
                !trajectories.isPresent()
                        ? 0
                        : "all".equals(trajectories.optionalText())
                                ? Integer.MAX_VALUE
                                : (int) names.whole(trajectories, 0, Integer.MAX_VALUE),
                section.get("parquet").flag(),
                section.get("hub").isPresent() ? hub(section.get("hub"), names, simulation, outcomes) : null);
    }

    private static Outputs.Hub hub(Field hub, Names names, Simulation simulation, OutcomeReader outcomes) {
        List<Field> targets =
                hub.allow("location", "targets", "samples").get("targets").entries();
        if (targets.isEmpty()) {
            hub.get("targets").problem("give at least one target, as in {inc death: {of: D, new: true}}");
        }
        boolean fits = simulation.startDate() != null && simulation.reportEveryDays() == 1 && simulation.days() >= 7;
        if (!fits) {
            hub.problem("needs simulation.start_date, daily rows, and at least seven days");
        }
        int weeks = fits ? (int) (simulation.days() / 7) : 0;
        for (Field target : targets) {
            label(target, target.name());
            outcomes.addWeeks(
                    names.state(target.allow("of", "new").get("of")),
                    target.get("new").flag(),
                    weeks);
        }
        return new Outputs.Hub(
                hub.get("location")
                        .text()
                        .map(text -> label(hub.get("location"), text))
                        .orElse(""),
                targets.stream().map(Field::name).toList(),
                weeks,
                hub.get("samples").isPresent() ? (int) names.whole(hub.get("samples"), 0, Integer.MAX_VALUE) : 100);
    }

    private static String label(Field field, String text) {
        if (!LABEL.matcher(text).matches()) {
            field.problem("must start with a letter or digit, and go on with those, spaces and _ . ( ) / -");
        }
        return text;
    }
}
