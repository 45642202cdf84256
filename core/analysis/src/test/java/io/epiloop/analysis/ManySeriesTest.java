package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.analysis.internal.summary.SampleSorter;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.Trajectories;
import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.SeriesSummary;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ManySeriesTest {
    /** 68 series, with fractions among them, on 501 of 1,001 days. */
    private static final Scenario HOMES = Scenario.read("""
            version: 1
            strata: {home: [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v]}
            model:
              compartments: {I.home: 3, R.home: 0}
              transitions: {recovery: I.home -> R.home @ I.home / 20}
            observables: {share.home: I.home / 7, ill: I, well: R}
            outcomes: {early: 'at(I.v, 10)'}
            outputs: {every: 2}
            simulation: {days: 1000, replicates: 1100, seed: 1}
            """);

    private static BatchResult simulate(Variant variant, Span span) {
        return BatchResults.simulate(variant, span, requests -> List.of(), EngineOptions.DEFAULT, true);
    }

    /** The plain way: each node's rows are sorted straight from the recorded values. */
    private static Bands reference(Trajectories all, int series, int[] rows) {
        List<SeriesSummary> nodes = new ArrayList<>();
        for (Span node : new Span(0, all.count()).nodes()) {
            List<QuantileSummary> sorted = new ArrayList<>();
            for (int row : rows) {
                sorted.add(Summaries.of(
                        node, new SampleSorter(), leaf -> all.across(series, row, leaf.first(), leaf.count())));
            }
            nodes.add(Summaries.encode(series, node, row -> row < rows.length ? sorted.get(row) : null));
        }
        return Summaries.bands(nodes);
    }

    @Test
    void smallSlicesThatArePackedSpooledAndMergedGiveTheBandsOfOneLargeSlice() {
        Variant variant = HOMES.variants().get(0);
        Variant few = HOMES.patched("outputs: {series: [I.a, share.v, well]}")
                .variants()
                .get(0);
        Trajectories all = Simulator.run(few, 0, 1100, requests -> List.of(), EngineOptions.DEFAULT);
        List<Bands> bands = new ArrayList<>();
        try (SummaryStack stack = new SummaryStack(variant, 2)) {
            for (Span batch : List.of(new Span(0, 7), new Span(7, 500), new Span(507, 590), new Span(1097, 3))) {
                stack.add(simulate(variant, batch).getSummariesList());
            }
            stack.forEachBands((each, series) -> bands.add(each));
        }

        assertThat(Summaries.areLarge(variant)).isTrue();
        List<String> names = variant.series().stream().map(Variant.Series::name).toList();
        for (int series = 0; series < few.series().size(); series++) {
            assertThat(bands.get(names.indexOf(few.series().get(series).name())).columns())
                    .containsExactlyElementsOf(
                            reference(all, series, few.outputRows()).columns());
        }
    }

    @Test
    void largeTrajectoriesArePackedWithoutLoss() {
        BatchResult plain = simulate(HOMES.variants().get(0), new Span(0, 3));
        BatchResult packed = BatchResults.packed(plain);

        assertThat(packed.getSerializedSize()).isLessThan(plain.getSerializedSize() / 10);
        assertThat(packed.getCoursesList().stream().map(BatchResults::values))
                .containsExactlyElementsOf(plain.getCoursesList().stream()
                        .map(BatchResults::values)
                        .toList());
    }

    /** The case must store its 1,000 replicates in under 200 MB. A quarter of that leaves room for the rest of the database. */
    @Test
    void aHundredCareHomesTakeUnder50KilobytesAReplicate() {
        assertThat(simulate(Runs.ofCase("wide").variants().get(0), new Span(16, 8))
                        .getSerializedSize())
                .isLessThan(8 * 50_000);
    }
}
