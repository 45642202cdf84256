package io.epiloop.analysis.internal.chart;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epiloop.analysis.Chart;
import io.epiloop.analysis.internal.chart.Breakdown.Family;
import io.epiloop.scenario.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A breakdown's results, in as much {@link Detail} as fits a number of characters. Series are read a few at a time.
 *
 * <p>A series is a text of fields between spaces, for strata.js: the day on which its mean peaks; then, as {@link
 * PackedNumbers}, the lowest and highest mean of any day, the mean, a signal's truth, the detail's statistics unless it is a
 * lever, and the replicates. A series that a variant lacks is an empty text, and so is a truth.
 */
final class PackedBreakdown {
    /** The size of a family is estimated from so many of its strata. */
    private static final int SAMPLE = 24;

    /** A sample may miss the strata that take most room. Beyond this multiple of the budget, the next level is taken. */
    private static final double MOST_OVERRUN = 1.15;

    private static final int VALUES_READ_AT_ONCE = 200_000;

    /** The quotes and the comma round each series. */
    private static final int PUNCTUATION = 3;

    /**
     * @param texts by variant, then stratum
     * @param averages for each variant that has the family, the mean over its strata
     */
    record PackedFamily(Family family, boolean isLever, List<List<String>> texts, List<Chart.Curve> averages) {}

    private final List<ChartedVariant> variants;
    private final Breakdown breakdown;
    private final List<String> strata;
    private final int rows;
    private final List<PackedFamily> packed = new ArrayList<>();
    private Detail detail = Detail.LEVELS.get(0);
    private long size;

    /** If even the least detail is too large, the last families are left out. */
    PackedBreakdown(Breakdown breakdown, List<ChartedVariant> variants, long budget) {
        this.variants = variants;
        this.breakdown = breakdown;
        strata = breakdown.strata();
        rows = variants.stream().mapToInt(each -> each.days().length).max().orElse(1);
        long names = sizeOf(strata);
        for (Detail level : Detail.LEVELS) {
            detail = level;
            boolean isLast = level.equals(Detail.LEVELS.get(Detail.LEVELS.size() - 1));
            if ((isLast || names + estimatedSize() <= budget) && packAll(names, (long) (MOST_OVERRUN * budget))) {
                return;
            }
        }
    }

    long size() {
        return packed.isEmpty() ? 0 : size;
    }

    List<PackedFamily> families() {
        return packed;
    }

    private static long sizeOf(List<String> texts) {
        return texts.stream().mapToLong(text -> text.length() + PUNCTUATION).sum();
    }

    private double estimatedSize() {
        double estimate = 0;
        for (Family family : breakdown.families()) {
            List<String> titles = List.copyOf(family.titles().values());
            int sample = Math.min(SAMPLE, titles.size());
            List<String> chosen = IntStream.range(0, sample)
                    .mapToObj(i -> titles.get((int) ((long) i * titles.size() / sample)))
                    .toList();
            boolean isLever = isLever(family);
            for (ChartedVariant variant : variants) {
                estimate += (double) sizeOf(pack(variant, chosen, isLever, means -> {})) * titles.size() / sample;
            }
        }
        return estimate;
    }

    /** Packs families for as long as they fit, and returns whether all did. */
    private boolean packAll(long names, long mostSize) {
        packed.clear();
        size = names;
        for (Family family : breakdown.families()) {
            PackedFamily next = pack(family);
            long more = next.texts().stream().mapToLong(PackedBreakdown::sizeOf).sum();
            if (size + more > mostSize) {
                return false;
            }
            packed.add(next);
            size += more;
        }
        return true;
    }

    private boolean isLever(Family family) {
        return variants.stream()
                .anyMatch(variant -> family.titles().values().stream().allMatch(variant::isLever));
    }

