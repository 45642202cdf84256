package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HexFormat;

/** Turns a file's bytes into text, in whichever Unicode encoding an editor saved it. */
public final class TextDecoder {
    private TextDecoder() {}

    public static String decode(byte[] bytes) {
        Charset charset = detect(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length + 1);
        CoderResult result = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true);
        String decoded = text.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
        if (result.isError()) {
            int line = 1 + (int) decoded.chars().filter(c -> c == '\n').count();
            throw new InvalidScenarioException(line, "this is not " + charset.name() + " text; save the file as UTF-8");
        }
        return normalised(decoded);
    }

    /**
     * Decodes a data file. One that is not Unicode is read as Windows-1252: accents may come out wrong, but different
     * names stay different.
     */
    public static String decodeData(byte[] bytes) {
        String text;
        try {
            text = decode(bytes);
        } catch (InvalidScenarioException e) {
            char[] chars = new String(bytes, Charset.forName("windows-1252")).toCharArray();
            // The five bytes that Windows-1252 leaves undefined keep their Latin-1 meaning.
            for (int i = 0; i < chars.length; i++) {
                chars[i] = chars[i] == '\ufffd' ? (char) (bytes[i] & 0xff) : chars[i];
            }
            text = normalised(new String(chars).replace("\r\n", "\n").replace('\r', '\n'));
        }
        if (text.indexOf('\0') >= 0) {
            throw new InvalidScenarioException(0, "this is not text; save it as CSV");
        }
        // Old DOS programs end a file with Ctrl-Z.
        return text.replace("\u001a", "");
    }

    /**
     * The start of a file as ASCII, to recognise its format. Any byte-order mark and leading spaces are dropped, and so
     * are the zero bytes of UTF-16.
     */
    public static String opening(byte[] bytes) {
        return new String(bytes, 0, Math.min(400, bytes.length), StandardCharsets.ISO_8859_1)
                .replace("\0", "")
                .replaceFirst("^[\\s\\x80-\\xff]+", "");
    }

    /** One accented letter has two spellings in Unicode, and a name must match in either. */
    public static String normalised(String text) {
        return Normalizer.normalize(text.replace("\ufeff", "").replace('\u00a0', ' '), Normalizer.Form.NFC);
    }

    /** A file starts with a byte-order mark or an ASCII character, and either gives the encoding away. */
    private static Charset detect(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.matches("0000feff|000000..")) {
            return Charset.forName("UTF-32BE");
        }
        if (start.matches("fffe0000|..000000")) {
            return Charset.forName("UTF-32LE");
        }
        if (start.matches("(feff|00).*")) {
            return StandardCharsets.UTF_16BE;
        }
        return start.matches("(fffe|..00).*") ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
    }
}
