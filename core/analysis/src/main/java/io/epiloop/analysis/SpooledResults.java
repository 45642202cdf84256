package io.epiloop.analysis;

import io.epiloop.analysis.internal.summary.SpoolFile;
import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The results of a local run. They are kept in a temporary file, so that memory does not grow with the run. */
public final class SpooledResults implements Results, Closeable {
    private final Scenario asSubmitted;
    private final SpoolFile file;
    /** Where each variant starts in the file, counted in doubles. Its outcomes come first, then each series' bands and trajectories. */
    private final long[] starts;

    private final int[] rows;

    /** The summaries of the variants that are still running, by variant. */
    private final Map<Integer, SummaryStack> summaries = new TreeMap<>();

    /** How many threads may merge large summaries. */
    private final int threads;

    private Scenario scenario;
    private Conclusion conclusion = Conclusion.getDefaultInstance();
    private long events;
    private double seconds;

    SpooledResults(Scenario scenario, int threads) throws IOException {
        this.threads = threads;
        this.asSubmitted = scenario;
        this.scenario = scenario;
        rows = new int[scenario.variants().size()];
        starts = new long[rows.length];
        layOut();
        file = new SpoolFile();
    }

    /** Leaves room for the most replicates that a variant may have. The file is sparse, so what stays unused costs nothing. */
    private void layOut() {
        List<Variant> variants = scenario.variants();
        Arrays.setAll(rows, v -> variants.get(v).outputRows().length);
        for (int v = 1; v < starts.length; v++) {
            starts[v] = columnAt(v - 1, variants.get(v - 1).series().size(), 0);
        }
    }

    /** Called before the first batch if there was a search, and after the last if there is a precision. */
    void conclude(Conclusion latest) {
        conclusion = latest;
        scenario = Study.concluded(asSubmitted, latest);
        layOut();
        List.copyOf(summaries.keySet()).forEach(this::writeBands);
    }

    /** The batches of a variant must be added in order. */
    void add(int v, Span span, BatchResult result) {
        Variant variant = scenario.variants().get(v);
        events += result.getEvents();
        for (int outcome = 0; outcome < variant.outcomes().formulas().size(); outcome++) {
            write(outcomeAt(v, outcome) + span.first(), BatchResults.outcome(result, outcome, span.count()));
        }
        for (BatchResult.Course course : result.getCoursesList()) {
            write(
                    columnAt(v, course.getSeries(), Bands.STATISTICS.size() + course.getReplicate()),
                    BatchResults.values(course));
        }
        summaries.computeIfAbsent(v, key -> new SummaryStack(variant, threads)).add(result.getSummariesList());
        if (span.end() == variant.simulation().mostReplicates()) {
            writeBands(v);
        }
    }

    private void writeBands(int v) {
        try (SummaryStack complete = Objects.requireNonNull(summaries.remove(v))) {
            complete.forEachBands((bands, series) -> {
                for (int statistic = 0; statistic < Bands.STATISTICS.size(); statistic++) {
                    write(columnAt(v, series, statistic), bands.columns().get(statistic));
                }
            });
        }
    }

    void finish(double simulationSeconds) {
        seconds = simulationSeconds;
    }

    @Override
    public Scenario scenario() {
        return scenario;
    }

    @Override
    public Conclusion conclusion() {
        return conclusion;
    }

    @Override
    public long events() {
        return events;
    }

    @Override
    public double simulationSeconds() {
        return seconds;
    }

    @Override
    public double[] outcome(int variant, int outcome, Span replicates) {
        return read(outcomeAt(variant, outcome) + replicates.first(), replicates.count());
    }

    @Override
    public Bands bands(int variant, int series) {
        return new Bands(IntStream.range(0, Bands.STATISTICS.size())
                .mapToObj(statistic -> read(columnAt(variant, series, statistic), rows[variant]))
                .toList());
    }

    @Override
    public List<double[]> statistic(int variant, String statistic, List<Integer> series, int fromRow, int toRow) {
        int column = Objects.checkIndex(Bands.STATISTICS.indexOf(statistic), Bands.STATISTICS.size());
        Objects.checkFromToIndex(fromRow, toRow, rows[variant]);
        return series.stream()
                .map(each -> read(columnAt(variant, each, column) + fromRow, toRow - fromRow))
                .toList();
    }

    @Override
    public List<double[]> courses(int variant, int series, Span replicates) {
        return IntStream.range(replicates.first(), replicates.end())
                .mapToObj(replicate ->
                        read(columnAt(variant, series, Bands.STATISTICS.size() + replicate), rows[variant]))
                .toList();
    }

    @Override
    public void close() throws IOException {
        summaries.values().forEach(SummaryStack::close);
        file.close();
    }

    private long outcomeAt(int v, int outcome) {
        return starts[v]
                + (long) outcome * scenario.variants().get(v).simulation().mostReplicates();
    }

    private long columnAt(int v, int series, int statistic) {
        int outcomes = scenario.variants().get(v).outcomes().formulas().size();
        return outcomeAt(v, outcomes)
                + ((long) series
                                        * (Bands.STATISTICS.size()
                                                + BatchResults.trajectoriesKept(
                                                        scenario.variants().get(v)))
                                + statistic)
                        * rows[v];
    }

    private void write(long at, double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
        bytes.asDoubleBuffer().put(values);
        file.write(at * Double.BYTES, bytes);
    }

    private double[] read(long at, int count) {
        double[] values = new double[count];
        file.read(at * Double.BYTES, Double.BYTES * count).asDoubleBuffer().get(values);
        return values;
    }
}
