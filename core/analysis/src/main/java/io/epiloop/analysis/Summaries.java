package io.epiloop.analysis;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.internal.summary.PackedRows;
import io.epiloop.analysis.internal.summary.PackedTrajectory;
import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.analysis.internal.summary.RowSource;
import io.epiloop.analysis.internal.summary.SampleSorter;
import io.epiloop.analysis.internal.summary.SortedRows;
import io.epiloop.protocol.SeriesSummary;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes, merges and reads {@link SeriesSummary} messages. Only a few rows are decoded at a time, which keeps memory small.
 *
 * <p>A message holds either sorted rows or, for a part of a block, packed trajectories. Those are sorted once, when their block
 * is complete, so the cost does not depend on how many parts the block came in.
 */
public final class Summaries {
    /** The stored values of a replicate beyond which a block's summaries may take tens of megabytes. */
    private static final int MOST_SMALL_VALUES = 1 << 15;

    private Summaries() {}

    /** Whether a variant has so many series and days that its summaries should not be held in memory together. */
    public static boolean areLarge(Variant variant) {
        return (long) variant.series().size() * variant.outputRows().length > MOST_SMALL_VALUES;
    }

    static Span span(SeriesSummary summary) {
        return new Span(summary.getFirst(), summary.getCount());
    }

    /** Joins the summaries of one series that fill a node from {@link Span#nextMerge}, given in order. */
    static SeriesSummary merge(Span node, List<SeriesSummary> parts) {
        return message(parts.get(0).getSeries(), node, SortedRows.encode(new Total(parts, row -> thinned(row, node))));
    }

    /** Neighbouring nodes, and a node and its parent, round their ranks in different directions, so that the errors do not add up. */
    private static QuantileSummary thinned(QuantileSummary whole, Span node) {
        return whole.thinned(
                Integer.bitCount(node.first() / node.count()) % 2 == Integer.numberOfTrailingZeros(node.count()) % 2);
    }

    /** Summarises one row of a span from {@link Span#nodes}. The result equals that of encoding its blocks and merging them. */
    static QuantileSummary of(Span node, SampleSorter sorter, Function<Span, double[]> values) {
        if (node.count() <= Span.BLOCK) {
            return sorter.summarise(values.apply(node));
        }
        List<Span> halves = node.cut(node.count() / 2);
        return thinned(of(halves.get(0), sorter, values).plus(of(halves.get(1), sorter, values)), node);
    }

    /** The statistics of one series from its summaries, which are in order and have no merge left to do. */
    public static Bands bands(List<SeriesSummary> parts) {
        List<double[]> table = new ArrayList<>();
        RowSource rows = new Total(parts, row -> row);
        QuantileSummary before = null;
        for (QuantileSummary row = rows.next(); row != null; before = row, row = rows.next()) {
            table.add(row == before ? table.get(table.size() - 1) : statistics(row));
        }
        return new Bands(IntStream.range(0, Bands.STATISTICS.size())
                .mapToObj(statistic ->
                        table.stream().mapToDouble(row -> row[statistic]).toArray())
                .toList());
    }

    private static double[] statistics(QuantileSummary row) {
        return new double[] {
            row.mean(),
            row.sd(),
            row.quantile(0.025),
            row.quantile(0.25),
            row.quantile(0.5),
            row.quantile(0.75),
            row.quantile(0.975),
            row.sharePositive()
        };
    }

    /** Sorts the summaries of one series, and merges those that fill a node of the tree. */
    public static List<SeriesSummary> merged(List<SeriesSummary> parts) {
        List<SeriesSummary> held = new ArrayList<>(parts);
        mergeAll(held);
        return held;
    }

    /** Adds a summary to the sorted list of its series, and does every merge that this makes possible. */
    static void add(List<SeriesSummary> held, SeriesSummary summary) {
        held.add(summary);
        mergeAll(held);
    }

    private static void mergeAll(List<SeriesSummary> held) {
        held.sort(Comparator.comparingInt(SeriesSummary::getFirst));
        for (Optional<Span> next = nextMerge(held); next.isPresent(); next = nextMerge(held)) {
            Span node = next.get();
            List<SeriesSummary> parts =
                    held.stream().filter(part -> node.contains(span(part))).toList();
            int at = held.indexOf(parts.get(0));
            held.subList(at, at + parts.size()).clear();
            held.add(at, merge(node, parts));
        }
    }

    private static Optional<Span> nextMerge(List<SeriesSummary> held) {
        return Span.nextMerge(held.stream().map(Summaries::span).toList());
    }

    /** Encodes the rows 0, 1, … that the function gives, until it returns null. */
    static SeriesSummary encode(int series, Span span, IntFunction<@Nullable QuantileSummary> rows) {
        int[] next = {0};
        return message(series, span, SortedRows.encode(() -> rows.apply(next[0]++)));
    }

    static SeriesSummary message(int series, Span span, ByteString rows) {
        return SeriesSummary.newBuilder()
                .setSeries(series)
                .setFirst(span.first())
                .setCount(span.count())
                .setRows(rows)
                .build();
    }

    /** Reads several summaries side by side and adds up each row. */
    private static final class Total implements RowSource {
        private final List<RowSource> sources = new ArrayList<>();
        private final UnaryOperator<QuantileSummary> finish;
        private final @Nullable QuantileSummary[] rows;
        private @Nullable QuantileSummary total;

        Total(List<SeriesSummary> parts, UnaryOperator<QuantileSummary> finish) {
            for (int from = 0, to; from < parts.size(); from = to) {
                SeriesSummary first = parts.get(from);
                to = from + 1;
                if (PackedTrajectory.isPacked(first.getRows())) {
                    while (to < parts.size() && isPackedInSameBlock(parts.get(to), first)) {
                        to++;
                    }
                    sources.add(new PackedRows(parts.subList(from, to).stream()
                            .map(SeriesSummary::getRows)
                            .toList()));
                } else {
                    sources.add(new SortedRows(first.getRows(), first.getCount()));
                }
            }
            this.finish = finish;
            this.rows = new QuantileSummary[sources.size()];
        }

        private static boolean isPackedInSameBlock(SeriesSummary part, SeriesSummary other) {
            return PackedTrajectory.isPacked(part.getRows())
                    && part.getFirst() / Span.BLOCK == other.getFirst() / Span.BLOCK;
        }

        /** Adds from the right, so that the pieces of an incomplete last block join each other first, which is exact. */
        @Override
        public @Nullable QuantileSummary next() {
            boolean repeats = true;
            for (int i = 0; i < rows.length; i++) {
                QuantileSummary row = sources.get(i).next();
                if (row == null) {
                    return null;
                }
                repeats &= row == rows[i];
                rows[i] = row;
            }
            if (!repeats) {
                QuantileSummary sum = Objects.requireNonNull(rows[rows.length - 1]);
                for (int i = rows.length - 2; i >= 0; i--) {
                    sum = Objects.requireNonNull(rows[i]).plus(sum);
                }
                total = finish.apply(sum);
            }
            return total;
        }
    }
}
