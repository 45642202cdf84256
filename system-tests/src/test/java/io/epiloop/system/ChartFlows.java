package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.w3c.dom.Element;

/** Sweeps, colours, thresholds and saved charts in a browser: in report.html, and on the web page. {@link ReportIT} runs these tests. */
abstract class ChartFlows {

    /** X is a · b · t, so its peak is 10 · a · b. */
    private static final String SWEEP = """
            version: 1
            name: '%s'
            parameters: {a: 1, b: 1, beds: 120}
            model: {compartments: {X: 0}, levers: {shut: 0}, transitions: {rise: -> X @ a * b}}
            policies: [{type: on_off, signal: X / 2, on_above: 10 * a, lever: shut, high: 1}]
            outcomes: {highest: peak(X), over: peak(X) > beds, days_shut: integral(shut)}
            variants: {still: {parameters: {b: 0.5}}, grid: {sweep: {a: [1, 2, 3, 4, 5, 6], b: [1, 2, 3, 4, 5]}}}
            simulation: {method: euler, step: 1, days: 10, seed: 1}
            """.formatted(ServedPage.MARKUP);

    private static final String CHART_OF_X = "figure:has([aria-label^='X. '])";

    private final ServedPage page;
    private final Browser browser;

    ChartFlows(ServedPage page) {
        this.page = page;
        browser = page.browser();
    }

    @Test
    void aSweepIsExploredAlikeOnThePageAfterAReloadAndInTheReport() throws Exception {
        String id = page.complete(SWEEP);
        page.open("/#/runs/" + id);
        List<String> colours = explore();
        browser.photograph("sweep");
        browser.driver.navigate().refresh();
        assertThat(chartAnotherVariant()).isEqualTo(colours);

        Path report = page.folder().resolve("sweep.html");
        Files.writeString(
                report, page.api().get("/api/v1/results/" + id + "/report.html").body());
        browser.driver.get(report.toUri().toString());
        assertThat(explore()).isEqualTo(colours).hasSize(9).doesNotHaveDuplicates();
        browser.see("main", "a 1 swept over [1, 2, 3, 4, 5, 6] in grid");
        browser.see(".flow-diagram", "on_off watches X / 2 and sets shut");
        browser.see(".listing", ServedPage.MARKUP);
        assertThat(page.api().get("/api/v1/results/" + id + "/view?variant=31").statusCode())
                .isEqualTo(400);
    }

    /** Returns the colours of the charted variants. */
    private List<String> explore() throws Exception {
        List<String> colours = chartAnotherVariant();
        assertThat(browser.driver.findElements(By.tagName("img"))).isEmpty();

        browser.see("select[name=form]", "").sendKeys("lines");
        browser.see(".sweep", "Dashed: still 5.");
        browser.see("[aria-label^='highest against a. ']", "").sendKeys(Keys.END);
        browser.see(".sweep .u-legend", "300");
        browser.see("select[name=swept]", "").sendKeys("b");
        browser.see(".sweep", "highest against b");

        browser.see("select[name=up]", "").sendKeys("highest");
        browser.see(".cost-map canvas[aria-label='highest against days_shut']", "");

        browser.see(".controls button:last-of-type", "Untick all").sendKeys(Keys.ENTER);
        browser.see("select[name=variant]", "").sendKeys("grid[a=5");
        browser.see(".controls button", "Add").sendKeys(Keys.ENTER);
        browser.see(CHART_OF_X + " .levels", "Dashed: capacity 120; on above 100.");
        browser.see(CHART_OF_X + " .plot", "").sendKeys(Keys.END);
        assertThat(browser.see(CHART_OF_X + " .u-legend", "100").getText()).contains("grid[a=5 b=2]");
        browser.see(CHART_OF_X + " button", "Line").sendKeys(Keys.ENTER);
        browser.driver.switchTo().activeElement().sendKeys("75");
        browser.see(CHART_OF_X + " .levels", "Dashed: 75; capacity 120");
        saveTheChartOfX();
        browser.photographOnAPhone("sweep-phone");
        return colours;
    }

    private List<String> chartAnotherVariant() {
        browser.see("[aria-label^='highest by a and b. ']", "")
                .sendKeys(Keys.RIGHT, Keys.RIGHT, Keys.RIGHT, Keys.UP, Keys.UP, Keys.UP, Keys.ENTER);
        browser.see(".sweep .read-out", "grid[a=3 b=4]: highest 120.");
        browser.see(CHART_OF_X + " .u-legend", "grid[a=3 b=4]");
        return browser.driver.findElements(By.className("swatch")).stream()
                .map(swatch -> swatch.getCssValue("background-color"))
                .toList();
    }

    private void saveTheChartOfX() throws Exception {
        Element svg = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(page.save("Save X as SVG", "X.svg")))
                .getDocumentElement();
        assertThat(svg.getTextContent()).contains("grid[a=5 b=2]", "capacity 120", "on above 100", "75", "day");
        assertThat(svg.getElementsByTagName("image").getLength()).isZero();

        BufferedImage png = ImageIO.read(new ByteArrayInputStream(page.save("Save X as PNG", "X.png")));
        assertThat(png.getWidth()).isEqualTo(2 * Integer.parseInt(svg.getAttribute("width")));
        // The middle of the key in its legend.
        int key = png.getRGB(44, 816);
        assertThat(browser.see(".swatch", "").getCssValue("background-color"))
                .isEqualTo("rgba(%d, %d, %d, 1)".formatted(key >> 16 & 255, key >> 8 & 255, key & 255));
    }

    @Test
    void aVariantWhoseResultsComeFirstHasTheColourOfItsPosition() throws Exception {
        page.open("/");
        assertThat(browser.driver.executeScript("""
                const container = document.body.appendChild(document.createElement("div"));
                const show = epiloopCharts.mount(container);
                show.variants({names: ["slow", "quick"], standard: [0, 1], lines: []});
                const curve = {name: "quick", role: "main", x: [0, 1], y: [1, 1], bands: [], labels: []};
                show([{title: "X", kind: "curves", curves: [curve]}]);
                return container.querySelector(".u-series:last-child .u-marker").style.borderColor;
                """)).isEqualTo("rgb(213, 94, 0)");
    }

    @Test
    void thePageRoundsAMeanToItsInterval() throws Exception {
        String id = page.complete("""
                version: 1
                model: {compartments: {X: 0}, transitions: {arrival: -> X @ 100}}
                outcomes: {x: final(X)}
                simulation: {days: 1, replicates: 999, seed: 1}
                """);
        page.open("/#/runs/" + id);
        browser.see("[data-part=state]", "completed");
        // The interval's half-width is about 1.96 · 10 / √999, or 0.6.
        await().atMost(Processes.PATIENCE)
                .untilAsserted(() -> assertThat(
                                browser.see("[data-part=outcomes]", "base x").getText())
                        .containsPattern("base x \\d+\\.\\d \\d+\\.\\d to \\d+\\.\\d "));
    }
}
