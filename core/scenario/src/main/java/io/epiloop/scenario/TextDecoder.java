package io.epiloop.scenario;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HexFormat;

/** Turns a file's bytes into text, in whichever Unicode encoding an editor saved it. */
final class TextDecoder {
    private TextDecoder() {}

    static String decode(byte[] bytes) {
        Charset charset = detect(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length + 1);
        CoderResult result = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true);
        String decoded = text.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
        if (result.isError()) {
            int line = 1 + (int) decoded.chars().filter(c -> c == '\n').count();
            throw new InvalidScenarioException(line, "this is not " + charset.name() + " text; save the file as UTF-8");
        }
        // One accented letter has two spellings in Unicode, and a name must match in either.
        return Normalizer.normalize(decoded.replace("\ufeff", "").replace('\u00a0', ' '), Normalizer.Form.NFC);
    }

    /** For data whose text is only names: what is not Unicode is read as Latin-1, which keeps different names apart. */
    static String decodeLeniently(byte[] bytes) {
        try {
            return decode(bytes);
        } catch (InvalidScenarioException e) {
            return new String(bytes, StandardCharsets.ISO_8859_1);
        }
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
