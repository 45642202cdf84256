package io.epiloop.table.internal.series;

import static io.epiloop.scenario.SavedFiles.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.DailyCounts;
import io.epiloop.scenario.DatedValues;
import io.epiloop.scenario.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatedValuesTest {
    private static final LocalDate FIRST = LocalDate.of(2020, 4, 1);

    private final List<String> notes = new ArrayList<>();

    /** Options are "sum", "keep", "iso", "mmwr", or else regions. */
    private NavigableMap<LocalDate, Double> read(String file, String... options) {
        List<String> given = List.of(options);
        return DatedValues.read(
                Table.read(text(file)),
                new DatedValues.Choices(
                        null,
                        "--column",
                        "(?i).*death.*",
                        true,
                        null,
                        given.stream()
                                .filter(option -> !option.matches("sum|keep|iso|mmwr|"))
                                .toList(),
                        given.contains("sum"),
                        null,
                        null,
                        given.stream()
                                .filter(option -> option.matches("iso|mmwr"))
                                .findFirst()
                                .orElse(null),
                        given.contains("keep")),
                notes::add);
    }

    private double total(String file, String... options) {
        return read(file, options).values().stream().mapToDouble(value -> value).sum();
    }

    private static String each(int count, IntFunction<String> text) {
        return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining());
    }

    /** Rows such as "North,3" for 20 days. Each count is multiplied by 1, 2, …, 20, which sum to 210. */
    private static String tall(String header, String rows) {
        return "date," + header + ",deaths~"
                + each(
                        20,
                        day -> List.of(rows.split(" ")).stream()
                                .map(row -> FIRST.plusDays(day) + "," + row.substring(0, row.lastIndexOf(',') + 1)
                                        + (day + 1) * Integer.parseInt(row.substring(row.lastIndexOf(',') + 1)) + "~")
                                .collect(Collectors.joining()));
    }

    @Test
    void aTotalIsToldByItsValueInAnyLanguage() {
        String days = each(60, day -> FIRST.plusDays(day) + ";5~");
        DailyCounts counts = DailyCounts.of(read("Dato;Antal_døde~" + days + "I alt;300"), null, null, notes::add);

        assertThat(counts.values()).hasSize(60).containsOnly(5);
        assertThat(notes).contains("line 62 is a total or a note, and is left out");
        assertThat(total("d;n~合計;300~" + days.replace("2020-05-01", "April;150~2020-05-01") + ";150"))
                .isEqualTo(300);
        assertThatThrownBy(() -> read("d;n~" + days + "Ukendt;7"))
                .hasMessageContaining("line 62: 'Ukendt' is not a date");
        assertThatThrownBy(() -> read("d;n~" + days + "#REF!;#REF!")).hasMessageContaining("line 62: '#REF!'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            land       | Suomi,7 A,1 B,2 C,4                                | 7
            land       | A,1 B,2 C,4                                        | 7
            land       | A,2 B,2 C,2                                        | 6
            land       | A,2 B,2                                            | 4
            land       | A,2 Total,2                                        | 2
            land       | ,7 ,1 ,2 ,4                                        | 7
            code       | 0,7 1,1 2,2 3,4                                    | 7
            land,age   | N,y,3 N,o,7 N,alle,10 A,y,1 A,o,3 A,alle,4 B,y,2 B,o,4 B,alle,6 | 10
            land,town  | A,,3 A,p,1 A,q,2 B,,9 B,r,4 B,s,5                  | 12
            land,town  | N,,8 A,,3 A,p,1 A,q,2 B,,5 B,r,2 B,s,3             | 8
            land,town  | A,,9 A,p,1 A,q,2                                   | 12
            place      | N,12 A,3 p,1 q,2 B,9 r,4 s,5                       | 12
            """)
    void aSumCountsNobodyTwice(String header, String rows, double each) {
        assertThat(total(tall(header, rows), "sum")).isEqualTo(210 * each);
    }

    @Test
    void aRowThatOnlyLooksLikeATotalCanBeKept() {
        String nearly = tall("land", "N,101 A,40 B,60");

        assertThatThrownBy(() -> read(nearly, "sum")).hasMessageContainingAll("--region 'land=N'", "--keep-totals");
        assertThat(total(nearly, "land=N")).isEqualTo(210 * 101);
        assertThat(total(nearly, "sum", "keep")).isEqualTo(210 * 201);
        assertThat(total(tall("land", "A,1 B,2 C,5").replace("04-02,C,10", "04-02,C,6"), "sum"))
                .isEqualTo(210 * 8 - 4);
    }

    @Test
    void aNationThatIsAboveItsRegionsOrLateIsNotAdded() {
        IntFunction<Integer> deaths = day -> 1 + day * day % 11;
        String late = "date,land,deaths~"
                + each(
                        40,
                        day -> FIRST.plusDays(day) + ",A," + deaths.apply(day) + "~" + FIRST.plusDays(day) + ",B,"
                                + 2 * deaths.apply(day) + "~" + FIRST.plusDays(day + 1L) + ",N," + 3 * deaths.apply(day)
                                + "~");

        assertThatThrownBy(() -> read(late, "sum")).hasMessageContaining("--region 'land=N'");
        assertThatThrownBy(() -> read(tall("land", "N,110 A,40 B,60"), "sum"))
                .hasMessageContaining("--region 'land=N'");
        assertThat(total(tall("sex", "M,55 F,50"), "sum")).isEqualTo(210 * 105);
        assertThat(total(tall("land", "N,130 A,40 B,60"), "sum")).isEqualTo(210 * 230);
        assertThat(notes)
                .contains("adding up 3 series by land: N, A, B")
                .anyMatch(note -> note.startsWith("'N' is about as large"));
    }

    @Test
    void aRepeatedRowIsNotAddedUnlessEachRowIsOneDeath() {
        String repeated = tall("land", "A,2 B,5") + FIRST + ",B,5";

        assertThatThrownBy(() -> read(repeated, "sum")).hasMessageContaining("line 42: this row repeats line 3");
        assertThat(total(repeated, "sum", "keep")).isEqualTo(210 * 7 + 5);
        assertThat(total("date,deaths~2020-04-01,1~2020-04-01,1~2020-04-02,1", "sum"))
                .isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"new_deaths, 210", "WeeklyDeaths, 210", "deaths, 20", "New York deaths, 20", "daily_cum_deaths, 20"})
    void aNameMaySayThatRisingCountsAreNoRunningTotal(String name, double total) {
        String file = "date," + name + "~" + each(21, day -> FIRST.plusDays(day) + "," + day + "~");
        DailyCounts counts = DailyCounts.of(read(file), name, null, null, notes::add);

        assertThat(Arrays.stream(counts.values()).sum()).isEqualTo(total);
    }

    @ParameterizedTest
    @CsvSource({"week_start, 7, 6", "Week commencing, 7, 6", "week_end, 7, 0", "start_date, 1, 0"})
    void aWeekThatIsGivenByItsStartEndsSixDaysLater(String name, long apart, int later) {
        assertThat(read(name + ",deaths~" + each(4, i -> FIRST.plusDays(apart * i) + ",7~"))
                        .firstKey())
                .isEqualTo(FIRST.plusDays(later));
    }

    @Test
    void anAbsentWeekGetsANote() {
        DailyCounts.of(
                read("week,deaths~2020-W11,7~2020-W12,7~2020-W14,7"),
                DailyCounts.Kind.DAILY,
                DailyCounts.Gaps.SPREAD,
                notes::add);

        assertThat(notes).anyMatch(note -> note.contains("there is none for 2020-03-29"));
    }

    @Test
    void aFewDeathsOnTheSameDaysMakeNoTotal() {
        String file = "date,land,deaths~" + each(12, day -> FIRST.plusDays(day) + ",A,1~")
                + each(4, i -> FIRST.plusDays(3L * i) + "," + (i % 2 == 0 ? "B" : "C") + ",1~");

        assertThat(total(file, "sum")).isEqualTo(16);
    }

    @Test
    void aWideTableHasItsNationAndItsMainland() {
        String header = "Province/State,Country/Region" + each(60, day -> "," + FIRST.plusDays(day));
        String file = header + "~Isle,Freedonia" + each(60, day -> "," + day / 20) + "~,Freedonia"
                + each(60, day -> "," + 10 * day) + "~,Sylvania" + each(60, day -> "," + day);

        assertThat(read(file, "Freedonia").lastEntry().getValue()).isEqualTo(590);
        assertThat(notes).anyMatch(note -> note.contains("leaving out Isle; give --sum"));
        assertThat(read(file, "Freedonia", "sum").lastEntry().getValue()).isEqualTo(592);
        assertThat(read(file + "~,Verden" + each(60, day -> "," + (11 * day + day / 20)), "sum")
                        .lastEntry()
                        .getValue())
                .isEqualTo(651);
        assertThatThrownBy(() -> read(tall("land,age", "A,,1 A,old,5"), "A")).hasMessageContaining("--region 'age='");
        assertThat(total(tall("land,age", "A,,1 A,old,5"), "A", "age=")).isEqualTo(210);
    }

    /** 2020 has 53 weeks in both systems, and 2014 only under MMWR, whose weeks of 2015 therefore end six days later. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            week      | 2020-W11   | ''   | 2020-03-15
            week      | 2020W53    | ''   | 2021-01-03
            week      | 2020-W11   | mmwr | 2020-03-14
            Woche     | KW 11/2020 | ''   | 2020-03-15
            year_week | 2020-11    | iso  | 2020-03-15
            epiweek   | 201453     | mmwr | 2015-01-03
            year,week | 2015,1     | iso  | 2015-01-04
            MMWR Year,MMWR Week | 2015,1 | '' | 2015-01-10
            date      | 2020-W11-3 | ''   | 2020-03-11
            date,week | 2020-03-09,2020-W11 | '' | 2020-03-09
            """)
    void aWeekIsDatedByItsLastDay(String header, String week, String system, LocalDate date) {
        assertThat(read(header + ",deaths~" + week + ",70", system).firstKey()).isEqualTo(date);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,week,deaths~2020,11,70          | give --weeks iso or mmwr
            year_week,deaths~2020-11,70          | give --weeks iso or mmwr
            epiweek,deaths~2020W11,70            | give --weeks iso or mmwr
            week,deaths~2021-W52,70~2021-W53,70  | line 3: '2021-W53' is not a date
            """)
    void aWeekInDoubtIsAskedAbout(String file, String message) {
        assertThatThrownBy(() -> read(file)).hasMessageContaining(message);
    }

    @Test
    void everyWeekIsSpreadOverItsSevenDays() {
        for (String file : List.of(
                "week,deaths~" + each(12, week -> "2020-W" + (11 + week) + ",70~"),
                "land" + each(12, week -> ",2020-W" + (11 + week)) + "~A" + ",70".repeat(12))) {
            DailyCounts counts = DailyCounts.of(read(file), null, DailyCounts.Gaps.SPREAD, notes::add);

            assertThat(counts.first()).isEqualTo(LocalDate.of(2020, 3, 9));
            assertThat(counts.values()).hasSize(84).containsOnly(10);
        }
    }

    @Test
    void theNotesSayWhatWasLeftOut() {
        read("Deaths by day~date,cases,deaths~2020-04-01,9,1~2020-04-02,9,#NV");

        assertThat(notes)
                .containsExactly(
                        "left out as titles: line 1 (Deaths by day)",
                        "reading deaths",
                        "dates left out for lack of a value: 2020-04-02",
                        "columns left out: cases");
    }
}
