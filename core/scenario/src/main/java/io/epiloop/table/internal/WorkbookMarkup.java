package io.epiloop.table.internal;

import io.epiloop.table.internal.DataTable.Row;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.CellAddress;

/** Reads what the xlsx library passes over: whether formulas were calculated, and which cells are merged. */
final class WorkbookMarkup {
    private static final Pattern DOWN_ONE_COLUMN = Pattern.compile("(([A-Z]{1,3})\\d{1,7}):\\2(\\d{1,7})");

    private final byte[] file;

    WorkbookMarkup(byte[] file) {
        this.file = file;
    }

    /** Whether the workbook asks to be calculated when it is opened. Programs that ask so save 0 for each formula. */
    boolean awaitsCalculation() throws IOException {
        List<String> flags = new ArrayList<>();
        visit("workbook\\d*\\.xml", "calcPr", element -> flags.add(element.getAttributeValue(null, "fullCalcOnLoad")));
        return flags.contains("1") || flags.contains("true");
    }

    /**
     * Repeats a label that is merged down several rows of data in each of them. A number beyond the first column is not
     * repeated, because it may be a count that would then be added twice.
     */
    List<Row> withMergedLabels(String sheetId, List<Row> rows) throws IOException {
        Map<CellAddress, Integer> lastLines = merges(sheetId);
        if (lastLines.isEmpty()) {
            return rows;
        }
        int width = rows.isEmpty() ? 0 : rows.get(0).cells().size();
        String[] labels = new String[width];
        int[] until = new int[width];
        List<Row> filled = new ArrayList<>();
        for (Row row : rows) {
            List<String> cells = new ArrayList<>(row.cells());
            boolean isData = cells.stream().anyMatch(LocaleNumberParser::looksLikeNumber);
            for (int i = 0; i < width; i++) {
                String cell = cells.get(i);
                if (cell.isEmpty() && row.line() <= until[i]) {
                    cells.set(i, labels[i]);
                } else if (isData && (i == 0 || !LocaleNumberParser.looksLikeNumber(cell))) {
                    labels[i] = cell;
                    until[i] = lastLines.getOrDefault(new CellAddress(row.line() - 1, i), 0);
                }
            }
            filled.add(new Row(row.line(), cells));
        }
        return filled;
    }

    /** For the top cell of each range that is merged down one column, its last line. */
    private Map<CellAddress, Integer> merges(String sheetId) throws IOException {
        List<String> parts = new ArrayList<>();
        visit("_rels/workbook\\d*\\.xml\\.rels", "Relationship", element -> {
            if (sheetId.equals(element.getAttributeValue(null, "Id"))) {
                parts.add(element.getAttributeValue(null, "Target").replaceFirst("^/?xl/", ""));
            }
        });
        Map<CellAddress, Integer> lastLines = new HashMap<>();
        for (String part : parts) {
            visit(Pattern.quote(part), "mergeCell", element -> {
                Matcher range = DOWN_ONE_COLUMN.matcher(element.getAttributeValue(null, "ref"));
                if (range.matches()) {
                    lastLines.put(new CellAddress(range.group(1)), Integer.valueOf(range.group(3)));
                }
            });
        }
        return lastLines;
    }

    /** Visits the elements of one name, in the parts under xl/ that match a pattern. */
    private void visit(String part, String name, Consumer<XMLStreamReader> visitor) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try (ZipFile zip = ZipFile.builder().setByteArray(file).get()) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                if (entry.getName().matches("/?xl/" + part)) {
                    try (InputStream in = zip.getInputStream(entry)) {
                        XMLStreamReader xml = factory.createXMLStreamReader(in);
                        while (xml.hasNext()) {
                            if (xml.next() == XMLStreamConstants.START_ELEMENT
                                    && xml.getLocalName().equals(name)) {
                                visitor.accept(xml);
                            }
                        }
                    }
                }
            }
        } catch (XMLStreamException e) {
            throw new IOException(e);
        }
    }
}
