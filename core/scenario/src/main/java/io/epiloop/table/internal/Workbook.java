package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.table.internal.DataTable.Row;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * One sheet of an xlsx workbook, as the rows of text that a CSV file would hold. Numbers keep all their digits however they are
 * shown, dates become ISO dates, and a formula gives the value that was saved with it.
 */
public record Workbook(String sheet, List<Row> rows, List<String> notes) {
    private static final int ROWS_SAMPLED = 30;
    private static final int BYTES_PER_CELL = 16;
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|[\\\\_*].");

    /**
     * Reads the sheet with this name, or at this position from 1. If it is null, exactly one visible sheet must hold a
     * table.
     */
    public static Workbook read(byte[] file, @Nullable String sheet, String option) {
        try {
            checkArchive(file);
            try (ReadableWorkbook book =
                    new ReadableWorkbook(new ByteArrayInputStream(file), new ReadingOptions(true, true))) {
                List<Sheet> sheets = book.getSheets().toList();
                Sheet chosen = sheet == null ? onlyTable(sheets, option) : named(sheets, sheet, option);
                List<String> notes = new ArrayList<>();
                if (sheet == null && sheets.size() > 1) {
                    notes.add("reading the sheet '" + chosen.getName() + "', and no other of "
                            + DataTable.listed(names(sheets)));
                }
                WorkbookMarkup markup = new WorkbookMarkup(file);
                List<Row> rows = rows(chosen, Integer.MAX_VALUE, markup.awaitsCalculation(), notes);
                return new Workbook(chosen.getName(), markup.withMergedLabels(chosen.getId(), rows), notes);
            }
        } catch (InvalidScenarioException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The library reports a damaged part with whichever unchecked exception it runs into.
            throw new InvalidScenarioException(0, "this workbook is damaged; save it again, as .xlsx or CSV");
        }
    }

