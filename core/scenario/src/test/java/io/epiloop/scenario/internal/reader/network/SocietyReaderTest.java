package io.epiloop.scenario.internal.reader.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.internal.network.Society;
import io.epiloop.scenario.internal.network.Wiring;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SocietyReaderTest {
    private static final Map<String, String> FILES = Map.of(
            "edges.csv", "source,target,layer\nann,bob,home\nbob,cy,Work.\ncy,dee,work\n",
            "people.csv", "id,age\ndee,70\nann,4\nbob,18\ncy,40\nloner,17.9\n",
            "timed.csv", "time,i,j\n2020-03-02 12:00,ann,bob\n2020-03-04T06:00:00,bob,cy\n",
            "gap.csv", "source,target,layer\nann,bob,home\nbob,cy,\n",
            "grouped.csv", "time;i;j\n20;ann;bob\n1.260;bob;cy\n",
            "few.csv", "id,age\nann,4\nbob,18\n",
            "matrix.csv", ",old,young\nold,1,4\nyoung,2,3\n");

    private static final String STAGES = """
              latent: {type: fixed, mean: 1}
              infectious: {type: fixed, mean: 4}
            simulation: {days: 10, seed: 1}
            """;
    private static final String TOWN = """
            version: 1
            model:
              type: network
              population: 1000
              groups: {young: {share: 0.25}, old: {share: 0.75}}
              layers:
                home: {graph: {type: households, sizes: [0.5, 0.5]}, contacts_per_day: 3, transmission: 0.1, activity: 1 - closed}
              levers: {closed: 0}
              initial_infectious: 5
            """ + STAGES;
    private static final String OF_FILES = """
            version: 1
            model:
              type: network
              people: {path: people.csv, group: age}
              groups: {young: {range: [0, 18]}, old: {range: [18, 200]}}
              layers:
                home: {graph: {type: file, path: edges.csv, layer: home}, contacts_per_day: 3, transmission: 0.1}
                work: {graph: {type: file, path: edges.csv, layer: work}, contacts_per_day: 3, transmission: 0.1}
                events: {graph: {type: file, path: timed.csv, replay: true}, transmission: 0.1}
              initial_infectious: [dee, cy]
            """ + STAGES;

    private static Society read(String text, String patch) {
        Datasets datasets = new Datasets((path, hash) -> FILES.get(path).getBytes(StandardCharsets.UTF_8));
        Scenario scenario =
                Scenario.read(Scenario.read(text).patched("model: " + patch).json(), datasets);
        return ((NetworkModel) scenario.variants().get(0).model()).society();
    }

    @Test
    void allFilesAgreeOnWhoIsWho() {
        Society society = read(OF_FILES, "{}");

        assertThat(society.demography().roster().ids()).containsExactly("cy", "ann", "bob", "dee", "loner");
        assertThat(society.demography().sizes()).containsExactly(2, 3);
        assertThat(society.firstCases().named()).containsExactly(0, 3);
        assertThat(((Wiring.FromFile) society.layers().get(1).wiring()).file().ids())
                .containsExactly("cy", "bob", "dee");
        Wiring.FromFile events = (Wiring.FromFile) society.layers().get(2).wiring();
        assertThat(Arrays.stream(events.file().meetings().times()).map(events.replay()::day))
                .containsExactly(0.5, 2.25);
        assertThat(events.replay().periodDays()).isEqualTo(3);
    }

    /** Young and old meet 250 · 2 times a day by one row and 750 · 4 by the other, so 1,750 times. */
    @Test
    void aMatrixIsReadByItsLabelsAndGivesTheContactsADay() {
        Society society = read(
                TOWN,
                "{layers: {other: {graph: {type: mixing, degree: 5, matrix: {path: matrix.csv}}, transmission: 0.1}}}");

        assertThat(society.layers().get(1).contactsPerDay()).isEqualTo((250 * 3 + 2 * 1750 + 750 * 1) / 1000.0);
    }

    /** A variant of a fit may have a seed of its own, and must still take over from the past. */
    @Test
    void withItsOwnSeedAModelIsTheSameInEveryRun() {
        for (String model : List.of(
                "{seed: 7}",
                "{groups: null, layers: null, levers: null, graph: {type: regular, degree: 4, seed: 7}, contacts_per_day: 1, transmission: 1}")) {
            assertThat(read(TOWN.replace("seed: 1", "seed: 2"), model)).isEqualTo(read(TOWN, model));
        }
    }

    @Test
    void aLockdownThatAnActivityReadsActsNowhereElse() {
        assertThat(read(TOWN, "{levers: {lockdown: 0}}").locksAllLayers()).isTrue();
        assertThat(read(TOWN, "{levers: {lockdown: 0}, layers: {home: {activity: 1 - closed * lockdown}}}")
                        .locksAllLayers())
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {groups: {old: {share: 0.5}}} | the shares add up to 0.75
            {layers: {home: {who: [yuong]}}} | unknown group 'yuong'
            {layers: {home: {activity: 1 - closed * I}}} | may read only parameters, levers, tables and t
            {season: 1 + closed} | may read only parameters, tables and t
            {levers: {masks: 0}} | must stand in a layer's activity
            {transmission: 0.1} | has no effect beside layers
            {layers: {home: {kept_in_quarantine: 1}}} | has no effect under response none
            {groups: {old: {fatality: 0.1}}} | has no effect without a hospital
            {initial_infectious: [ann]} | only the people of a file have ids
            {initial_infectious: {young: 251}} | from 0 to 250
            {initial_immune: 996} | from 0 to 995
            {vaccination: {doses: 5, against_infection: 1, rings: [home]}} | confirms no case
            {vaccination: {doses: 5, against_infection: 1, priority: [old, [young, old]]}} | names a group twice
            {layers: {home: {graph: {type: mixing, sizes: null, degree: 3, matrix: [[1, 2]]}}}} | a row and a column for each of young, old
            """)
    void aMistakeIsNamed(String patch, String message) {
        assertThatThrownBy(() -> read(TOWN, patch)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {layers: {home: {graph: {layer: hom}}}} | unknown layer 'hom'
            {layers: {home: {graph: {path: gap.csv}}}} | this edge has no layer
            {layers: {home: {graph: {path: timed.csv}}}} | no column is headed 'layer'
            {layers: {events: {graph: {period: 2}}}} | from 3 to
            {layers: {events: {contacts_per_day: 2}}} | has no effect where a file's contacts are replayed
            {layers: {events: {graph: {path: grouped.csv, time_unit: 1}}}} | thousands or decimals
            {people: {path: few.csv}} | has no row for cy, dee
            {groups: {young: {range: [5, 18]}}} | no group takes '4'
            {groups: {young: {range: [0, 19]}}} | both take '18'
            {initial_infectious: [eve]} | no file names the person 'eve'
            """)
    void soIsOneInTheFiles(String patch, String message) {
        assertThatThrownBy(() -> read(OF_FILES, patch)).hasMessageContaining(message);
    }
}
