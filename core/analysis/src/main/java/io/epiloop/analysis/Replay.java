package io.epiloop.analysis;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.Trajectories;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A day-by-day table of one replicate: what its policies saw and set, and its series. Holds are off, so every decision is shown. */
public final class Replay {
    private final Variant variant;
    private final List<String> headings = new ArrayList<>(List.of("day"));

    /** By day, then heading. */
    private final Map<Double, Map<String, Double>> days = new TreeMap<>();

    private Replay(Variant variant) {
        this.variant = variant;
    }

    /** Shows every series and row, whatever the scenario's outputs have chosen. */
    public static Replay of(Variant asRun, int replicate, Function<CaseCounts, Decisions> policies) {
        Variant variant = asRun.withAllSeries();
        Replay replay = new Replay(variant);
        for (int p = 0; p < variant.policies().size(); p++) {
            int policy = p;
            IntStream.range(0, variant.policies().get(p).signals().size())
                    .forEach(i -> replay.headings.add(replay.signalHeading(policy, i)));
            variant.policies().get(p).levers().forEach(lever -> replay.headings.add(leverHeading(policy, lever)));
        }
        Trajectories rows = Simulator.run(
                variant,
                replicate,
                1,
                requests -> requests.stream()
                        .map(request -> replay.recordDecision(request, policies.apply(request)))
                        .toList(),
                new EngineOptions(false, false, () -> false));
        double[] reportDays = variant.simulation().reportDays();
        for (int series = 0; series < variant.series().size(); series++) {
            String name = variant.series().get(series).name();
            replay.headings.add(name);
            for (int row = 0; row < reportDays.length; row++) {
                replay.put(reportDays[row], name, rows.value(series, row, 0));
            }
        }
        return replay;
    }

    /** The columns are the day, then each policy's signals and levers, then the series. */
    public List<String> headings() {
        return headings;
    }

    /** A cell is empty on a day when its policy does not decide, or that is not reported. */
    public List<List<String>> rows(DoubleFunction<String> format) {
        return days.entrySet().stream()
                .map(day -> Stream.concat(
                                Stream.of(Numbers.text(day.getKey())),
                                headings.stream()
                                        .skip(1)
                                        .map(heading -> Optional.ofNullable(
                                                        day.getValue().get(heading))
                                                .map(format::apply)
                                                .orElse("")))
                        .toList())
                .toList();
    }

    private Decisions recordDecision(CaseCounts request, Decisions reply) {
        int policy = request.getPolicyIndex();
        double day = Simulation.snap(request.getFirstDecisions(0) * request.getEveryDays());
        for (int i = 0; i < request.getSignalCount(); i++) {
            put(day, signalHeading(policy, i), request.getSignals(i));
        }
        for (int i = 0; i < reply.getLeversCount(); i++) {
            put(
                    day,
                    leverHeading(policy, variant.policies().get(policy).levers().get(i)),
                    reply.getLevers(i));
        }
        return reply;
    }

    /** A signal's name may be any expression. Commas and quotes are removed from it, so that CSV need not quote the heading. */
    private String signalHeading(int policy, int signal) {
        return (policy + 1) + ".sees "
                + variant.policies()
                        .get(policy)
                        .signals()
                        .get(signal)
                        .name()
                        .replaceAll("[\\s,\"]+", " ")
                        .strip();
    }

    private static String leverHeading(int policy, Variant.Lever lever) {
        return (policy + 1) + ".sets " + lever.name();
    }

    private void put(double day, String heading, double value) {
        days.computeIfAbsent(day, key -> new HashMap<>()).put(heading, value);
    }
}
