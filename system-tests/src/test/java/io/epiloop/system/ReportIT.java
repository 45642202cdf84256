package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** report.html, and the charts and the editor of the web page, in a browser. It needs Chromium and its driver. */
@Tag("long")
class ReportIT {
    private static final int REGIONS = 500;

    /** In region k, X is k · t / 8 until day 20, and 0 from then on. The second variant doubles it. */
    private static final String SCENARIO = """
            version: 1
            strata: {region: [%s]}
            parameters: {k.region: %s, pace: 1}
            model:
              compartments: {X.region: 0}
              levers: {shut.region: 0.5}
              transitions: {rise: -> X.region @ pace * k.region / 8 * (t < 20)}
              events: [{at: 20, set: {X.region: 0}}]
            outcomes: {highest: peak(X), highest.region: peak(X.region)}
            variants: {slow: {}, fast: {parameters: {pace: 2}}}
            simulation: {method: euler, step: 1, days: 40, start_date: 2020-02-15, seed: 1}
            """.formatted(
                    IntStream.range(0, REGIONS).mapToObj(k -> "r" + k).collect(Collectors.joining(", ")),
                    IntStream.range(0, REGIONS).boxed().toList());

    @TempDir
    static Path folder;

    private static ServedPage page;

    @BeforeAll
    static void serve() throws IOException {
        page = ServedPage.start(folder);
    }

    @AfterAll
    static void stop() {
        page.close();
    }

    @Nested
    class Charts extends ChartFlows {
        Charts() {
            super(ReportIT.page);
        }
    }

    @Nested
    class Editor extends EditorFlows {
        Editor() {
            super(ReportIT.page);
        }
    }

    @Test
    void aReaderFindsAnyOfManyRegionsAndReadsItsValues() throws Exception {
        Processes processes = page.processes();
        Browser browser = page.browser();
        Path report = processes.results("simulate", processes.write(SCENARIO)).resolve("report.html");
        browser.driver.get(report.toUri().toString());
        explore(browser);

        String id = page.complete(SCENARIO);
        page.open("/#/runs/" + id);
        explore(browser);
        assertThat(page.api().get("/api/v1/results/" + id + "/report.html").body())
                .isEqualTo(Files.readString(report));
    }

    private static void explore(Browser browser) throws IOException {
        browser.see(".strata", "500 strata; each line blends 2 of them");
        browser.see(".heat-maps", "X.region: fast");
        browser.see(".heat-maps .ruler", "29 Feb");
        browser.see(".picked-name", "r499");
        browser.see("body", "shut.region, unweighted mean of the strata");
        assertThat(browser.see("table", "highest").getText()).doesNotContain("highest.r");

        browser.see("select[name=order]", "").sendKeys("highest");
        browser.see(".area", "")
                .sendKeys(Keys.HOME, Keys.DOWN, Keys.DOWN, Keys.RIGHT, Keys.RIGHT, Keys.RIGHT, Keys.ENTER);
        browser.see(".read-out", "r497, 18 Feb 2020 (day 3): 186.375. Peak 1,180.38 on 5 Mar 2020 (day 19).");
        browser.see(".picked-name", "r497");

        // Each region reaches its own peak in the second variant, and half of it in the first.
        assertThat(colourOnDay19(browser, 0)).isEqualTo("237,111,56");
        assertThat(colourOnDay19(browser, 1)).isEqualTo("44,12,72");

        WebElement search = browser.see("input[name=stratum]", "");
        search.sendKeys("R16", Keys.ENTER);
        browser.see(".picked-name", "r16");
        browser.see(".strata table", "slow highest.r16 38");
        browser.see(".strata", "X.region in r16");
        search.sendKeys("x");
        browser.see(".strata", "No stratum has that name.");

        browser.see(".long-table th:nth-child(3) button", "mean").sendKeys(Keys.ENTER);
        browser.see(".long-table tbody tr", "highest.r499");
        browser.see(".long-table input", "").sendKeys("slow r123");
        browser.see(".long-table", "1 of 1 rows");
        browser.see(".long-table td button", "highest.r123").sendKeys(Keys.ENTER);
        browser.see(".picked-name", "r123");

        browser.see(".strata input[type=checkbox]", "").sendKeys(Keys.SPACE);
        browser.see(".names", "r124\nr123\nr122");
        assertThat(new String(page.save("Save X.region: fast as SVG", "X.region-fast.svg"), StandardCharsets.UTF_8))
                .contains(">r123</text>", ">29 Feb</text>", "its peak in any variant", "data:image/png");
        browser.photographOnAPhone("strata");
    }

    private static Object colourOnDay19(Browser browser, int variant) {
        return browser.driver.executeScript("""
                const canvas = document.querySelectorAll(".area canvas")[arguments[0]];
                return canvas.getContext("2d").getImageData(canvas.width * 19 / 40, 100, 1, 1).data.slice(0, 3).join();
                """, variant);
    }
}
