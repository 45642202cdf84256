package io.epiloop.analysis.internal.export;

import io.epiloop.analysis.internal.export.Sheet.Column;
import io.epiloop.engine.Controller;
import io.epiloop.engine.internal.TransmissionTree;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.network.Society;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The transmission trees of some replicates of a network model, and what they say about each day. */
public final class TreeSheets {
    /** Sums over the infections of one day. */
    private static final class Cohort {
        long infections;
        long offspring;
        long unfinished;
        long intervals;
        double intervalDays;
    }

    private final Variant variant;
    private final Society society;
    private final List<String> ids;
    private final Cohort[] cohorts;

    public TreeSheets(Variant variant) {
        this.variant = variant;
        this.society = ((NetworkModel) variant.model()).society();
        this.ids = society.demography().roster().ids();
        this.cohorts = new Cohort[(int) variant.simulation().days()];
        Arrays.setAll(cohorts, day -> new Cohort());
    }

    /** A row for each infection. Writing it simulates the replicates, one at a time, and fills in {@link #byDay}. */
    public Sheet trees(int first, int count, Controller controller) {
        List<Column> columns = List.of(
                new Column("replicate", Sheet.Type.INTEGER),
                new Column("day", Sheet.Type.NUMBER),
                new Column("person", Sheet.Type.TEXT),
                new Column("group", Sheet.Type.TEXT),
                new Column("infector", Sheet.Type.TEXT),
                new Column("layer", Sheet.Type.TEXT),
                new Column("generation_interval", Sheet.Type.NUMBER),
                new Column("offspring", Sheet.Type.INTEGER));
        return new Sheet(columns, sink -> {
            for (int replicate = first; replicate < first + count; replicate++) {
                for (TransmissionTree.Infection each : TransmissionTree.of(variant, replicate, controller)) {
                    count(each);
                    boolean hasInfector = each.infector() >= 0;
                    sink.add(
                            replicate,
                            each.day(),
                            id(each.person()),
                            society.groups().get(each.group()).name(),
                            hasInfector ? id(each.infector()) : null,
                            hasInfector ? society.layers().get(each.layer()).name() : null,
                            Double.isNaN(each.generationDays()) ? null : each.generationDays(),
                            each.offspring());
                }
            }
        });
    }

    /** A file's id is any text, so it is quoted, and kept from being a formula. People whom no file names are numbered. */
    private String id(int person) {
        if (person >= ids.size()) {
            return (ids.isEmpty() ? "" : "unnamed_") + (person - ids.size() + 1);
        }
        String id = ids.get(person);
        return id.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]*")
                ? id
                : '"' + (id.matches("(?s)[-=+@\\s].*") ? "'" : "") + id.replace("\"", "\"\"") + '"';
    }

    private void count(TransmissionTree.Infection infection) {
        Cohort cohort = cohorts[(int) infection.day()];
        cohort.infections++;
        cohort.offspring += infection.offspring();
        cohort.unfinished += infection.removedDay() > cohorts.length ? 1 : 0;
        if (!Double.isNaN(infection.generationDays())) {
            Cohort parents = cohorts[(int) Math.max(0, infection.day() - infection.generationDays())];
            parents.intervals++;
            parents.intervalDays += infection.generationDays();
        }
    }

    /** For those infected on each day: their mean offspring, the mean time to those, and the share who were not over on the last day. */
    public Sheet byDay() {
        List<Column> columns = Sheet.columns(
                List.of(new Column("day", Sheet.Type.INTEGER)),
                List.of("infections", "R", "generation_interval", "share_unfinished"));
        return new Sheet(columns, sink -> {
            for (int day = 0; day < cohorts.length; day++) {
                Cohort cohort = cohorts[day];
                sink.add(
                        day,
                        (double) cohort.infections,
                        mean((double) cohort.offspring, cohort.infections),
                        mean(cohort.intervalDays, cohort.intervals),
                        mean((double) cohort.unfinished, cohort.infections));
            }
        });
    }

    private static @Nullable Double mean(double sum, long count) {
        return count == 0 ? null : Numbers.rounded(sum / (double) count, 4);
    }
}
