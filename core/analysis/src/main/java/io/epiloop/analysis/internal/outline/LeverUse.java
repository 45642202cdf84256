package io.epiloop.analysis.internal.outline;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells which levers an expression reads, itself or through helpers and observables. */
final class LeverUse {
    private static final Pattern NAME = Pattern.compile("(?<![.\\p{L}\\p{N}_])[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*");

    private final List<String> levers;
    private final Map<String, List<Node>> definitions = new HashMap<>();

    LeverUse(Field model, Field root) {
        levers = model.entry("levers").entries().stream()
                .map(lever -> Written.quantity(lever.name()))
                .distinct()
                .toList();
        Stream.of(model.entry("helpers"), root.entry("observables"))
                .flatMap(section -> section.entries().stream())
                .forEach(entry -> definitions
                        .computeIfAbsent(Written.quantity(entry.name()), name -> new ArrayList<>())
                        .add(entry.node()));
    }

    boolean has(String lever) {
        return levers.contains(lever);
    }

    List<String> in(Field expression) {
        Set<String> read = new HashSet<>();
        Deque<Node> open = new ArrayDeque<>(List.of(expression.node()));
        while (!open.isEmpty()) {
            if (open.pop() instanceof Node.Scalar scalar) {
                Matcher names = NAME.matcher(scalar.text());
                while (names.find()) {
                    if (read.add(names.group())) {
                        open.addAll(definitions.getOrDefault(names.group(), List.of()));
                    }
                }
            }
        }
        return levers.stream().filter(read::contains).toList();
    }
}
