package io.epiloop.scenario;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes small files for tests. */
public final class SavedFiles {
    private static final String MAIN = " xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private static final String RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private SavedFiles() {}

    /** A '~' ends a line. */
    public static byte[] text(String lines) {
        return lines.replace('~', '\n').getBytes(StandardCharsets.UTF_8);
    }

    /** The XML of a sheet's rows. A cell is a number, a text, or its own XML after {@code <c r="A1"}, such as {@code t="e"><v>#N/A</v>}. */
    public static String rows(String lines) {
        List<String> rows = List.of(lines.split("~"));
        return IntStream.range(0, rows.size())
                .mapToObj(row -> {
                    String[] cells = rows.get(row).split(",", -1);
                    return IntStream.range(0, cells.length)
                            .mapToObj(i -> "<c r=\"" + (char) ('A' + i) + (row + 1) + "\" " + cell(cells[i]) + "</c>")
                            .collect(Collectors.joining("", "<row r=\"" + (row + 1) + "\">", "</row>"));
                })
                .collect(Collectors.joining("", "<worksheet" + MAIN + "><sheetData>", "</sheetData></worksheet>"));
    }

    private static String cell(String text) {
        if (text.contains(">")) {
            return text;
        }
        return text.matches("[\\d.]+") ? "><v>" + text + "</v>" : "t=\"inlineStr\"><is><t>" + text + "</t></is>";
    }

    /** Names and the XML of their sheets, in turn. Style 1 is a built-in date, 2 a date of its own, and 3 shows "days" after a number. */
    public static byte[] workbook(String... sheets) {
        return workbookWith("", sheets);
    }

    /** The same, with more XML after the list of sheets. */
    public static byte[] workbookWith(String settings, String... sheets) {
        Map<String, String> parts = new LinkedHashMap<>();
        StringBuilder names = new StringBuilder();
        StringBuilder links = new StringBuilder();
        for (int i = 1; 2 * i <= sheets.length; i++) {
            names.append("<sheet name=\"%s\" sheetId=\"%d\" r:id=\"rId%d\"/>".formatted(sheets[2 * i - 2], i, i));
            links.append("<Relationship Id=\"rId%d\" Type=\"%s/worksheet\" Target=\"worksheets/sheet%d.xml\"/>"
                    .formatted(i, RELATIONS, i));
            parts.put("xl/worksheets/sheet" + i + ".xml", sheets[2 * i - 1]);
        }
        String type = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
        parts.put(
                "[Content_Types].xml",
                "<Types><Override PartName=\"/xl/workbook.xml\" ContentType=\"" + type + "sheet.main+xml\"/>"
                        + "<Override PartName=\"/xl/styles.xml\" ContentType=\"" + type + "styles+xml\"/></Types>");
        parts.put(
                "xl/workbook.xml",
                "<workbook" + MAIN + " xmlns:r=\"" + RELATIONS + "\"><sheets>" + names + "</sheets>" + settings
                        + "</workbook>");
        parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
        parts.put(
                "xl/styles.xml",
                "<styleSheet" + MAIN + "><numFmts><numFmt numFmtId=\"164\" formatCode=\"dd/mm/yy\"/>"
                        + "<numFmt numFmtId=\"165\" formatCode=\"0&quot; days&quot;\"/></numFmts><cellXfs><xf numFmtId=\"0\"/>"
                        + "<xf numFmtId=\"14\"/><xf numFmtId=\"164\"/><xf numFmtId=\"165\"/></cellXfs></styleSheet>");
        return zip(parts, 0);
    }

    /** With one more part of so many MiB of zeros. */
    public static byte[] zip(Map<String, String> parts, int paddingMib) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
            zip.putNextEntry(new ZipEntry("padding"));
            zeros(zip, paddingMib);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void zeros(OutputStream out, int mib) throws IOException {
        byte[] zeros = new byte[1 << 20];
        for (int i = 0; i < mib; i++) {
            out.write(zeros);
        }
    }
}
