package io.epiloop.analysis;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.Trajectories;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A day-by-day table of one replicate: what its policies saw and set, and its series. Holds are off, so every decision is shown. */
public final class Replay {
    private static final Pattern SEPARATORS = Pattern.compile("[\\s,\"]+");

    private final Variant variant;
    private final List<String> headings = new ArrayList<>(List.of("day"));

    /** The positions of the headings that are shown. */
    private final Map<String, Integer> columns = new HashMap<>();

    /** The cells of one day, and which of them have a value. */
    private record Row(double[] values, BitSet isSet) {}

    private final Map<Double, Row> days = new TreeMap<>();

    /** The headings of what a predictive policy believes and plans, in the order in which its memory starts with them. */
    private record Thoughts(List<String> daily, List<String> planned, int everyDays) {
        static Thoughts of(int position, PolicySpec policy) {
            if (!policy.type().equals(PolicyTypes.PREDICTIVE)) {
                return new Thoughts(List.of(), List.of(), 1);
            }
            ControlProblem problem = ControlProblem.of(policy);
            return new Thoughts(
                    problem.beliefLabels().stream()
                            .map(label -> heading(position, label))
                            .toList(),
                    problem.planLabels().stream()
                            .map(label -> heading(position, label))
                            .toList(),
                    problem.everyDays());
        }
    }

    private final List<Thoughts> thoughts;

    private Replay(Variant variant, Predicate<String> isShown) {
        this.variant = variant;
        this.thoughts = IntStream.range(0, variant.policies().size())
                .mapToObj(p -> Thoughts.of(p, variant.policies().get(p)))
                .toList();
        for (String heading : allHeadings()) {
            if (isShown.test(heading)) {
                columns.putIfAbsent(heading, headings.size());
                headings.add(heading);
            }
        }
    }

    private List<String> allHeadings() {
        List<String> all = new ArrayList<>();
        for (int p = 0; p < variant.policies().size(); p++) {
            int policy = p;
            IntStream.range(0, variant.policies().get(p).signals().size())
                    .forEach(i -> all.add(signalHeading(policy, i)));
            Thoughts own = thoughts.get(p);
            all.addAll(own.daily());
            variant.policies().get(p).levers().forEach(lever -> all.add(leverHeading(policy, lever)));
            all.addAll(own.planned());
        }
        variant.series().forEach(series -> all.add(series.name()));
        return all;
    }

    /** Shows every series and row, whatever the scenario's outputs have chosen. */
    public static Replay of(Variant asRun, int replicate, Function<CaseCounts, Decisions> policies) {
        return of(asRun, replicate, policies, heading -> true);
    }

    /** With the day, and only those other columns whose heading passes. */
    public static Replay of(
            Variant asRun, int replicate, Function<CaseCounts, Decisions> policies, Predicate<String> isShown) {
        Variant variant = asRun.withAllSeries();
        Replay replay = new Replay(variant, isShown);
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
            for (int row = 0; row < reportDays.length; row++) {
                replay.put(reportDays[row], name, rows.value(series, row, 0));
            }
        }
        return replay;
    }

    /** The columns are the day, then each policy's signals, beliefs, levers and plans, then the series. */
    public List<String> headings() {
        return headings;
    }

    /** A cell is empty on a day when its policy does not decide, or that is not reported. */
    public List<List<String>> rows(DoubleFunction<String> format) {
        return days.entrySet().stream()
                .map(day -> Stream.concat(
                                Stream.of(Numbers.text(day.getKey())),
                                headings.stream().skip(1).map(heading -> cell(day.getValue(), heading, format)))
                        .toList())
                .toList();
    }

    private String cell(Row row, String heading, DoubleFunction<String> format) {
        int column = Objects.requireNonNull(columns.get(heading));
        return row.isSet().get(column) ? format.apply(row.values()[column]) : "";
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
        Thoughts own = thoughts.get(policy);
        boolean plans = (request.getFirstDecisions(0) - request.getStartDecision()) % own.everyDays() == 0;
        List<String> remembered = Stream.concat(own.daily().stream(), plans ? own.planned().stream() : Stream.empty())
                .toList();
        for (int i = 0; i < Math.min(remembered.size(), reply.getMemoryCount()); i++) {
            put(day, remembered.get(i), reply.getMemory(i));
        }
        return reply;
    }

    private String signalHeading(int policy, int signal) {
        return heading(
                policy,
                "sees " + variant.policies().get(policy).signals().get(signal).name());
    }

    /** A label may hold any expression. Commas and quotes are removed from it, so that CSV need not quote the heading. */
    private static String heading(int policy, String label) {
        return (policy + 1) + "." + SEPARATORS.matcher(label).replaceAll(" ").strip();
    }

    private static String leverHeading(int policy, Variant.Lever lever) {
        return (policy + 1) + ".sets " + lever.name();
    }

    private void put(double day, String heading, double value) {
        Row row = days.computeIfAbsent(day, key -> new Row(new double[headings.size()], new BitSet()));
        Integer column = columns.get(heading);
        if (column != null) {
            row.values()[column] = value;
            row.isSet().set(column);
        }
    }
}
