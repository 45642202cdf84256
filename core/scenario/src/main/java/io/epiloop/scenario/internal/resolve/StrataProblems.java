package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.Problem;
import io.epiloop.scenario.internal.strata.Strata;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reports a problem that arises in many strata once, for the first of them. */
final class StrataProblems {
    /** A label, an item's position or a number; or else the hint that follows an unknown name. */
    private static final Pattern VARYING = Pattern.compile("\\.[\\p{L}\\p{N}_]+|-?\\d[\\d.e+-]*|; (did you|choose).*");

    /** So few are all listed. */
    private static final int MOST_LISTED = 3;

    private StrataProblems() {}

    static List<Problem> merged(List<Problem> problems, Strata strata) {
        if (strata.isEmpty()) {
            return problems;
        }
        Map<Problem, List<Problem>> alike = new LinkedHashMap<>();
        for (Problem problem : new LinkedHashSet<>(problems)) {
            Problem general =
                    new Problem(problem.line(), general(problem.key(), strata), general(problem.cause(), strata));
            alike.computeIfAbsent(general, key -> new ArrayList<>()).add(problem);
        }
        List<Problem> merged = new ArrayList<>();
        for (List<Problem> group : alike.values()) {
            Problem first = group.get(0);
            if (group.size() > MOST_LISTED) {
                merged.add(new Problem(
                        first.line(),
                        first.key(),
                        first.cause() + " (and likewise in " + (group.size() - 1) + " more strata)"));
            } else {
                merged.addAll(group);
            }
        }
        return merged;
    }

    private static String general(String text, Strata strata) {
        return VARYING.matcher(text).replaceAll(match -> {
            String part = match.group().substring(1);
            return match.group().startsWith(".") && strata.dimensionIn(part) == null ? "." + part : "";
        });
    }
}
