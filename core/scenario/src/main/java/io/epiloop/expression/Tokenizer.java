package io.epiloop.expression;

import io.epiloop.expression.Syntax.Malformed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts an expression into dates, numbers, names and symbols. */
final class Tokenizer {
    static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d(?![\\d.])");
    static final Pattern NUMBER = Pattern.compile("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?");
    static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*+(?:\\.[\\p{L}\\p{N}_]++){0,8}+");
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
}