    /**
     * Checks the unpacked size by unpacking everything once, because the sizes that an archive declares may be false.
     */
    private static void checkArchive(byte[] file) throws IOException {
        try (ZipFile zip = ZipFile.builder().setByteArray(file).get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            if (entries.stream().noneMatch(entry -> entry.getName().matches("/?xl/workbook\\d*\\.xml"))) {
                throw new InvalidScenarioException(
                        0, "this is a zip archive, and no .xlsx workbook; unpack it, or save it as .xlsx or CSV");
            }
            long size = 0;
            byte[] buffer = new byte[1 << 16];
            for (ZipArchiveEntry entry : entries) {
                AddressCheck addresses = new AddressCheck();
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                        size += read;
                        Limit.UNPACKED_MIB.enforce(0, size / (double) (1 << 20));
                        if (entry.getName().endsWith(".xml")) {
                            addresses.scan(buffer, read);
                        }
                    }
                }
            }
        }
    }

    /** A column has three letters at most. The library would fill a row up to a cell such as r="ZZZZZZ1", and run out of memory. */
    private static final class AddressCheck {
        private static final int OPENING = ' ' << 24 | 'r' << 16 | '=' << 8 | '"';

        private int lastFourBytes;
        private int letters = -1;

        void scan(byte[] bytes, int length) throws IOException {
            for (int i = 0; i < length; i++) {
                boolean goesOn = letters >= 0 && bytes[i] >= 'A' && bytes[i] <= 'Z';
                lastFourBytes = lastFourBytes << 8 | (bytes[i] & 0xff);
                letters = goesOn ? letters + 1 : lastFourBytes == OPENING ? 0 : -1;
                if (letters > 3) {
                    throw new IOException("a cell lies beyond the last column");
                }
            }
        }
    }

    private static Sheet named(List<Sheet> sheets, String name, String option) {
        return sheets.stream()
                .filter(sheet -> TextDecoder.normalised(sheet.getName()).strip().equalsIgnoreCase(name))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> name.equals(Integer.toString(sheet.getIndex() + 1)))
                        .findFirst())
                .orElseThrow(() -> new InvalidScenarioException(
                        0, SpellingHints.unknown("sheet", name, names(sheets)) + " (" + option + ")"));
    }

    private static Sheet onlyTable(List<Sheet> sheets, String option) throws IOException {
        List<Sheet> tables = new ArrayList<>();
        for (Sheet sheet : sheets) {
            boolean isHidden = sheet.getVisibility() == SheetVisibility.HIDDEN
                    || sheet.getVisibility() == SheetVisibility.VERY_HIDDEN;
            if (sheets.size() == 1 || (!isHidden && isTable(rows(sheet, ROWS_SAMPLED, false, new ArrayList<>())))) {
                tables.add(sheet);
            }
        }
        if (tables.size() != 1) {
            throw new InvalidScenarioException(
                    0,
                    "choose a sheet with " + option + ": "
                            + DataTable.listed(names(tables.isEmpty() ? sheets : tables)));
        }
        return tables.get(0);
    }

    /** Whether a sheet holds a table, and is neither empty nor prose. */
    private static boolean isTable(List<Row> rows) {
        return rows.stream().filter(row -> row.filled() > 1).count() > 1
                || rows.stream().flatMap(row -> row.cells().stream()).anyMatch(LocaleNumberParser::looksLikeNumber);
    }

    private static List<String> names(List<Sheet> sheets) {
        return sheets.stream().map(Sheet::getName).toList();
    }

    private static List<Row> rows(Sheet sheet, int most, boolean awaitsCalculation, List<String> notes)
            throws IOException {
        List<Row> rows = new ArrayList<>();
        int width = 0;
        double cellsRead = 0;
        int hidden = 0;
        try (Stream<org.dhatim.fastexcel.reader.Row> stream = sheet.openStream()) {
            for (Iterator<org.dhatim.fastexcel.reader.Row> each = stream.iterator();
                    rows.size() < most && each.hasNext(); ) {
                org.dhatim.fastexcel.reader.Row next = each.next();
                Row row = new Row(
                                next.getRowNum(),
                                next.stream()
                                        .map(cell -> text(cell, awaitsCalculation))
                                        .toList())
                        .trimmed();
                if (row.filled() > 0 && !DelimitedText.isComment(String.join("\t", row.cells()))) {
                    rows.add(row);
                    width = Math.max(width, row.cells().size());
                    hidden += next.isHidden() ? 1 : 0;
                }
                // Empty cells take no room in the file, but they do in memory.
                cellsRead += next.getCellCount();
                Limit.UNPACKED_MIB.enforce(
                        0, Math.max(cellsRead, (double) width * rows.size()) * BYTES_PER_CELL / (1 << 20));
            }
        }
        if (hidden > 0) {
            notes.add(hidden + " hidden row(s) are read like the others");
        }
        int columns = width;
        return rows.stream().map(row -> row.padded(columns)).toList();
    }

    private static String text(@Nullable Cell cell, boolean awaitsCalculation) {
        if (cell == null) {
            return "";
        }
        boolean isPlaceholder = awaitsCalculation && cell.getValue() instanceof BigDecimal saved && saved.signum() == 0;
        if (cell.getFormula() != null && (cell.getValue() == null || isPlaceholder)) {
            return ErrorValues.UNCALCULATED;
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return TextDecoder.normalised(Objects.toString(cell.getValue(), "")).strip();
        }
        if (isDate(cell)) {
            return cell.asDate().toString().replace("T00:00", "");
        }
        String text = Numbers.text(number.doubleValue());
        // The text 1.234 could be read as 1234 with grouped thousands, and 1.2340 cannot.
        return LocaleNumberParser.hasAmbiguousMark(text) ? text + "0" : text;
    }

    /** A date is a number with one of the built-in date formats, or with a day or a year in its own format. */
    private static boolean isDate(Cell cell) {
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String format = id < 164 ? "" : Objects.requireNonNullElse(cell.getDataFormatString(), "");
        return (id >= 14 && id <= 17)
                || id == 22
                || (id >= 27 && id <= 31)
                || (id >= 50 && id <= 58)
                || LITERALS.matcher(format).replaceAll("").matches("(?i)(?!standard).*[dy].*");
    }
}
