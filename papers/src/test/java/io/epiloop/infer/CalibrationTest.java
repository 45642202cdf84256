package io.epiloop.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;

class CalibrationTest {
    @Test
    void theRatesGiveBackWhatIsObservedOfTheDisease() {
        Calibration disease = Calibration.PAPER.with(Map.of("fatality", 0.007, "days_infectious", 10.0));
        double symptomaticShare = disease.beta() / disease.k();

        assertThat(symptomaticShare).isCloseTo(0.6, within(1e-12));
        assertThat(1 / disease.phi() + 1 / disease.k()).isCloseTo(6, within(1e-12));
        assertThat(1 / disease.k() + symptomaticShare / disease.m()).isCloseTo(10, within(1e-12));
        assertThat(symptomaticShare * disease.delta() / disease.m()).isCloseTo(0.007, within(1e-12));
    }

    @Test
    void symptomsBeforeInfectiousnessAreRefused() {
        assertThatThrownBy(() -> Calibration.PAPER.with(Map.of("days_to_symptoms", 2.0)))
                .hasMessageContaining("a rate that is not above 0");
    }
}
