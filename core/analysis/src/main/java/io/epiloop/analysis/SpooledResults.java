package io.epiloop.analysis;

import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.SeriesSummary;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Gathers batches, given in order, into a temporary file, so that memory does not grow with the run. */
public final class SpooledResults implements Results, Closeable {
    private final Scenario scenario;
    private final FileChannel file;
    /** Where each variant starts, counted in doubles: its outcomes, then each series' bands and courses. */
    private final long[] starts;

    private final int[] rows;
    private final Map<Integer, List<SeriesSummary>> summaries = new TreeMap<>();
    private long events;
    private double seconds;

    SpooledResults(Scenario scenario) throws IOException {
        this.scenario = scenario;
        List<Variant> variants = scenario.variants();
        rows = variants.stream()
                .mapToInt(variant -> variant.simulation().reportDays().length)
                .toArray();
        starts = new long[variants.size()];
        for (int v = 1; v < starts.length; v++) {
            starts[v] = bandsAt(v - 1, variants.get(v - 1).series().size(), 0);
        }
        file = FileChannel.open(
                Files.createTempFile("epiloop", ".results"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    void add(int v, Span span, BatchResult result) throws IOException {
        Variant variant = scenario.variants().get(v);
        events += result.getEvents();
        for (int outcome = 0; outcome < variant.outcomes().names().size(); outcome++) {
            write(outcomeAt(v, outcome) + span.first(), BatchResults.outcome(result, outcome, span.count()));
        }
        for (BatchResult.Course course : result.getCoursesList()) {
            write(
                    bandsAt(v, course.getSeries(), Bands.STATISTICS.size() + course.getReplicate()),
                    course.getValuesList().stream().mapToDouble(value -> value).toArray());
        }
        for (SeriesSummary summary : result.getSummariesList()) {
            Summaries.add(summaries.computeIfAbsent(summary.getSeries(), series -> new ArrayList<>()), summary);
        }
        if (span.end() == variant.simulation().replicates()) {
            for (Map.Entry<Integer, List<SeriesSummary>> series : summaries.entrySet()) {
                List<double[]> columns = Summaries.bands(series.getValue()).columns();
                for (int statistic = 0; statistic < columns.size(); statistic++) {
                    write(bandsAt(v, series.getKey(), statistic), columns.get(statistic));
                }
            }
            summaries.clear();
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
                .mapToObj(statistic -> read(bandsAt(variant, series, statistic), rows[variant]))
                .toList());
    }

    @Override
    public List<double[]> courses(int variant, int series) {
        return IntStream.range(
                        0,
                        Math.min(
                                COURSES,
                                scenario.variants().get(variant).simulation().replicates()))
                .mapToObj(replicate ->
                        read(bandsAt(variant, series, Bands.STATISTICS.size() + replicate), rows[variant]))
                .toList();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private long outcomeAt(int v, int outcome) {
        return starts[v]
                + (long) outcome * scenario.variants().get(v).simulation().replicates();
    }

    private long bandsAt(int v, int series, int statistic) {
        int outcomes = scenario.variants().get(v).outcomes().names().size();
        return outcomeAt(v, outcomes) + ((long) series * (Bands.STATISTICS.size() + COURSES) + statistic) * rows[v];
    }

    private void write(long at, double[] values) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
        bytes.asDoubleBuffer().put(values);
        while (bytes.hasRemaining()) {
            file.write(bytes, at * Double.BYTES + bytes.position());
        }
    }

    private double[] read(long at, int count) {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * count);
        try {
            while (bytes.hasRemaining()) {
                if (file.read(bytes, at * Double.BYTES + bytes.position()) < 0) {
                    throw new IOException("the temporary results file is cut short");
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        double[] values = new double[count];
        bytes.flip().asDoubleBuffer().get(values);
        return values;
    }
}
