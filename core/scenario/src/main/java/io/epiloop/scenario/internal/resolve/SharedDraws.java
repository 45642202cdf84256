package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.reader.Randomness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the variants whose replicates meet the same values of the uncertain parameters. Only those are options in one decision: a
 * variant that fixes such a parameter, or draws it otherwise, describes another world.
 */
public final class SharedDraws {
    /** With fewer, a worst tenth would be a single replicate. */
    public static final int FEWEST_REPLICATES = 20;

    private static final int MOST_LEADERS = 8;

    private SharedDraws() {}

    /** The positions of the largest such group. Empty if no two variants share their draws. */
    public static List<Integer> largestGroup(List<Variant> variants) {
        List<Integer> largest = List.of();
        int leaders = 0;
        for (int v = 0; v < variants.size() && leaders < MOST_LEADERS; v++) {
            if (!variants.get(v).draws().isEmpty() && !largest.contains(v)) {
                List<Integer> group = groupOf(variants.get(v), variants);
                largest = group.size() > Math.max(1, largest.size()) ? group : largest;
                leaders++;
            }
        }
        return largest;
    }

    /** A variant may draw a parameter of its own, such as a vaccine's efficacy, if no other member gives that name a value. */
    private static List<Integer> groupOf(Variant leader, List<Variant> variants) {
        Map<String, Draw.Law> laws = new HashMap<>();
        leader.draws().forEach(draw -> laws.put(draw.name(), draw.law()));
        List<Integer> group = new ArrayList<>();
        for (int v = 0; v < variants.size(); v++) {
            Variant variant = variants.get(v);
            Map<String, Draw.Law> own = new HashMap<>();
            variant.draws().forEach(draw -> own.put(draw.name(), draw.law()));
            boolean belongs = !own.isEmpty()
                    && variant.simulation().seed() == leader.simulation().seed()
                    && laws.entrySet().stream()
                            .allMatch(law -> own.containsKey(law.getKey())
                                    ? isSame(law.getValue(), own.get(law.getKey()))
                                    : !defines(variant, law.getKey()))
                    && own.keySet().stream()
                            .filter(name -> !laws.containsKey(name))
                            .noneMatch(name -> defines(leader, name)
                                    || group.stream().anyMatch(member -> defines(variants.get(member), name)));
            if (belongs) {
                laws.putAll(own);
                group.add(v);
            }
        }
        return group;
    }

    /** Whether two replicates with the same parameters can differ. An external controller may draw numbers of its own. */
    public static boolean leavesChance(Variant variant) {
        return Randomness.isRandomGivenParameters(variant)
                || variant.policies().stream().anyMatch(policy -> policy.external() != null);
    }

    private static boolean defines(Variant variant, String parameter) {
        return StrataExpander.isParameter(Field.root(variant.origin().document(), new ArrayList<>()), parameter);
    }

    private static boolean isSame(Draw.Law one, Draw.Law other) {
        return (one instanceof Draw.Rows rows && other instanceof Draw.Rows others)
                ? rows.file().equals(others.file()) && Arrays.equals(rows.values(), others.values())
                : one.equals(other);
    }
}
