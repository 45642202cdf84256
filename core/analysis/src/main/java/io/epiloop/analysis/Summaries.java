package io.epiloop.analysis;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.protocol.SeriesSummary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes, merges and reads {@link SeriesSummary} messages. Only one row is decoded at a time, which keeps memory small. */
public final class Summaries {
    private Summaries() {}

    private static Span span(SeriesSummary summary) {
        return new Span(summary.getFirst(), summary.getCount());
    }

    /** Joins the summaries of one series that fill a node from {@link Span#nextMerge}, given in order. */
    private static SeriesSummary merge(Span node, List<SeriesSummary> parts) {
        Rows rows = new Rows(parts);
        return encode(parts.get(0).getSeries(), node, row -> rows.hasNext() ? thinned(rows.next(), node) : null);
    }

    /** Neighbouring nodes, and a node and its parent, round their ranks in different directions, so that the errors do not add up. */
    private static QuantileSummary thinned(QuantileSummary whole, Span node) {
        return whole.thinned(
                Integer.bitCount(node.first() / node.count()) % 2 == Integer.numberOfTrailingZeros(node.count()) % 2);
    }

    /** Summarises one row of a span from {@link Span#nodes}. The result equals that of encoding its blocks and merging them. */
    static QuantileSummary of(Span node, Function<Span, double[]> values) {
        if (node.count() <= Span.BLOCK) {
            return QuantileSummary.of(values.apply(node));
        }
        List<Span> halves = node.cut(node.count() / 2);
        return thinned(of(halves.get(0), values).plus(of(halves.get(1), values)), node);
    }

    /** The statistics of one series from its summaries, which are in order and have no merge left to do. */
    public static Bands bands(List<SeriesSummary> parts) {
        List<double[]> table = new ArrayList<>();
        for (Rows rows = new Rows(parts); rows.hasNext(); ) {
            QuantileSummary row = rows.next();
            table.add(new double[] {
                row.mean(),
                row.sd(),
                row.quantile(0.025),
                row.quantile(0.25),
                row.quantile(0.5),
                row.quantile(0.75),
                row.quantile(0.975),
                row.sharePositive()
            });
        }
        return new Bands(IntStream.range(0, Bands.STATISTICS.size())
                .mapToObj(statistic ->
                        table.stream().mapToDouble(row -> row[statistic]).toArray())
                .toList());
    }

    /** Sorts the summaries of one series, and merges those that fill a node of the tree. */
    public static List<SeriesSummary> merged(List<SeriesSummary> parts) {
        List<SeriesSummary> held = new ArrayList<>();
        parts.forEach(part -> add(held, part));
        return held;
    }

    /** Adds a summary to the sorted list of its series, and does every merge that this makes possible. */
    static void add(List<SeriesSummary> held, SeriesSummary summary) {
        held.add(summary);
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
        ByteString.Output bytes = ByteString.newOutput();
        CodedOutputStream out = CodedOutputStream.newInstance(bytes);
        try {
            int index = 0;
            for (QuantileSummary row = rows.apply(index); row != null; row = rows.apply(++index)) {
                row.writeTo(out);
            }
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return SeriesSummary.newBuilder()
                .setSeries(series)
                .setFirst(span.first())
                .setCount(span.count())
                .setRows(bytes.toByteString())
                .build();
    }

    /** Reads several summaries side by side and adds up each row. */
    private static final class Rows {
        private final List<SeriesSummary> parts;
        private final List<CodedInputStream> inputs;

        Rows(List<SeriesSummary> parts) {
            this.parts = parts;
            this.inputs = parts.stream()
                    .map(part -> CodedInputStream.newInstance(part.getRows().toByteArray()))
                    .toList();
        }

        boolean hasNext() {
            return inputs.get(0).getTotalBytesRead() < parts.get(0).getRows().size();
        }

        /** Adds from the right, so that the pieces of an incomplete last block join each other first, which is exact. */
        QuantileSummary next() {
            try {
                int last = parts.size() - 1;
                QuantileSummary total = QuantileSummary.readFrom(
                        inputs.get(last), parts.get(last).getCount());
                for (int i = last - 1; i >= 0; i--) {
                    total = QuantileSummary.readFrom(inputs.get(i), parts.get(i).getCount())
                            .plus(total);
                }
                return total;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
