package io.epiloop.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Saves a table in one of the many ways that people and programs do. A cell is a String, a BigDecimal or a LocalDate. */
record WaysOfSaving(Random random) {
    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    <T> List<T> shuffled(List<T> items) {
        List<T> copy = new ArrayList<>(items);
        Collections.shuffle(copy, random);
        return copy;
    }

    /** With or without row numbers, a title and a source. */
    byte[] table(List<Object> header, List<List<Object>> rows) throws IOException {
        boolean isNumbered = random.nextInt(3) == 0;
        List<List<Object>> lines = new ArrayList<>();
        if (random.nextBoolean()) {
            lines.add(List.of("Données of the study"));
            lines.add(List.of());
        }
        lines.add(isNumbered ? prefixed("", header) : header);
        for (int i = 0; i < rows.size(); i++) {
            lines.add(isNumbered ? prefixed(BigDecimal.valueOf(i + 1), rows.get(i)) : rows.get(i));
        }
        if (random.nextBoolean()) {
            lines.add(List.of("Source: our survey"));
        }
        return random.nextInt(4) == 0 ? workbook(lines) : encoded(delimited(lines));
    }

    static List<Object> prefixed(Object first, List<?> rest) {
        List<Object> cells = new ArrayList<>(List.of(first));
        cells.addAll(rest);
        return cells;
    }

    byte[] encoded(String text) throws IOException {
        String charset = oneOf(List.of("UTF-8", "UTF-16", "UTF-16LE", "windows-1252"));
        String mark = charset.equals("UTF-8") && random.nextBoolean() ? "\ufeff" : "";
        byte[] bytes =
                (mark + text.replace("\n", oneOf(List.of("\n", "\r\n", "\r")))).getBytes(Charset.forName(charset));
        if (random.nextInt(4) > 0) {
            return bytes;
        }
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(bytes);
        }
        return zipped.toByteArray();
    }

    private String delimited(List<List<Object>> lines) {
        String separator = oneOf(List.of(",", ";", "\t", "|"));
        String quote = oneOf(List.of("", "\""));
        String margin = random.nextInt(4) == 0 ? separator : "";
        boolean hasZeros = random.nextBoolean();
        DateTimeFormatter dates = DateTimeFormatter.ofPattern(
                oneOf(List.of("yyyy-MM-dd", "dd.MM.yyyy", "M/d/yy", "d MMM yyyy")), Locale.ENGLISH);
        StringBuilder text = new StringBuilder(random.nextBoolean() ? "# saved by a script\n" : "");
        for (List<Object> line : lines) {
            text.append(line.stream()
                    .map(cell -> {
                        if (cell instanceof BigDecimal number) {
                            return (number.toPlainString() + (hasZeros && number.scale() > 0 ? "00" : ""))
                                    .replace('.', separator.equals(";") ? ',' : '.');
                        }
                        return cell instanceof LocalDate date ? dates.format(date) : quote + cell + quote;
                    })
                    .collect(Collectors.joining(separator, margin, margin + "\n")));
        }
        return text.toString();
    }

    private byte[] workbook(List<List<Object>> lines) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "epiloop", "1.0")) {
            if (random.nextBoolean()) {
                book.newWorksheet("About").value(0, 0, "The data are on the next sheet");
            }
            Worksheet sheet = book.newWorksheet("Data");
            int margin = random.nextInt(3);
            for (int row = 0; row < lines.size(); row++) {
                for (int i = 0; i < lines.get(row).size(); i++) {
                    Object cell = lines.get(row).get(i);
                    if (cell instanceof BigDecimal number) {
                        sheet.value(row + margin, i + margin, number);
                    } else if (cell instanceof LocalDate date) {
                        sheet.value(row + margin, i + margin, date);
                        sheet.style(row + margin, i + margin).format("d mmm").set();
                    } else {
                        sheet.value(row + margin, i + margin, cell.toString());
                    }
                }
            }
        }
        return bytes.toByteArray();
    }
}
