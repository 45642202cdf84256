package io.epiloop.scenario.internal.reader;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.expression.Evaluator;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Samples;
import io.epiloop.scenario.SavedFiles;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableFilesTest {
    private static final String SCENARIO = """
            version: 1
            strata: {region: [north, sao_paulo], age: [young, old]}
            model:
              compartments: {X: 1}
              tables: {%s: {path: file.csv, %s}}
            observables: {seen: %s}
            simulation: {days: 4, seed: 1, start_date: 2020-03-12}
            """;

    private static Scenario read(String name, String keys, String seen, byte[] file) {
        return Scenario.read(SCENARIO.formatted(name, keys, seen), new Datasets((path, hash) -> file));
    }

    private static Scenario plain(String keys, String lines) {
        return read("m", "type: linear, " + keys, "m", SavedFiles.text(lines));
    }

    /** The observable on days 0 to 4. */
    private static double[] values(Variant variant) {
        Evaluator seen = new Evaluator(List.of(variant.series().stream()
                .filter(series -> series.name().equals("seen"))
                .findFirst()
                .orElseThrow()
                .value()));
        return IntStream.rangeClosed(0, 4)
                .mapToDouble(day -> {
                    seen.run(new double[] {day});
                    return seen.get(0);
                })
                .toArray();
    }

    private static double[] values(Scenario scenario) {
        return values(scenario.variants().get(0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time: day, column: b     | day,a,b~0,9,1~2,9,2~4,9,6
            ''                       | day,a,m~4,9,6~0,9,1~2,9,2~2,9,2.0
            time: when               | when,v~0,1~1,~2,2~3,NA~4,6~Total,9
            time: date               | date,v~2020-03-12,1~2020-03-14,2~2020-03-16,6
            ''                       | Births~~Datum;Wert~12.03.2020;1,0~14.03.2020;2,0~16.03.2020;6,0~Source: a survey
            time: date               | date,v~20200312,1~20200314,2~20200316,6
            time: date               | date,v~43902,1~43904,2~43906,6
            ''                       | name,3/12/20,3/14/20,3/16/20~all,1,2,6
            time: 1, column: 2       | 0 1~2 2~4 6
            time_unit: 4, time_zero: 1950 | time,v~1950,1~1950.5,2~1951,6
            """)
    void filesWithTheSameValuesGiveTheSameTable(String keys, String lines) {
        assertThat(values(plain(keys, lines))).containsExactly(1, 1.5, 2, 4, 6);
    }

    @Test
    void aWorkbooksSheetIsChosenByName() {
        byte[] book = SavedFiles.workbook("A", SavedFiles.rows("day,m~0,9"), "B", SavedFiles.rows("day,m~0,1~2,2"));
        assertThat(values(read("m", "type: steps, sheet: B", "m", book))).containsExactly(1, 1, 2, 2, 2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            m.region     | time: day            | day,São Paulo,east,North~0,1,5,10~3,2,5,20
            m.region     | time: day, column: v | day,place,v,w~0,north,10,0~0,sao_paulo,1,0~0,east,5,0~3,sao_paulo,2,0~3,north,20,0
            m.region     | ''                   | place,day,v~North,0,10~NORTH,3,20~sao_paulo,0,1~São Paulo,3,2
            m.region     | ''                   | place,2020-03-12,2020-03-15,2020-03-16~sao_paulo,1,2,2~north,10,20,20
            m.age.region | ''                   | day,age,north,sao_paulo~0,young,0,0~0,old,10,1~3,old,20,2
            m.age.region | ''                   | day,north,sao_paulo~0,10,1~3,20,2
            """)
    void strataComeFromLongAndWideFiles(String name, String keys, String lines) {
        String stem = name.contains("age") ? "m.old" : "m";
        Scenario scenario =
                read(name, "type: steps, " + keys, stem + ".north - " + stem + ".sao_paulo", SavedFiles.text(lines));
        assertThat(values(scenario)).containsExactly(9, 9, 9, 18, 18);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            m        | ""                 | day,v~0,1~4,2~0,3                        | line 4: this gives 3 for a time at which line 2 gives 1
            m        | ""                 | day,v~0,1~l,2~4,3                        | line 3: 'l' is not a number of days
            m        | ""                 | day,v~0,1~2,x~4,3                        | line 3: 'x' is not a number
            m        | ""                 | day,v,w~0,1,1~4,3,3                      | choose the values with 'column': v, w
            m        | ""                 | x,v~0,1~4,3                              | name the column of days or dates with 'time'
            m        | column: day        | day,v~0,1~4,3                            | are the same column
            m        | ""                 | date,v~01/03/2020,1~01/04/2020,3         | give 'date_order' dmy or mdy
            m        | ""                 | date,v~2021-03-01,1~2021-04-01,3         | covers days 354 to 385, and the run days 0 to 4
            m        | time_unit: 7       | date,v~2020-03-01,1~2020-04-01,3         | no effect, because the file's times are dates
            m        | date_order: dmy    | day,v~0,1~4,3                            | no effect, because the file's times are numbers
            m        | "points: [[0, 1]]" | day,v~0,1~4,3                            | give either 'points' or 'path'
            m.region | ""                 | day,north,south~0,1,2~4,1,2              | the header lacks sao_paulo
            m.region | ""                 | day,place,v~0,north,1~4,north,2          | place lacks sao_paulo
            m.region | ""                 | day,north,sao_paulo~0,1,~4,1,            | no value for sao_paulo
            m.region | ""                 | day,Region,v~0,N1,1~4,S1,2               | Region has N1, S1, and no label of the strata
            m.region | ""                 | day,region,m~0,901,1~4,902,2             | region has 901, 902, and no label of the strata
            m.region | ""                 | day,place,v~0,A,1~0,B,2                  | label the rows as the strata are labelled
            """)
    void aDoubtIsOneProblemThatNamesItsRemedy(String name, String keys, String lines, String message) {
        List<Problem> problems =
                Samples.problems(() -> read(name, "type: linear, " + keys, "1", SavedFiles.text(lines)));
        assertThat(problems).singleElement().asString().contains(message);
    }

    @Test
    void notesSayWhatIsBridgedAndWhatIsNotCovered() {
        assertThat(plain("", "day,m~0,1~4,2").notes()).isEmpty();
        assertThat(plain("", "day,m~1,1~2,~3,2").notes())
                .containsExactly(
                        "table m: times left out for lack of a value: 2",
                        "table m: the file covers days 1 to 3, and the run days 0 to 4; outside its days, the nearest value holds");
    }

    @Test
    void eachStratumMayHaveAFileOfItsOwn() {
        Datasets files = new Datasets((path, hash) -> SavedFiles.text(path.equals("n.csv") ? "t,m~0,7" : "t,m~0,3"));
        Scenario scenario = Scenario.read("""
                version: 1
                strata: {region: [north, south]}
                model:
                  compartments: {X: 1}
                  tables: {m.region: {north: {type: steps, path: n.csv}, south: {type: steps, path: s.csv}}}
                observables: {seen: 10 * m.north + m.south}
                simulation: {days: 4, seed: 1}
                """, files);
        assertThat(values(Scenario.readStored(scenario.json(), files))).containsOnly(73);
        assertThat(Datasets.tablePathsByHash(scenario).values()).containsExactly("n.csv", "s.csv");
    }

    @Test
    void theResolvedScenarioPinsEachVariantsFileAndIsReadWithoutIt() {
        Datasets files =
                new Datasets((path, hash) -> SavedFiles.text(path.equals("other.csv") ? "t,m~0,7" : "t,m~0,3"));
        Scenario scenario = Scenario.read(
                SCENARIO.formatted("m", "type: steps", "m")
                        + "variants: {a: {}, b: {model: {tables: {m: {path: other.csv}}}}}",
                files);
        assertThat(scenario.json()).contains("file.csv#sha256=", "other.csv#sha256=");
        List<Variant> stored = Scenario.readStored(scenario.json(), files).variants();
        assertThat(values(stored.get(0))).containsOnly(3);
        assertThat(values(Scenario.read(stored.get(1).json(), files))).containsOnly(7);
        assertThat(values(Scenario.readStored(scenario.json(), Datasets.UNOPENED))[0])
                .isNaN();
    }
}
