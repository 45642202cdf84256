package io.epiloop.expression;

import io.epiloop.expression.Syntax.Malformed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts an expression into dates, numbers, names and symbols. */
final class Tokenizer {
    private static final int MOST_DOTS = 8;

    static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d(?![\\d.])");
    static final Pattern NUMBER = Pattern.compile("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?");
    private static final Pattern NAME =
            Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*+(?:\\.[\\p{L}\\p{N}_]++){0," + MOST_DOTS + "}+");
    private static final Pattern TOKEN =
            Pattern.compile(DATE + "|" + NUMBER + "|" + NAME + "|<=|>=|==|!=|\\*\\*|&&|\\|\\||[-+*/^<>(),]");

    private static final Map<String, String> HINTS = Map.of(
            "**", "write a power as '^'",
            "&&", "write 'and'",
            "||", "write 'or'",
            "!", "write 'not'",
            "=", "compare with '=='",
            "%", "write a share as a fraction, such as 0.8, and a remainder as mod(a, b)",
            "\u2212", "write a minus as '-'",
            "\u2013", "write a minus as '-'",
            "\u00d7", "write a product as '*'");

    private Tokenizer() {}

    static List<String> of(String text) throws Malformed {
        List<String> tokens = new ArrayList<>();
        Matcher matcher = TOKEN.matcher(text);
        int at = 0;
        while (at < text.length()) {
            if (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at))) {
                at++;
                continue;
            }
            int end = plainTokenEnd(text, at);
            if (end > at) {
                tokens.add(text.substring(at, end));
                at = end;
                continue;
            }
            boolean known = matcher.region(at, text.length()).lookingAt();
            String token = known ? matcher.group() : Character.toString(text.codePointAt(at));
            String hint = HINTS.get(token);
            if (!known || hint != null) {
                throw new Malformed("unexpected '" + token + "'" + (hint == null ? "" : "; " + hint));
            }
            tokens.add(token);
            at = matcher.end();
        }
        return tokens;
    }

    /** Whether the text is digits, with at most one point after the first. */
    static boolean isPlainNumber(String text) {
        int points = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if ((c < '0' || c > '9') && (c != '.' || at == 0 || ++points > 1)) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    static boolean isName(String text) {
        return (!text.isEmpty() && plainNameEnd(text, 0) == text.length())
                || NAME.matcher(text).matches();
    }

    /**
     * The end of the commonest tokens, which is found without the pattern because a large model has a million of them. It
     * is the start for any other.
     */
    private static int plainTokenEnd(String text, int start) {
        char first = text.charAt(start);
        return "-+/^(),".indexOf(first) >= 0 || (first == '*' && !text.startsWith("**", start))
                ? start + 1
                : plainNameEnd(text, start);
    }

    /** The end of a name in ASCII, or else the start. */
    private static int plainNameEnd(String text, int start) {
        int dots = 0;
        for (int at = start; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c > 127 || (c == '.' && (at == start || ++dots > MOST_DOTS || text.charAt(at - 1) == '.'))) {
                return start;
            }
            if (c != '.' && c != '_' && !Character.isLetter(c) && !(at > start && Character.isDigit(c))) {
                return at > start && text.charAt(at - 1) == '.' ? start : at;
            }
        }
        return text.endsWith(".") ? start : text.length();
    }
}