    private PackedFamily pack(Family family) {
        PackedFamily result = new PackedFamily(family, isLever(family), new ArrayList<>(), new ArrayList<>());
        List<String> titles = strata.stream()
                .map(stratum -> family.titles().getOrDefault(stratum, ""))
                .toList();
        for (ChartedVariant variant : variants) {
            double[] sums = new double[variant.days().length];
            List<String> texts = pack(
                    variant, titles, result.isLever(), means -> Arrays.setAll(sums, row -> sums[row] + means[row]));
            result.texts().add(texts);
            long count = texts.stream().filter(text -> !text.isEmpty()).count();
            if (count > 0) {
                Arrays.setAll(sums, row -> sums[row] / count);
                result.averages().add(Chart.Curve.line(variant.variant().name(), variant.days(), sums));
            }
        }
        return result;
    }

    /** A text for each title. Each series' means are also handed over. */
    private List<String> pack(
            ChartedVariant variant, List<String> titles, boolean isLever, Consumer<double[]> onMeans) {
        List<String> present = titles.stream().filter(variant::has).toList();
        List<String> statistics = isLever ? List.of() : detail.statistics();
        int readAtOnce = Math.max(1, VALUES_READ_AT_ONCE / rows);
        Map<String, String> texts = new HashMap<>();
        for (int first = 0; first < present.size(); first += readAtOnce) {
            List<String> some = present.subList(first, Math.min(present.size(), first + readAtOnce));
            List<double[]> means = variant.statistic("mean", some);
            List<List<double[]>> others = statistics.stream()
                    .map(statistic -> variant.statistic(statistic, some))
                    .toList();
            for (int i = 0; i < some.size(); i++) {
                int series = i;
                onMeans.accept(means.get(i));
                texts.put(
                        some.get(i),
                        packSeries(
                                variant,
                                some.get(i),
                                means.get(i),
                                others.stream().map(each -> each.get(series)).toList()));
            }
        }
        return titles.stream().map(title -> texts.getOrDefault(title, "")).toList();
    }

    private String packSeries(ChartedVariant variant, String title, double[] means, List<double[]> statistics) {
        double lowest = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        int peakRow = 0;
        for (int row = 0; row < means.length; row++) {
            if (Double.isFinite(means[row])) {
                lowest = Math.min(lowest, means[row]);
                peakRow = means[row] > highest ? row : peakRow;
                highest = Math.max(highest, means[row]);
            }
        }
        StringBuilder text = new StringBuilder(Numbers.text(variant.days()[peakRow])).append(' ');
        PackedNumbers.append(text, new double[] {lowest, highest}, detail.digits());
        appendCells(text, means);
        variant.truth(title).ifPresentOrElse(truth -> appendCells(text, truth), () -> text.append(' '));
        statistics.forEach(values -> appendCells(text, values));
        if (detail.hasReplicates()) {
            variant.replicates(title).forEach(course -> appendCells(text, course));
        }
        return text.toString();
    }

    private void appendCells(StringBuilder text, double[] values) {
        PackedNumbers.append(text.append(' '), Detail.cells(values, detail.rowsPerCell(rows)), detail.digits());
    }

    /** Names the families that did not fit, or is empty. */
    String omission() {
        List<Family> missing =
                breakdown.families().subList(packed.size(), breakdown.families().size());
        return missing.isEmpty()
                ? ""
                : String.format(
                        Locale.ROOT,
                        "This page has no room for %s, in %,d strata. They are in series.csv; with fewer under outputs.series, the page can show them.",
                        missing.stream().map(Family::name).collect(Collectors.joining(", ")),
                        strata.size());
    }

    void writeTo(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("dimensions", breakdown.dimensions());
        json.writeNumberField("digits", detail.digits());
        json.writeNumberField("statistics", detail.statistics().size());
        json.writeBooleanField("replicates", detail.hasReplicates());
        json.writeNumberField("rows_per_cell", detail.rowsPerCell(rows));
        json.writeStringField("note", detail.note(rows));
        json.writeFieldName("strata");
        AsciiJson.writeTexts(json, strata);
        json.writeArrayFieldStart("families");
        for (PackedFamily family : packed) {
            json.writeStartObject();
            json.writeStringField("name", family.family().name());
            json.writeBooleanField("lever", family.isLever());
            json.writeArrayFieldStart("series");
            for (List<String> texts : family.texts()) {
                AsciiJson.writeTexts(json, texts);
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }
}
