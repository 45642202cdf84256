package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the dates of one column or header. Which part is the day is settled once, from all of them. */
public final class DateParser {
    private static final String TIME = "(?:(?:T|,? +)\\d{1,2}:\\d\\d.*)?";
    private static final Pattern DIGITS = Pattern.compile("X?(\\d{1,4})([-/.]) ?(\\d{1,2})\\2 ?(\\d{1,4})\\.?" + TIME);
    private static final Pattern MONTH = Pattern.compile("(\\d{4})[-/M](\\d\\d)");
    private static final Pattern ISO_WEEKDAY = Pattern.compile("(\\d{4}-W\\d\\d)-([1-7])");
    private static final Pattern COMPACT = Pattern.compile("((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)");
    private static final Pattern WORDS = Pattern.compile(
            "(?:\\p{L}+\\.?,? )??(?:(\\d{1,2})(?:st|nd|rd|th|er|\\.)?[- ]?(?:de )?)?(\\p{L}{3,})\\.?[- ]?(?:(\\d{1,2})(?:st|nd|rd|th)?,? |de )?(\\d{4}|\\d\\d)"
                    + TIME);
    private static final Pattern DAY_NUMBER = Pattern.compile("[1-5]\\d{4}([.,]\\d+)?");
    private static final LocalDate SPREADSHEET_EPOCH = LocalDate.of(1899, 12, 30);

    /** Loading the names in seven languages takes longer than reading most tables, so it waits for a cell that needs them. */
    private static final class MonthNames {
        static final Map<String, Integer> NUMBERS = months();
    }

    private enum Order {
        DMY,
        MDY,
        YMD
    }

    private final Order order;

    private DateParser(Order order) {
        this.order = order;
    }

    /** The order is "dmy", "mdy" or "ymd", and matters only where the year is not first with four digits. */
    public static DateParser of(List<String> cells, @Nullable String given) {
        return of(cells, given, "--date-order");
    }

    /** Messages call the order {@code option}. */
    public static DateParser of(List<String> cells, @Nullable String given, String option) {
        if (given != null) {
            if (!given.matches("dmy|mdy|ymd")) {
                throw new InvalidScenarioException(0, option + " is dmy, mdy or ymd");
            }
            return new DateParser(Order.valueOf(given.toUpperCase(Locale.ROOT)));
        }
        List<String> ambiguous = cells.stream()
                .distinct()
                .filter(cell -> DIGITS.matcher(cell).matches() && !cell.matches("X?\\d{4}.*"))
                .toList();
        DateParser dayFirst = new DateParser(Order.DMY);
        DateParser monthFirst = new DateParser(Order.MDY);
        long[] read = Stream.of(dayFirst, monthFirst)
                .mapToLong(each -> ambiguous.stream()
                        .filter(cell -> each.read(cell).isPresent())
                        .count())
                .toArray();
        if (read[0] == read[1]
                && ambiguous.stream().anyMatch(cell -> !dayFirst.read(cell).equals(monthFirst.read(cell)))) {
            throw new InvalidScenarioException(
                    0,
                    "dates such as " + ambiguous.get(ambiguous.size() - 1)
                            + " may have the day or the month first; give " + option + " dmy or mdy");
        }
        return read[1] > read[0] ? monthFirst : dayFirst;
    }

    public static boolean looksLikeDate(String cell) {
        return cell.length() < 60
                && !COMPACT.matcher(cell).matches()
                && !DAY_NUMBER.matcher(cell).matches()
                && (DIGITS.matcher(cell).matches()
                        || WeekNumbering.isMarked(cell)
                        || new DateParser(Order.DMY).read(cell).isPresent());
    }

    /**
     * Whether a cell is a date written as a number: 20200319, or a spreadsheet's count of days. Only the column's name
     * can tell such a date from an ordinary number.
     */
    public static boolean looksLikeNumericDate(String cell) {
        return COMPACT.matcher(cell).matches() || DAY_NUMBER.matcher(cell).matches();
    }

    /** A month alone stands for its first day. */
    public Optional<LocalDate> read(String cell) {
        Matcher digits = DIGITS.matcher(cell);
        if (digits.matches()) {
            return switch (digits.group(1).length() == 4 ? Order.YMD : order) {
                case YMD -> date(digits.group(1), digits.group(3), digits.group(4));
                case DMY -> date(digits.group(4), digits.group(3), digits.group(1));
                case MDY -> date(digits.group(4), digits.group(1), digits.group(3));
            };
        }
        Matcher weekday = ISO_WEEKDAY.matcher(cell);
        if (weekday.matches()) {
            return WeekNumbering.ISO
                    .lastDay(weekday.group(1))
                    .map(sunday -> sunday.minusDays(7L - Integer.parseInt(weekday.group(2))));
        }
        for (Matcher yearFirst : List.of(COMPACT.matcher(cell), MONTH.matcher(cell))) {
            if (yearFirst.matches()) {
                return date(
                        yearFirst.group(1), yearFirst.group(2), yearFirst.groupCount() == 3 ? yearFirst.group(3) : "1");
            }
        }
        return DAY_NUMBER.matcher(cell).matches()
                ? Optional.of(SPREADSHEET_EPOCH.plusDays(Integer.parseInt(cell.substring(0, 5))))
                : inWords(cell);
    }

    private static Optional<LocalDate> inWords(String cell) {
        Matcher words = WORDS.matcher(cell);
        Integer month = words.matches() ? MonthNames.NUMBERS.get(words.group(2).toLowerCase(Locale.ROOT)) : null;
        String day = month == null ? null : words.group(1) != null ? words.group(1) : words.group(3);
        // "Mar 20" may be a day with no year.
        return month == null || (day == null && words.group(4).length() < 4)
                ? Optional.empty()
                : date(words.group(4), month.toString(), Objects.requireNonNullElse(day, "1"));
    }

    public static Optional<LocalDate> date(String year, String month, String day) {
        try {
            int number = Integer.parseInt(year);
            return year.length() != 2 && year.length() != 4
                    ? Optional.empty()
                    : Optional.of(LocalDate.of(
                            year.length() == 4 ? number : number + (number < 50 ? 2000 : 1900),
                            Integer.parseInt(month),
                            Integer.parseInt(day)));
        } catch (DateTimeException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    private static Map<String, Integer> months() {
        Map<String, Integer> months = new HashMap<>(Map.of("sep", 9, "sept", 9, "mär", 3, "mrz", 3));
        for (String language : List.of("en", "de", "fr", "it", "es", "pt", "nl")) {
            for (Month month : Month.values()) {
                for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
                    months.putIfAbsent(
                            month.getDisplayName(style, Locale.forLanguageTag(language))
                                    .toLowerCase(Locale.ROOT)
                                    .replace(".", ""),
                            month.getValue());
                }
            }
        }
        return months;
    }
}
