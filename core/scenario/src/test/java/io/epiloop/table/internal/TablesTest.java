package io.epiloop.table.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.DailyCounts;
import io.epiloop.scenario.DatedValues;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Table;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
    private static final LocalDate FIRST = LocalDate.of(2020, 3, 1);
    private static final int DAYS = 40;

    private final List<String> notes = new ArrayList<>();

    /** Rises and falls, and passes a thousand. */
    private static int count(int day) {
        return 900 + 37 * day - 150 * (day % 3);
    }

    private static String lines(IntFunction<String> line) {
        return IntStream.range(0, DAYS).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
    }

    private static String date(int day, String pattern) {
        return DateTimeFormatter.ofPattern(
                        pattern.replaceFirst("@.*", ""), pattern.endsWith("@de") ? Locale.GERMAN : Locale.ENGLISH)
                .format(FIRST.plusDays(day).atTime(18, 0));
    }

    private NavigableMap<LocalDate, Double> values(byte[] file, String... regions) {
        return DatedValues.read(
                Table.read(file),
                new DatedValues.Choices(
                        null, "--column", "(?i).*death.*", true, null, List.of(regions), false, null, null),
                notes::add);
    }

    private DailyCounts read(String text, String... regions) {
        return DailyCounts.of(values(text.getBytes(StandardCharsets.UTF_8), regions), null, null, notes::add);
    }

    private static void assertCounts(DailyCounts counts) {
        assertThat(counts.first()).isEqualTo(FIRST);
        assertThat(counts.values())
                .containsExactly(
                        IntStream.range(0, DAYS).mapToDouble(TablesTest::count).toArray());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "yyyy-MM-dd",
                "yyyy/M/d",
                "yyyy-MM-dd'T'HH:mm:ss",
                "yyyyMMdd",
                "dd.MM.yyyy",
                "d.M.yy",
                "M/d/yy",
                "dd/MM/yyyy HH:mm",
                "MM-dd-yyyy",
                "d MMM yyyy",
                "dd-MMM-yy",
                "ddMMMyyyy",
                "MMMM d, yyyy",
                "EEE, d MMM yyyy",
                "EEEE, MMMM d, yyyy",
                "d. MMMM yyyy@de"
            })
    void datesMayBeSpeltInAnyUsualWay(String pattern) {
        assertCounts(read("date;deaths\n" + lines(day -> date(day, pattern) + ";" + count(day))));
    }

    static Stream<String> savedByASpreadsheet() {
        IntFunction<String> iso = day -> date(day, "yyyy-MM-dd");
        return Stream.of(
                "Deaths, by day, 2020\n\ndate,cases,deaths\n" + lines(day -> iso.apply(day) + ",7," + count(day))
                        + ",,\nTotal,280,9999\nSource: the agency,,\n",
                "sep=;\nTodesfälle;;\ndate;rate;deaths\r\n"
                        + lines(day -> iso.apply(day) + ";0,25;" + String.format(Locale.GERMAN, "%,d", count(day))),
                "date,deaths\n"
                        + lines(day -> iso.apply(DAYS - 1 - day)
                                + String.format(Locale.ROOT, ",\"%,d\"", count(DAYS - 1 - day))),
                "date\tnote\tdeaths\n" + lines(day -> iso.apply(day) + "\t\"two\nlines\"\t" + count(day) + ".0"),
                "year,month,day,deaths\n" + lines(day -> date(day, "yyyy,M,d,") + count(day)),
                "date,deaths\n" + lines(day -> (43_891 + day) + ".75," + count(day)),
                "date,cases,deaths\n-,[n],(people)\n" + lines(day -> iso.apply(day) + ",7," + count(day)),
                lines(day -> iso.apply(day) + "," + count(day)));
    }

    @ParameterizedTest
    @MethodSource("savedByASpreadsheet")
    void titlesTotalsSeparatorsAndOrderChangeNothing(String text) {
        for (String encoding : List.of("UTF-8", "UTF-16", "UTF-16LE", "ISO-8859-1")) {
            assertCounts(DailyCounts.of(values(text.getBytes(Charset.forName(encoding))), null, null, notes::add));
        }
    }

    @Test
    void aRegionIsTakenFromALongOrAWideTable() {
        String tall = "date,land,deaths\n"
                + lines(day -> date(day, "yyyy-MM-dd") + ",New_Land," + count(day) + "\n" + date(day, "yyyy-MM-dd")
                        + ",Other,1");
        String wide =
                "land,lat," + lines(day -> date(day, "M/d/yy")).replace('\n', ',') + "\nOther,1.5" + ",1".repeat(DAYS)
                        + ",\nNew Land,2.5," + lines(day -> "" + count(day)).replace('\n', ',');

        for (String text : List.of(tall, wide)) {
            assertCounts(read(text, "new land"));
            assertThatThrownBy(() -> read(text)).hasMessageContainingAll("--region", "--sum", "Other");
            assertThatThrownBy(() -> read(text, "Othe")).hasMessageContaining("did you mean 'Other'?");
        }
    }

    @Test
    void totalsAreDifferencedAndCorrectionsReported() {
        DailyCounts counts =
                read("date,deaths\n" + lines(day -> date(day, "yyyy-MM-dd,") + (5 + 10 * day - (day < 30 ? 0 : 13))));

        assertThat(counts.before()).isEqualTo(5);
        assertThat(counts.first()).isEqualTo(FIRST.plusDays(1));
        assertThat(counts.values()).hasSize(DAYS - 1).containsOnly(10, -3);
        assertThat(notes).anyMatch(note -> note.contains("negative corrections") && note.contains("2020-03-31 (-3)"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,deaths~01/02/2020,1~01/03/2020,2                | --date-order
            date,deaths_a,deaths_b~2020-03-01,1,2~2020-03-02,3,4 | --column: deaths_a, deaths_b
            a,b,deaths~2020-03-01,2020-03-05,2~2020-03-02,2020-03-06,4 | --date-column: a, b
            date,deaths~2020-03-01,1~2020-03-02,2                | --counts
            date,deaths~2020-03-01,1~2020-03-02,<5~2020-03-03,1  | line 3: '<5' is not a number
            date,deaths~2020-03-01,1~2020-02-30,5~2020-03-03,1   | line 3: '2020-02-30' is not a date
            date,deaths~2020-03-01,1~2020-03-02,1,200~2020-03-03,1 | line 3: this row has 3 cells
            date,deaths~2020-03-01,1~"2020-03-02,1               | line 3: a quote is not closed
            """)
    void whatIsInDoubtIsAskedFor(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('~', '\n')))
                .isInstanceOf(InvalidScenarioException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aGapIsFilledOnlyAsTheUserSays() {
        NavigableMap<LocalDate, Double> reports = new TreeMap<>(Map.of(FIRST, 2.0, FIRST.plusDays(3), 9.0));

        assertThatThrownBy(() -> DailyCounts.of(reports, DailyCounts.Kind.DAILY, null, notes::add))
                .hasMessageContainingAll("2020-03-02", "--gaps");
        assertThat(DailyCounts.of(reports, DailyCounts.Kind.DAILY, DailyCounts.Gaps.ZERO, notes::add)
                        .values())
                .containsExactly(2, 0, 0, 9);
        assertThat(DailyCounts.of(reports, DailyCounts.Kind.DAILY, DailyCounts.Gaps.SPREAD, notes::add)
                        .values())
                .containsExactly(2, 3, 3, 3);
    }

    @Test
    void aLoneColumnMayHaveDecimalCommasButThreeDecimalsLeaveADoubt() {
        Function<String, DataTable> table = text -> DataTable.read(text.getBytes(StandardCharsets.UTF_8));

        assertThat(DrawTable.read(table.apply("beta\n0,25\n1,5\n"), "beta", null, false)
                        .values())
                .containsExactly(0.25, 1.5);
        assertThatThrownBy(() -> DrawTable.read(table.apply("a;b\n1,250;1\n2,125;2\n"), "a", null, false))
                .hasMessageContaining("set 'decimal' to point or comma");
        assertThat(DrawTable.read(table.apply("a;b\n1,250;1\n2,125;2\n"), "a", "comma", false)
                        .values())
                .containsExactly(1.25, 2.125);
    }
}
