package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import java.util.Arrays;
import java.util.regex.Pattern;

/** What a spreadsheet shows where a formula failed, such as #DIV/0!. Most start with '#', as comments do. */
public final class ErrorValues {
    /** Stands for a formula that its workbook holds no value for. */
    static final String UNCALCULATED = "#UNCALCULATED!";

    /** #N/A, in the languages of Excel and LibreOffice. */
    private static final Pattern NOT_AVAILABLE = Pattern.compile(
            "(?iu)#(\\p{L}[/.]\\p{L}\\.?|NA|NV|ND|SAKNAS!?|PUUTTUU!?|YOK|BRAK!?|HIÁNYZIK|NENÍ_K_DISPOZICI|NEDOSTUPNÝ)");

    /** The other error values, which end in '!' or '?' in nearly every language. */
    private static final Pattern FAILED = Pattern.compile("#[¡¿]?\\p{Lu}[\\p{Lu}\\p{M}\\d_/.]*[!?]|#DIV/0|#GETTING_DATA"
            + "|(?i:#(name\\?|(value|ref|num|null|error|div/0)!))|#{3,}|(Err|Fehler|Errore?|Erro|Fout):5\\d\\d");

    private static final Pattern CAPITALS =
            Pattern.compile("#[¡¿]?[\\p{Lu}\\p{Lo}][\\p{Lu}\\p{Lo}\\p{M}\\d_/.!?]*|#[¡¿]?\\p{L}+[!?]");

    private ErrorValues() {}

    public static boolean isError(String cell) {
        return cell.length() < 30
                && (cell.startsWith("#") || cell.contains(":5"))
                && (isNotAvailable(cell) || FAILED.matcher(cell).matches());
    }

    static boolean isNotAvailable(String cell) {
        return cell.startsWith("#") && NOT_AVAILABLE.matcher(cell).matches();
    }

    /** Whether a line that starts with '#' is a row whose first cell is an error value, and so no comment. */
    static boolean startsRow(String line) {
        String[] cells = line.strip().split(" *[\\t;,|] *", -1);
        String[] words = line.strip().split("\\s+", -1);
        boolean isRule = cells[0].matches("#+") && line.chars().noneMatch(Character::isDigit);
        if (isError(cells[0])) {
            return !isRule;
        }
        if (isError(words[0]) && !words[0].matches("#+")) {
            // "#N/A Bob" is an edge, and "#N/A marks a gap" is a comment.
            return words.length == 2 || isValue(words[words.length - 1]);
        }
        // An unlisted error value is recognised by its capitals, and by the numbers that follow it.
        return CAPITALS.matcher(cells[0]).matches()
                && cells.length > 1
                && Arrays.stream(cells).skip(1).allMatch(ErrorValues::isValue);
    }

    static InvalidScenarioException refusal(String cell, int line) {
        return new InvalidScenarioException(line, cause(cell));
    }

    public static String cause(String cell) {
        return cell.equals(UNCALCULATED)
                ? "a formula here has no saved value; open the workbook in a spreadsheet, recalculate it and save it"
                : "'" + cell + "' is a spreadsheet's error value; correct the cell, or remove the row";
    }

    private static boolean isValue(String cell) {
        return LocaleNumberParser.looksLikeNumber(cell) || isError(cell);
    }
}
