package io.epiloop.engine.internal.loop;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Variant;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The policies of a variant that have one type, decide on the same days, and have equally many signals and levers, as
 * those of a policy by region do. Each is a member, counted from 0. What is read for every decision is in flat arrays.
 */
final class PolicyGroup {
    private record Kind(String type, double everyDays, int signals, int levers) {}

    final String type;
    final double everyDays;
    final int lastDecision;
    final boolean isExternal;

    // For each member.
    final int signalCount;
    final int leverCount;

    // By member, then lever.
    final int[] leverSlots;
    final int[] switchesSlots;

    /** By member, the number of its first decision: 0, unless it took over during the run. */
    final int[] startDecisions;

    /** The largest bound on a member's memory. */
    final int mostMemory;

    // The distinct settings with their sizes, and the position among them of each member's.
    final String[] settings;
    final int[] settingsBytes;
    final int[] settingsOf;

    private final List<PolicySpec> members;
    private final int[] indices;

    private PolicyGroup(Variant variant, Kind kind, List<Integer> indices) {
        this.indices = indices.stream().mapToInt(Integer::intValue).toArray();
        members = indices.stream().map(variant.policies()::get).toList();
        type = kind.type();
        everyDays = kind.everyDays();
        lastDecision = variant.simulation().multiplesOf(everyDays).length - 1;
        isExternal = members.get(0).external() != null;
        signalCount = kind.signals();
        leverCount = kind.levers();
        List<Variant.Lever> levers =
                members.stream().flatMap(policy -> policy.levers().stream()).toList();
        leverSlots = levers.stream().mapToInt(Variant.Lever::slot).toArray();
        switchesSlots = levers.stream().mapToInt(Variant.Lever::switchesSlot).toArray();
        startDecisions = new int[members.size()];
        mostMemory = members.stream().mapToInt(PolicySpec::mostMemory).max().orElseThrow();
        Map<String, Integer> positions = new LinkedHashMap<>();
        settingsOf = new int[members.size()];
        for (int member = 0; member < settingsOf.length; member++) {
            settingsOf[member] = positions.computeIfAbsent(members.get(member).settings(), text -> positions.size());
        }
        settings = positions.keySet().toArray(String[]::new);
        settingsBytes = positions.keySet().stream()
                .mapToInt(text -> text.getBytes(StandardCharsets.UTF_8).length)
                .toArray();
    }

    static List<PolicyGroup> of(Variant variant) {
        Map<Kind, List<Integer>> byKind = new LinkedHashMap<>();
        for (int i = 0; i < variant.policies().size(); i++) {
            PolicySpec policy = variant.policies().get(i);
            Kind kind = new Kind(
                    policy.type(),
                    policy.everyDays(),
                    policy.signals().size(),
                    policy.levers().size());
            byKind.computeIfAbsent(kind, key -> new ArrayList<>()).add(i);
        }
        return byKind.entrySet().stream()
                .map(entry -> new PolicyGroup(variant, entry.getKey(), entry.getValue()))
                .toList();
    }

    int size() {
        return indices.length;
    }

    PolicySpec policy(int member) {
        return members.get(member);
    }

    /** The member's position among the variant's policies. */
    int index(int member) {
        return indices[member];
    }

    /** By member, then signal. */
    List<Expr> signals() {
        return members.stream()
                .flatMap(policy -> policy.signals().stream())
                .map(Variant.Series::value)
                .toList();
    }
}
