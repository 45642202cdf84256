package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.WeekFields;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two ways of numbering weeks. In both, week 1 is the first with four days in the year. A week is dated by its last day. */
public enum WeekNumbering {
    ISO(WeekFields.ISO, "ISO weeks, which end on Sunday"),
    MMWR(WeekFields.of(DayOfWeek.SUNDAY, 4), "MMWR weeks, which end on Saturday");

    /** The name of a column of weeks. */
    public static final Pattern NAME = Pattern.compile(
            "(?iu).*(week|woche|semaine|semana|settimana|vecka|viikko|mmwr|(?<!\\p{L})(kw|wk|uge|uke)(?!\\p{L})).*");

    private static final String YEAR = "(?<year>(?:19|20)\\d\\d)";
    private static final String WEEK = "(?<week>\\d\\d?)";
    private static final String MARK = "(?:[ekc]?w|wk|week|woche|s)\\.? ?";
    private static final Pattern ISO_FORM = Pattern.compile("(?i)" + YEAR + "-?W\\d\\d?");
    private static final List<Pattern> MARKED = List.of(
            Pattern.compile("(?i)" + YEAR + "[-/_ ]?" + MARK + WEEK),
            Pattern.compile("(?i)" + MARK + WEEK + "(?:[-/_ ]|, )" + YEAR));

    /** Only its column's name tells such a week from a month or a number. */
    private static final List<Pattern> BARE =
            List.of(Pattern.compile(YEAR + "(?:[-/_ ]|(?=\\d\\d))" + WEEK), Pattern.compile(WEEK + "[-/]" + YEAR));

    private final WeekFields fields;
    private final String description;

    WeekNumbering(WeekFields fields, String description) {
        this.fields = fields;
        this.description = description;
    }

    /**
     * The numbering that is given, or that the names show. The two differ by a day, and in some years by a week, so neither is
     * assumed.
     *
     * @param names the names of the columns that hold the weeks
     * @param example one of their cells
     */
    public static WeekNumbering of(@Nullable String given, String names, String example) {
        if (given != null) {
            if (!given.matches("(?i)iso|mmwr")) {
                throw new InvalidScenarioException(0, "--weeks is iso or mmwr");
            }
            return given.equalsIgnoreCase("iso") ? ISO : MMWR;
        }
        if (names.matches("(?i).*(mmwr|cdc).*")) {
            return MMWR;
        }
        // Some agencies' epidemiological weeks are ISO weeks, and some are MMWR weeks.
        if (names.matches("(?i).*(iso|kalenderwoche|\\bkw\\b).*")
                || example.matches("(?i).*kw.*")
                || (ISO_FORM.matcher(example).matches() && !names.matches("(?i).*epi.*"))) {
            return ISO;
        }
        throw new InvalidScenarioException(
                0,
                "weeks such as " + example + " may be " + ISO.description + ", or " + MMWR.description
                        + "; give --weeks iso or mmwr");
    }

    /** Whether a cell is a week with a word or letter that says so, such as 2020-W11 or "KW 11/2020". */
    public static boolean isMarked(String cell) {
        return cell.length() < 20 && parts(cell, MARKED).isPresent();
    }

    /** Whether a cell could be a week in digits alone, such as 2020-11 or 202011. */
    public static boolean isBare(String cell) {
        return parts(cell, BARE).isPresent();
    }

    public String description() {
        return description;
    }

    public Optional<LocalDate> lastDay(String cell) {
        return parts(cell, MARKED)
                .or(() -> parts(cell, BARE))
                .flatMap(parts -> lastDay(parts.group("year"), parts.group("week")));
    }

    /** Empty if the year has no such week. */
    public Optional<LocalDate> lastDay(String year, String week) {
        try {
            int number = Integer.parseInt(week.replaceFirst("(?i)^" + MARK, ""));
            // The middle of a year lies in that year's weeks under both systems.
            LocalDate day = LocalDate.of(Integer.parseInt(year), 7, 1)
                    .with(fields.weekOfWeekBasedYear(), number)
                    .with(fields.dayOfWeek(), 7);
            return year.length() == 4 && day.get(fields.weekOfWeekBasedYear()) == number
                    ? Optional.of(day)
                    : Optional.empty();
        } catch (DateTimeException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    private static Optional<Matcher> parts(String cell, List<Pattern> forms) {
        return forms.stream()
                .map(form -> form.matcher(cell))
                .filter(Matcher::matches)
                .findFirst();
    }
}
