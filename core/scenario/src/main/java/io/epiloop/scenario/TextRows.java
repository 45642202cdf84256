package io.epiloop.scenario;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** The lines of a data file as cells, whatever its compression, encoding and separator. Comments and empty lines are left out. */
final class TextRows {
    record Row(int line, List<String> cells) {}

    private static final Pattern SPACES = Pattern.compile("[ \\t]+");

    private final String text;
    private final char separator;

    TextRows(byte[] file) throws IOException {
        text = TextDecoder.decodeLeniently(unzipped(file));
        String first = text.lines()
                .filter(TextRows::hasData)
                .findFirst()
                .orElse("")
                .strip()
                .replaceAll("\"[^\"]*\"", "x")
                .replaceAll("\\{.*}", "");
        // With spaces between the cells, a comma can only be a decimal one.
        separator = first.matches("[^\\s,;|]+( +[^\\s,;|]+)+ +\\d+,\\d+")
                ? ' '
                : (char) "\t;|,"
                        .chars()
                        .filter(c -> first.indexOf(c) >= 0)
                        .findFirst()
                        .orElse(' ');
    }

    static byte[] unzipped(byte[] file) throws IOException {
        String start = HexFormat.of().formatHex(file, 0, Math.min(4, file.length));
        if (start.equals("504b0304") || start.equals("d0cf11e0")) {
            throw new IOException("this is a zip archive or a workbook; unpack it, or save it as CSV");
        }
        if (!start.startsWith("1f8b")) {
            return file;
        }
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(file))) {
            byte[] bytes = in.readNBytes((Limit.UNPACKED_MIB.most() << 20) + 1);
            if (bytes.length > (Limit.UNPACKED_MIB.most() << 20)) {
                throw new IOException(Limit.UNPACKED_MIB.refusal());
            }
            return bytes;
        } catch (EOFException e) {
            throw new IOException("the gzip data is cut short", e);
        }
    }

    private static boolean hasData(String line) {
        String stripped = line.strip();
        return !stripped.startsWith("#")
                && !stripped.startsWith("%")
                && !stripped.startsWith("//")
                && !stripped.startsWith("sep=")
                && stripped.chars().anyMatch(c -> ",;|\t \"".indexOf(c) < 0);
    }

    /** Spreadsheets use semicolons where the comma is the decimal mark. */
    boolean hasDecimalCommas() {
        return separator == ';';
    }

    Stream<Row> rows() {
        AtomicInteger number = new AtomicInteger();
        return text.lines().<Row>mapMulti((line, out) -> {
            number.incrementAndGet();
            if (hasData(line)) {
                out.accept(new Row(number.get(), cells(line, number.get())));
            }
        });
    }

    /** NaN if the cell is no number. */
    static double number(String cell) {
        String plain = cell.replace(',', '.');
        boolean numeric =
                !plain.isEmpty() && plain.chars().allMatch(c -> (c >= '0' && c <= '9') || ".eE+-".indexOf(c) >= 0);
        try {
            return numeric ? Double.parseDouble(plain) : Double.NaN;
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    private List<String> cells(String whole, int number) {
        String line = whole.indexOf('"') < 0 && whole.contains("#") ? whole.replaceFirst("\\s#.*", "") : whole;
        // NetworkX writes an edge's attributes as a Python dictionary.
        line = line.endsWith("}") ? line.replaceFirst("\\{(?:'weight': ([^,}]+))?}$", "$1") : line;
        List<String> cells = new ArrayList<>(
                line.indexOf('"') >= 0
                        ? quoted(line, number)
                        : Arrays.asList(
                                separator == ' '
                                        ? SPACES.split(line.strip())
                                        : line.split(separator == '|' ? "\\|" : String.valueOf(separator))));
        cells.replaceAll(String::strip);
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    private List<String> quoted(String line, int number) {
        try (CSVParser parser = CSVParser.parse(
                line.strip(),
                CSVFormat.RFC4180
                        .builder()
                        .setDelimiter(separator)
                        .setIgnoreSurroundingSpaces(true)
                        .get())) {
            return parser.getRecords().get(0).stream()
                    .filter(cell -> separator != ' ' || !cell.isEmpty())
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new InvalidScenarioException(number, "a quote is not closed, or text follows it");
        }
    }
}
