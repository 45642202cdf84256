package io.epiloop.infer.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.scenario.DatedValues;
import io.epiloop.scenario.Table;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContactDataTest {
    @ParameterizedTest
    @CsvSource({"-10, -30, percent", "-0.1, -0.3, fractions"})
    void mobilityIsTheMeanOfTheUsualColumnsAsAFraction(String retail, String transit, String unit) {
        String file = "date,retail,parks,transit\n2020-03-20," + retail + ",80," + transit + "\n2020-03-21,0,80,0\n";
        List<String> notes = new ArrayList<>();

        Map<LocalDate, Double> means = ContactData.meanMobility(
                Table.read(file.getBytes(StandardCharsets.UTF_8)),
                List.of(),
                name -> new DatedValues.Choices(name, name, "", false, null, List.of(), false, null, "point"),
                notes::add);

        assertThat(means.get(LocalDate.of(2020, 3, 20))).isCloseTo(-0.2, within(1e-12));
        assertThat(notes).contains("averaging retail, transit, as changes in " + unit);
    }

    @ParameterizedTest
    @CsvSource({"0, 0.5", "100, 1", "100, -0.1"})
    void impossibleEmploymentOrWorkFromHomeIsRefused(double employment, double homeShare) {
        LocalDate day = LocalDate.of(2020, 3, 20);

        assertThatThrownBy(() -> ContactData.check(Map.of(day, employment), Map.of(day, homeShare)))
                .hasMessageContaining("employment must be above 0");
    }
}
