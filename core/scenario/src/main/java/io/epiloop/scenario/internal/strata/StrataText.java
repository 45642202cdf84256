package io.epiloop.scenario.internal.strata;

import io.epiloop.expression.Syntax;
import io.epiloop.scenario.InvalidScenarioException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Puts labels in place of the indices in a text or a syntax tree. Under the dense algorithm it also writes out each
 * {@code total(index, expression)} of a text. A text is cut into pieces once, however many strata it serves, so an
 * instance belongs to one thread.
 */
public final class StrataText {
    private static final Pattern PART = Pattern.compile(
            "(?<![\\p{L}\\p{N}_.])(?:total\\s*\\(\\s*([\\p{L}\\p{N}_]+)\\s*,|[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*(?:\\.[\\p{L}\\p{N}_]+)+)");
    private static final int LONGEST = 200_000;

    /** Plain text, or an index, or a total over that index if there is a term. */
    private record Piece(
            String text, boolean isIndex, @Nullable List<Piece> term) {}

    private final Strata strata;
    private final boolean keepsTotals;
    private final Map<String, List<Piece>> cut = new HashMap<>();

    public StrataText(Strata strata) {
        this(strata, false);
    }

    public StrataText(Strata strata, boolean keepsTotals) {
        this.strata = strata;
        this.keepsTotals = keepsTotals;
    }

    /** An index that is neither chosen nor summed over stays, and is added to {@code unbound}. */
    public String fill(String text, Map<String, String> choice, Set<String> unbound) {
        if (text.indexOf('.') < 0 && text.indexOf('(') < 0) {
            return text;
        }
        List<Piece> pieces = cut.computeIfAbsent(text, this::pieces);
        if (pieces.size() == 1) {
            return text;
        }
        StringBuilder result = new StringBuilder();
        write(pieces, choice, unbound, result);
        return result.toString();
    }

    public String fill(String text, Map<String, String> choice) {
        return fill(text, choice, new HashSet<>());
    }

    /** A total stays, and keeps its own index. */
    public Syntax fill(Syntax syntax, Map<String, String> choice) {
        if (syntax instanceof Syntax.Name name) {
            return new Syntax.Name(fillName(name.name(), choice));
        }
        if (syntax instanceof Syntax.Operation operation) {
            return new Syntax.Operation(operation.op(), fill(operation.arguments(), choice));
        }
        if (syntax instanceof Syntax.Application call) {
            String index = strata.summedBy(call);
            return new Syntax.Application(
                    call.function(),
                    fill(call.arguments(), index == null ? choice : Strata.with(choice, index, index)));
        }
        return syntax;
    }

    /** Whether the index stands in a name, outside any total over it. */
    public boolean uses(Syntax syntax, String index) {
        List<Syntax> arguments = List.of();
        if (syntax instanceof Syntax.Name name) {
            return indexAt(name.name(), index, 0) >= 0;
        } else if (syntax instanceof Syntax.Operation operation) {
            arguments = operation.arguments();
        } else if (syntax instanceof Syntax.Application call && !index.equals(strata.summedBy(call))) {
            arguments = call.arguments();
        }
        for (Syntax argument : arguments) {
            if (uses(argument, index)) {
                return true;
            }
        }
        return false;
    }

    /** Most names in a syntax tree have some labels already and so come only once; they are not worth cutting into pieces. */
    private String fillName(String name, Map<String, String> choice) {
        String filled = name;
        for (Map.Entry<String, String> each : choice.entrySet()) {
            String index = each.getKey();
            for (int at = indexAt(filled, index, 0); at >= 0; at = indexAt(filled, index, at + 1)) {
                filled = filled.substring(0, at) + each.getValue() + filled.substring(at + index.length());
            }
        }
        return filled;
    }

