package io.epiloop.table.internal.array;

import static io.epiloop.scenario.SavedFiles.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Samples;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StrataTableTest {
    private static final Map<String, List<String>> LABELS = Map.of(
            "age", List.of("a0_4", "a5_9", "a10_14"),
            "band", List.of("0_74", "75plus"),
            "stage", List.of("child", "teen", "adult"),
            "sex", List.of("female", "male"),
            "r", List.of("a", "b", "c"),
            "p", List.of("a", "b"),
            "city", List.of("muenchen", "koeln", "new_york"),
            "status", List.of("vaccinated", "unvaccinated"),
            "dose", List.of("d1", "d2"),
            "wave", List.of("w1", "w2"));

    private static StrataTable read(String indices, String file, String column) {
        return StrataTable.read(
                text(file),
                new StrataTable.Reading(
                        Stream.of(indices.split("\\."))
                                .map(name -> new StrataIndex(name, LABELS.get(name.replace("2", ""))))
                                .toList(),
                        column,
                        null,
                        null));
    }

    private static String values(StrataTable table) {
        return Arrays.stream(table.values()).mapToObj(Numbers::text).collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            age   | age,pop~0-4,100~10-14,300~5-9,200                              | 100 200 300 | '5-9' as a5_9
            age   | age,pop~10 to 14 years,300~Under 5,100~05–09,200               | 100 200 300 |
            age   | age,pop~Y10-14,300~Y_LT5,100~Y5-9,200                          | 100 200 300 |
            age   | age,pop~10,300~0,100~5,200                                     | 100 200 300 |
            age   | ,age,pop~0,10-14,300~1,0-4,100~2,5-9,200                       | 100 200 300 | left out: column 1
            age   | age,2020~10-14,300~0-4,100~5-9,200                             | 100 200 300 |
            age   | 0-4,10-14,5-9~100,300,200                                      | 100 200 300 |
            age   | age,pop~Yhteensä,600~0-4,100~10-14,300~5-9,200                 | 100 200 300 | totals: Yhteensä
            age   | age,pop~0-4,100~5-9,200~0-9,300~10-14,300~I alt,600            | 100 200 300 | totals: 0-9, I alt
            age   | pop~100~200~300                                                | 100 200 300 |
            age   | pop~100~200~300~600                                            | 100 200 300 | totals: number 4
            age   | pop~1 000~2 000~3 000                                          | 1000 2000 3000 |
            stage | group,pop~x,100~y,200~z,300                                    | 100 200 300 | in the order of the labels
            stage | group,pop~All Saints,100~y,200~z,300                           | 100 200 300 |
            band  | age,pop~75+,2~0-74,1                                           | 1 2 |
            band  | age,pop~75 and over,2~00-74,1                                  | 1 2 |
            sex   | sex,pop~M,2~F,1                                                | 1 2 | 'F' as female
            r.r2  | c,a,b~9,7,8~3,1,2~6,4,5                                        | 1 2 3 4 5 6 7 8 9 | order of the columns
            r.r2  | ,c,a,b~0,9,7,8~1,3,1,2~2,6,4,5                                 | 1 2 3 4 5 6 7 8 9 | order of the columns
            r.r2  | c,9,7,8~a,3,1,2~b,6,4,5                                        | 1 2 3 4 5 6 7 8 9 | order of the rows
            p.r   | c,a,b~3,1,2~6,4,5                                              | 1 2 3 4 5 6 |
            city  | city,n~Köln,2~New York,3~München,1                             | 1 2 3 | 'Köln' as koeln
            city  | city       n~Köln       2~New York   3~München    1            | 1 2 3 |
            city  | city  n~New York 3~Köln     2~München  1                       | 1 2 3 |
            r.r2  | a b   10~b a  200                                              | 0 10 0 200 0 0 0 0 0 |
            age   | age,n~0-4,1~14-Oct,3~09-May,2                                  | 1 2 3 | '09-May' as a5_9
            age   | age,n~0-4,1~Okt 14,3~05. Sep,2                                 | 1 2 3 |
            stage | age,n~Children,1~Young people,2~Adults,3                       | 1 2 3 | in the order of the labels
            status | s,n~fully vaccinated,1~not vaccinated,2                       | 1 2 |
            p     | %%MatrixMarket matrix array unsigned-integer general~2 1~1~2   | 1 2 |
            p.p2  | 100 200~300 400                                                | 100 200 300 400 |
            p.p2  | 1.5 2.5~3.5 4.5                                                | 1.5 2.5 3.5 4.5 |
            p.p2  | 1,2~2,1                                                        | 1 2 2 1 |
            p.r   | 1\t2 3~4 5\t6                                                   | 1 2 3 4 5 6 |
            p.r   | 1,2,3~2,3,5                                                    | 1 2 3 2 3 5 |
            p.r   | ,b,a~a,4,1~b,5,2~c,6,3                                         | 1 2 3 4 5 6 | r runs down the rows
            r.r2  | ori,dest,amount~a,b,10~b,a,20~a,c,30~c,b,40                    | 0 10 30 20 0 0 0 40 0 | 5 combination(s) are absent
            r.r2  | n,to,from~10,b,a~20,a,b~30,c,a                                 | 0 10 30 20 0 0 0 0 0 | r from from
            p.p2  | x,y,n~a,b,1~A,a,2~B.,a,3                                       | 2 1 3 0 |
            r.r2  | r2,r,n~b,a,10                                                  | 0 10 0 0 0 0 0 0 0 |
            r.r2  | a b 10~b a 20~a c 30                                           | 0 10 30 20 0 0 0 0 0 |
            p.p2  | ,x,y,n~1,a,a,1~2,a,b,2~3,a,Alle,3~4,b,a,4~5,Alle,Alle,7        | 1 2 4 0 | totals: line 4
            dose.dose2 | x,y,n~1,2,7~2,1,8                                         | 0 7 8 0 |
            sex.p.band | age,place,sex,n~75+,b,male,8~0-74,a,female,1~0-74,b,female,3 | 1 0 3 0 0 0 0 8 |
            p.r   | %%MatrixMarket matrix array real general~% c~2 3~1~4~2~5~3~6   | 1 2 3 4 5 6 |
            p.p2  | %%MatrixMarket matrix array real symmetric~2 2~1~2~3           | 1 2 2 3 |
            p.p2  | %%MatrixMarket matrix coordinate integer symmetric~2 2 1~2 1 5 | 0 5 5 0 |
            p.p2  | %%MatrixMarket matrix coordinate real general~2 2 1~2 1 0.5    | 0 0 0.5 0 |
            """)
    void valuesGoByTheirLabels(String indices, String file, String values, String note) {
        StrataTable table = read(indices, file, null);

        assertThat(values(table)).isEqualTo(values);
        assertThat(String.join("\n", table.notes())).contains(note == null ? "" : note);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5,2~3,4",
                "Contacts~;a;b~a;1,5;2~b;3;4~Total;4,5;6",
                "\"\",\"V1\",\"V2\"~\"1\",1.5,2~\"2\",3,4",
                ",0,65~0,1.5,2~65,3,4",
                "x\ta\tb\tTotal~a\t1.5\t2\t3.5~b\t3\t4\t7",
                "x,b,a,Razem~b,4,3,7~a,2,1.5,3.5~Razem,6,4.5,10.5",
                "1.5,2,3.5~3,4,7~4.5,6,10.5",
                "a,1.5,2~b,3,4~I alt,4.5,6",
                "Contacts per day in 2020~    b    a~a   2  1.5~b   4    3~Source: our survey",
                "1,5 2~3 4,0~",
                ",,,~,1.5,2,~,3,4,"
            })
    void aMatrixMayHaveLabelsAndTotalsOrNone(String file) {
        assertThat(values(read("p.p2", file, null))).isEqualTo("1.5 2 3 4");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            age   | age,pop~0-4,100~5-14,200~15-24,300          | neither the labels nor in their order
            age   | age,pop~5-9,100~0-4,200~old,300             | neither the labels nor in their order
            stage | age,pop~0-4,100~10-14,300~5-9,200           | neither the labels nor in their order
            age   | age,pop~0-4,1~5-9,2~10-14,3~15-19,4         | neither labels nor totals: 15-19
            stage | age,n~Adults,3~Children,1~Youth,2           | neither the labels nor in their order
            stage | age,n~0-4,1~14-Oct,3~09-May,2               | neither the labels nor in their order
            status | s,n~not vaccinated,2~fully vaccinated,1    | neither the labels nor in their order
            p.p2  | ,x,y~y,1,2~x,3,4                            | in different orders
            r.r2  | from,to,n~1,2,10~2,3,20~3,1,30              | its codes are not labels
            r.r2  | x,y,count~1,2,10~2,3,20~3,1,30              | its codes are not labels
            age   | age,pop~0-4,1~5-9,2~Total,3                 | it has 2 rows
            age   | age,pop~0-4,1~#REF!,2~10-14,3               | line 3: '#REF!'
            p.p2  | '#DIV/0!,2~#DIV/0!,4'                       | line 1: '#DIV/0!'
            p.p2  | x,y,n~a,b,1~b,a,2~a,b,3                     | line 4: a, b stands on line 2 too
            p.p2  | x,y,n~a,b,1~b,a,2~a,z,3                     | line 4: unknown label of p2 'z'
            p.p2  | x,y,n,m~a,b,1,2~b,a,2,3                     | 'column': n, m
            p.p2  | x,y,n~a,b,1~b,a,                            | line 3: n has no value here
            p.p2  | x,y,n~a,b,~b,a,2~a,a,3                      | line 2: n has no value here
            p.p2  | x,y,n~a,b,many~b,a,2~a,a,3                  | line 2: 'many' is not a number
            p.p2  | a,b,NA~b,a,2                                | 'NA' is not a number
            dose.wave | x,y,n~1,2,7~2,1,8                       | name them after these indices
            sex.p.r | sex,n~male,1~female,2                     | none is named p
            p.p2  | %%MatrixMarket matrix coordinate real general~2 2 2~2 1 5 | the file ends before
            p.p2  | %%MatrixMarket matrix coordinate real general~2 2 1~3 1 5 | line 3: '3' is not a whole number from 1 to 2
            """)
    void whatIsInDoubtIsRefused(String indices, String file, String message) {
        assertThatThrownBy(() -> read(indices, file, null)).hasMessageContaining(message);
    }

    @Test
    void aColumnMayBeNamedByItsYear() {
        assertThat(values(read("p", ",2019,2020~a,5,6~b,7,8", "2020"))).isEqualTo("6 8");
        assertThat(values(read("p.p2", "x,y,2019,2020~a,b,5,6~b,a,7,8", "2020")))
                .isEqualTo("0 6 8 0");
    }

    @Test
    void aLongTableOfThreeIndicesIsWrittenIntoTheScenarioWithItsNotes() {
        Scenario scenario = Scenario.read("""
                version: 1
                strata: {x: [a, b], y: [c, d], z: [e, f]}
                parameters: {N.x.y.z: {path: n.csv, column: m}}
                model: {compartments: {S: N.b.c.f, T: N.a.c.f}}
                simulation: {days: 1}
                """, new Datasets((path, hash) -> text("z,y,x,n,m~f,c,b,1,2")));
        Variant variant = Scenario.read(scenario.json()).variants().get(0);

        assertThat(List.of(Samples.initial(variant, 0), Samples.initial(variant, 1)))
                .containsExactly(2.0, 0.0);
        assertThat(scenario.notes()).contains("parameters.N.x.y.z: columns left out: n");
    }
}
