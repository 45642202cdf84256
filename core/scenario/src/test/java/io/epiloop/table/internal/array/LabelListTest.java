package io.epiloop.table.internal.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Samples;
import io.epiloop.scenario.SavedFiles;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelListTest {
    private static List<String> labels(byte[] file) {
        return LabelList.read(file, new LabelList.Reading("region", null, null)).labels();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            region,N~E06000001,5~E06000002,6                          | E06000001 E06000002
            N;Region~5;01001~6;01002                                  | 01001 01002
            region~North East~Côte-d'Or~"Bristol, City of"            | North_East Côte_d_Or Bristol_City_of
            region~Ward 1~Ward 2~Ward 3                               | Ward_1 Ward_2 Ward_3
            code,region~a,North~b,South                               | North South
            region,age,N~b,0,1~b,1,2~a,0,3~a,1,4                      | b a
            People in 2020~~region,N~a,1~b,2~Total,3~Source: census   | a b
            region,N~a,~b,2~c,~d,4                                    | a b c d
            region,N~<5,1~5-74,2~75+,3                                | under_5 5_74 75plus
            "region" "N"~"1" "a" 5~"2" "b" 6                          | a b
            """)
    void labelsComeInTheOrderOfTheFile(String file, String expected) {
        assertThat(labels(SavedFiles.text(file))).containsExactly(expected.split(" "));
    }

    @Test
    void aWorkbookMayHoldNothingButNames() {
        assertThat(labels(SavedFiles.workbook("Regions", SavedFiles.rows("region~North~South"))))
                .containsExactly("North", "South");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            region,N~North East,1~North-East,2 | would both be the label North_East
            region,N~1001,1~01001,2            | differ only in case or leading zeros
            region,N~a,1~,2~c,3                | region has no label here
            name,N~a,1~b,2                     | with 'column': name, N
            North~South                        | write that header above them
            region~Leeds~Bristol, City of~York | put quotes round a label
            """)
    void anUnclearFileIsRefused(String file, String cause) {
        assertThatThrownBy(() -> labels(SavedFiles.text(file))).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            North East | Côte-d'Or | 0-4 | 75+
            01001      | 01002     | <5  | 5 and over
            1          | 2         | 1   | 2
            """)
    void respelledLabelsFindTheirRowsInTheSameFile(String a, String b, String young, String old) {
        byte[] file = SavedFiles.text(
                "region,age,N~%1$s,%3$s,10~%1$s,%4$s,20~%2$s,%4$s,40~%2$s,%3$s,30".formatted(a, b, young, old));
        Scenario scenario = Scenario.read("""
                version: 1
                strata: {region: {path: people.csv}, age: {path: people.csv}}
                parameters: {N.region.age: {path: people.csv}}
                model: {compartments: {S.region.age: N.region.age}}
                simulation: {days: 1}
                """, new Datasets((path, hash) -> file));
        Variant resolved = Scenario.read(scenario.json()).variants().get(0);

        assertThat(IntStream.range(0, 4).mapToDouble(i -> Samples.initial(resolved, i)))
                .containsExactly(10.0, 20.0, 30.0, 40.0);
    }
}