    /** Where the index next stands as a part of a name, or −1. */
    private int indexAt(String name, String index, int from) {
        for (int at = name.indexOf(index, Math.max(1, from)); at >= 0; at = name.indexOf(index, at + 1)) {
            int end = at + index.length();
            if (name.charAt(at - 1) == '.'
                    && (end == name.length()
                            || name.charAt(end) == '.'
                            || (name.substring(end).equals(Strata.TRUE_SERIES) && isTrueSeries(name.substring(at))))) {
                return at;
            }
        }
        return -1;
    }

    private List<Syntax> fill(List<Syntax> arguments, Map<String, String> choice) {
        List<Syntax> filled = new ArrayList<>(arguments.size());
        for (Syntax argument : arguments) {
            filled.add(fill(argument, choice));
        }
        return filled;
    }

    private void write(List<Piece> pieces, Map<String, String> choice, Set<String> unbound, StringBuilder result) {
        for (Piece piece : pieces) {
            String text = piece.text();
            List<Piece> term = piece.term();
            if (term != null && keepsTotals) {
                result.append("total(").append(text).append(',');
                write(term, Strata.with(choice, text, text), unbound, result);
                result.append(')');
            } else if (term != null) {
                writeOut(text, term, choice, unbound, result);
            } else if (piece.isIndex()) {
                if (!choice.containsKey(text)) {
                    unbound.add(text);
                }
                result.append(choice.getOrDefault(text, text));
            } else {
                result.append(text);
            }
        }
    }

    private void writeOut(
            String index, List<Piece> term, Map<String, String> choice, Set<String> unbound, StringBuilder result) {
        int start = result.length();
        String before = "((";
        for (String label : strata.labels(index)) {
            write(term, Strata.with(choice, index, label), unbound, result.append(before));
            before = ") + (";
            if (result.length() + 2 - start > LONGEST) {
                throw new InvalidScenarioException(
                        0, "a total() is too long when written out; write simulation.algorithm: sparse");
            }
        }
        result.append("))");
    }

    /** They start and end with plain text, so a text without indices is one piece. */
    private List<Piece> pieces(String text) {
        List<Piece> pieces = new ArrayList<>();
        Matcher part = PART.matcher(text);
        int plainFrom = 0;
        for (int from = 0; part.find(from); ) {
            from = part.end();
            String index = part.group(1);
            int close = index == null ? -1 : closing(text, from);
            if (index == null) {
                String[] parts = part.group().split("\\.", -1);
                for (int i = 1, at = part.start() + parts[0].length() + 1;
                        i < parts.length;
                        at += parts[i++].length() + 1) {
                    int suffix = i == parts.length - 1 && isTrueSeries(parts[i]) ? Strata.TRUE_SERIES.length() : 0;
                    String bare = parts[i].substring(0, parts[i].length() - suffix);
                    if (strata.isIndex(bare)) {
                        pieces.add(new Piece(text.substring(plainFrom, at), false, null));
                        pieces.add(new Piece(bare, true, null));
                        plainFrom = at + bare.length();
                    }
                }
            } else if (close >= 0 && strata.isIndex(index)) {
                pieces.add(new Piece(text.substring(plainFrom, part.start()), false, null));
                pieces.add(new Piece(index, true, pieces(text.substring(from, close))));
                from = close + 1;
                plainFrom = from;
            }
        }
        pieces.add(new Piece(text.substring(plainFrom), false, null));
        return pieces;
    }

    /** Whether the part is an index with the ending of a signal's true series, as in {@code cases.region_true}. */
    private boolean isTrueSeries(String part) {
        if (!part.endsWith(Strata.TRUE_SERIES) || strata.isIndex(part)) {
            return false;
        }
        String index = part.substring(0, part.length() - Strata.TRUE_SERIES.length());
        return strata.isIndex(index) && strata.place(index, part) < 0;
    }

    private static int closing(String text, int from) {
        for (int at = from, depth = 1; at < text.length(); at++) {
            depth += text.charAt(at) == '(' ? 1 : text.charAt(at) == ')' ? -1 : 0;
            if (depth == 0) {
                return at;
            }
        }
        return -1;
    }
}
