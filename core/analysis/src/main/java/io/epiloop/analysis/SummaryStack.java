package io.epiloop.analysis;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.epiloop.analysis.internal.summary.SpoolFile;
import io.epiloop.protocol.SeriesSummary;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The merge tree of one variant in a local run. Batches come in order, so its unmerged nodes form a stack, and a merge always
 * replaces the top ones. {@linkplain Summaries#areLarge Large} summaries lie in a temporary file, and only a few series are in
 * memory at a time.
 */
final class SummaryStack implements AutoCloseable {
    private static final int SERIES_FOR_EACH_THREAD = 16;
    private static final int BYTES_MOVED_AT_A_TIME = 1 << 20;

    /** The rows of series i are either {@code inMemory.get(i)}, or in the file from {@code offsets[i]} to the next offset. */
    private record Node(Span span, List<ByteString> inMemory, long[] offsets) {}

    private final int series;
    private final int threads;
    private final List<Node> nodes = new ArrayList<>();
    private final @Nullable SpoolFile file;

    SummaryStack(Variant variant, int threads) {
        this.series = variant.series().size();
        try {
            this.file = Summaries.areLarge(variant) ? new SpoolFile() : null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        this.threads = file == null ? 1 : Math.min(threads, Runtime.getRuntime().availableProcessors());
    }

    /** Adds the summaries of the next batch, which are ordered by series and then by replicate. */
    void add(List<SeriesSummary> summaries) {
        int parts = series == 0 ? 0 : summaries.size() / series;
        for (int i = 0; i < parts; i++) {
            int part = i;
            push(
                    Summaries.span(summaries.get(part)),
                    1,
                    each -> summaries.get(each * parts + part).getRows());
            for (Optional<Span> next = nextMerge(); next.isPresent(); next = nextMerge()) {
                merge(next.get());
            }
        }
    }

    /** Gives each series' statistics over the replicates so far, in order, on the caller's thread. */
    void forEachBands(ObjIntConsumer<Bands> action) {
        forEachSeries(threads, each -> Summaries.bands(read(nodes, each)), action);
    }

    private Optional<Span> nextMerge() {
        return Span.nextMerge(nodes.stream().map(Node::span).toList());
    }

    private void merge(Span span) {
        List<Node> parts =
                nodes.stream().filter(node -> span.contains(node.span())).toList();
        push(span, threads, each -> Summaries.merge(span, read(parts, each)).getRows());
        nodes.removeAll(parts);
        moveDown(nodes.get(nodes.size() - 1).offsets(), parts.get(0).offsets()[0]);
    }

    private void push(Span span, int mostThreads, IntFunction<ByteString> rowsOfSeries) {
        Node node = new Node(span, new ArrayList<>(), new long[series + 1]);
        node.offsets()[0] = nodes.isEmpty() ? 0 : nodes.get(nodes.size() - 1).offsets()[series];
        forEachSeries(mostThreads, rowsOfSeries, (rows, each) -> {
            if (file == null) {
                node.inMemory().add(rows);
            } else {
                file.write(node.offsets()[each], rows.asReadOnlyByteBuffer());
                node.offsets()[each + 1] = node.offsets()[each] + rows.size();
            }
        });
        nodes.add(node);
    }

    /** A merged node takes the place of its parts, so the file grows only with the height of the tree. */
    private void moveDown(long[] offsets, long to) {
        long distance = offsets[0] - to;
        for (long at = offsets[0]; file != null && at < offsets[series]; at += BYTES_MOVED_AT_A_TIME) {
            file.write(at - distance, file.read(at, (int) Math.min(BYTES_MOVED_AT_A_TIME, offsets[series] - at)));
        }
        for (int i = 0; i < offsets.length; i++) {
            offsets[i] -= distance;
        }
    }

    private List<SeriesSummary> read(List<Node> parts, int each) {
        return parts.stream()
                .map(node -> Summaries.message(each, node.span(), rows(node, each)))
                .toList();
    }

    private ByteString rows(Node node, int each) {
        long[] offsets = node.offsets();
        return file == null
                ? node.inMemory().get(each)
                : UnsafeByteOperations.unsafeWrap(file.read(offsets[each], (int) (offsets[each + 1] - offsets[each])));
    }

    /** Does the work for a few series at a time in parallel, and hands over the results in order. */
    private <T> void forEachSeries(int mostThreads, IntFunction<T> work, ObjIntConsumer<T> action) {
        if (mostThreads == 1) {
            IntStream.range(0, series).forEach(each -> action.accept(work.apply(each), each));
            return;
        }
        ForkJoinPool pool = new ForkJoinPool(mostThreads);
        try {
            for (Span group : new Span(0, series).cut(SERIES_FOR_EACH_THREAD * mostThreads)) {
                List<T> done = pool.submit(() -> IntStream.range(group.first(), group.end())
                                .parallel()
                                .mapToObj(work)
                                .toList())
                        .join();
                for (int i = 0; i < done.size(); i++) {
                    action.accept(done.get(i), group.first() + i);
                }
            }
        } finally {
            pool.shutdown();
        }
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
