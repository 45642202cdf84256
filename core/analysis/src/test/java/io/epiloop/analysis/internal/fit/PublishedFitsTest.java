package io.epiloop.analysis.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Scenario;
import io.epiloop.testing.internal.PublicData;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real outbreaks, against values that were computed by other means: a matrix exponential, quadrature, and a filter in NumPy. */
class PublishedFitsTest {
    private static Scenario read(String name, String data) throws IOException {
        try (InputStream in = PublishedFitsTest.class.getResourceAsStream("/fits/" + name + ".yaml")) {
            return Fits.read(new String(in.readAllBytes(), StandardCharsets.UTF_8), data);
        }
    }

    @BeforeAll
    static void needThePublicData() {
        var unused = PublicData.file("data/fitting");
    }

    @ParameterizedTest
    @CsvSource({"3.204, 0.019, -40.581933", "3.39, 0.0212, -40.958573"})
    void eyamHasItsExactLikelihood(double removal, double infection, double expected) throws Exception {
        Scenario scenario = Fits.read("""
                model:
                  compartments: {S: 254, I: 7}
                  transitions: {infection: S -> I @ %s * S * I, removal: I -> @ %s * I}
                fit:
                  data: {path: fitting/eyam_1666.csv}
                  observations: {S: {of: S, likelihood: {type: exact}}, I: {of: I, likelihood: {type: exact}}}
                simulation: {days: 4, seed: 1}
                """.formatted(infection, removal), "");

        LikelihoodEstimate estimate = Fits.likelihood(scenario, 10_000, 30);

        assertThat(estimate.se()).isLessThan(0.15);
        assertThat(estimate.logLikelihood()).isCloseTo(expected, within(4 * estimate.se()));
    }

    @Test
    void theBoardingSchoolHasItsLikelihoodAndItsPosterior() throws Exception {
        Scenario scenario = read("boarding-school", "");

        assertThat(Fits.likelihood(scenario.patched("parameters: {beta: 1.73, gamma: 0.54, phi: 0.1}"), 1, 1)
                        .logLikelihood())
                .isCloseTo(-60.89502, within(1e-5));
        Conclusion.Fit fit = Fits.fit(scenario);
        Fits.assertPosterior(fit, "beta", 1.7349, 0.0528);
        Fits.assertPosterior(fit, "gamma", 0.5420, 0.0454);
        Fits.assertPosterior(fit, "phi", 0.1375, 0.0748);
        assertThat(fit.getWarningsList()).isEmpty();
    }

    @Test
    @Tag("long")
    void londonMeaslesHasItsLikelihood() throws Exception {
        LikelihoodEstimate estimate = Fits.likelihood(read("london-measles", ""), 4000, 4);

        System.out.println("measured: London measles, " + estimate);
        assertThat(estimate.logLikelihood()).isCloseTo(-3802.3, within(3.0));
    }

    @Test
    @Tag("soak")
    void aDriftingModelFollowsTheWavesOfUsDeathsAndIsBacktested() throws Exception {
        List<String> lines = Files.readAllLines(PublicData.file("data/us-2020/time_series_covid19_deaths_global.csv"));
        List<String> dates = List.of(lines.get(0).split(",", -1));
        String[] totals = lines.stream()
                .filter(line -> line.startsWith(",US,"))
                .findFirst()
                .orElseThrow()
                .split(",", -1);
        StringBuilder weekly = new StringBuilder("date,deaths\n");
        for (int column = dates.indexOf("3/7/20"); column <= dates.indexOf("12/26/20"); column += 7) {
            weekly.append(dates.get(column)).append(',').append(totals[column]).append('\n');
        }

        Conclusion.Fit fit = Fits.fit(read("us-deaths", weekly.toString()));

        System.out.println("measured: US deaths, " + FitExhibits.backtest(fit).rows());
        assertThat(fit.getWarningsList())
                .noneMatch(warning -> warning.contains("does not follow") || warning.contains("worth only"));
        assertThat(fit.getLastDay()).isEqualTo(287);
        assertThat(fit.getScores(0).getValues()).isEqualTo(4);
        assertThat(fit.getScores(0).getWis()).isPositive().isFinite();
    }
}
