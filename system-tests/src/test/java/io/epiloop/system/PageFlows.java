package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.openqa.selenium.Keys;

/** The web page's sign-in, list, run and comparison in a browser. {@link TeamIT} runs these tests. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class PageFlows {
    private static final String NAME = "<img src=x onerror=alert(1)> =SUM(A1:A9)";
    private static final String NOTE = "</p><script>alert(2)</script> @cmd|' /C calc'!A0 & ${1+1}";
    private static final String TAG = "<b>=1+1</b> #a&b?";

    private final TeamServer server;
    private Browser browser;
    private Api analyst;
    private String first;
    private String second;

    PageFlows(TeamServer server) {
        this.server = server;
    }

    @BeforeAll
    void submitTwoRuns() throws Exception {
        analyst = server.user("analyst", "submitter");
        String scenario = TeamServer.named(NAME) + "variants: {usual: {}, no_lockdown: {policies: []}}\n";
        first = TeamServer.submit(analyst, scenario, "note", NOTE, "tag", TAG, "tag", "baseline");
        second = TeamServer.submit(
                analyst,
                scenario.replace("high: 0.9", "high: 0.6"),
                "set",
                "beta=0.45",
                "tag",
                TAG,
                "seed",
                "9007199254740993");
        analyst.awaitState(first, "completed");
        analyst.awaitState(second, "completed");
        browser = new Browser(server.folder);
    }

    @AfterAll
    void closeTheBrowser() {
        browser.close();
    }

    @AfterEach
    void noTextHasBecomeMarkup() {
        assertThat(browser.texts("main img, main script, main b")).isEmpty();
    }

    private void open(Api user, String address) {
        browser.driver.get(user.base() + "/assets/app.css");
        browser.driver.executeScript(
                "sessionStorage.clear(); document.cookie = `epiloop_token=${arguments[0]}; path=/`", user.token());
        browser.driver.get(user.base() + "/" + address);
    }

    @Test
    void aWrongOrRevokedTokenGetsAMessageAndAReaderGetsNoButtons() throws Exception {
        Api visitor = server.user("visitor", "reader");
        open(new Api(visitor.base()), "#/runs/" + first.substring(0, 8));
        browser.see("#sign-in", "needs a token");
        assertThat(browser.texts("#wrong-token")).isEmpty();
        browser.press("not; thé token", Keys.ENTER);
        browser.see("#wrong-token", "wrong, or has been revoked");
        browser.photograph("wrong-token");

        browser.press(visitor.token(), Keys.ENTER);
        browser.see("#view h1", NAME);
        browser.see("#account", "visitor (reader)");
        assertThat(browser.texts("[data-part=again], [data-part=label], [data-part=delete]"))
                .isEmpty();
        browser.see("#sign-out", "").click();
        browser.see("#sign-in input", "").sendKeys(visitor.token(), Keys.ENTER);
        browser.see("nav a", "Runs").click();
        browser.see(".runs", "Submitted");
        server.administrator.send("DELETE", "/api/v1/tokens/visitor", "");
        browser.see("#wrong-token", "revoked");
    }

    @Test
    void theListIsSearchedSortedAndPagedFromTheKeyboard() throws Exception {
        open(analyst, "#/");
        browser.see("[data-part=range]", "1 to 25 of 10,0");
        browser.photograph("list");
        browser.tabTo("[data-part=search]").press("archive");
        browser.see("[data-part=range]", "1 to 25 of 9,999");
        browser.see(".runs tbody tr", "beta = 9999");
        browser.tabTo("[data-sort=replicates] button").press(Keys.ENTER);
        browser.see("[aria-sort=ascending]", "Replicates");
        browser.tabTo("[data-part=next]").press(Keys.ENTER);
        browser.see("[data-part=range]", "26 to 50 of 9,999");
        browser.driver.navigate().refresh();
        browser.see(".runs tbody tr", "beta = 26");

        browser.tabTo("[data-part=search]").press("no such words");
        browser.see("[data-part=range]", "No run matches");
    }

    @Test
    void runsAreFoundByTheirTagChosenAndCompared() throws Exception {
        open(analyst, "#/" + TeamServer.query("search", "calc"));
        assertThat(browser.see(".runs tbody tr", NOTE).getText()).contains(NAME, TAG, "analyst");
        browser.tabTo(".runs input").press(Keys.SPACE);
        browser.see("[data-part=search]", "")
                .sendKeys(Keys.BACK_SPACE.toString().repeat(4), "onerror", Keys.ENTER);
        browser.see("[data-part=range]", "1 to 2 of 2");
        browser.see(".runs .tag", TAG).click();
        browser.see("[data-part=chips]", TAG);
        browser.see(".runs tbody tr", "beta = 0.45");
        browser.tabTo(".runs input").press(Keys.SPACE);
        browser.see("[data-part=chosen]", "2 chosen");
        browser.photographOnAPhone("list-phone");
        browser.tabTo("[data-part=compare]").press(Keys.ENTER);

        browser.see(".compared", NOTE);
        assertThat(browser.see("[data-part=differences]", "beta").getText().lines())
                .containsExactlyInAnyOrder(
                        "key A B",
                        "policies[0].high 0.9 0.6",
                        "simulation.seed 1 9007199254740993",
                        "parameters.beta 0.3 0.45");
        browser.see("[data-part=outcomes]", "infected\nusual");
        List<String> means = new ArrayList<>();
        for (String id : List.of(first, second)) {
            means.add(Api.json(analyst.get("/api/v1/results/" + id + "/view"))
                    .at("/table/rows/0/2")
                    .asText());
        }
        assertThat(browser.texts("[data-part=outcomes] tbody tr:first-child td"))
                .extracting(cell -> cell.lines().findFirst().orElseThrow())
                .doesNotHaveDuplicates()
                .isEqualTo(means);
        assertThat(browser.see(".u-legend", "B: usual").getText())
                .contains("A: usual", "A: no_lockdown", "B: no_lockdown");
        browser.photographWhole("compare");
        browser.photographOnAPhone("compare-phone");
        browser.tabTo("[data-part=variant]").press("no_l");
        browser.waitUntil(
                () -> !browser.see(".u-legend", "B: no_lockdown").getText().contains("usual"));
    }

    @Test
    void runsThatStartOnDifferentDatesShareACalendar() {
        open(analyst, "#/");
        browser.see(".runs", "");
        Object charts = browser.driver.executeAsyncScript("""
                const view = (start_date) => ({ charts: [{ title: "I", start_date, curves: [{ name: "base", role: "main", x: [0, 1] }] }] });
                const days = (charts) => `${charts[0].start_date} ${charts[0].curves.map((curve) => `${curve.name} ${curve.x}`).join(" ")}`;
                import("./assets/comparison.js").then(({ chartsTogether }) => arguments[0](
                    [["2020-03-02", "2020-02-28"], ["2020-03-02", undefined]].map((dates) => days(chartsTogether(dates.map(view), "AB")))));""");
        assertThat(charts).isEqualTo(List.of("2020-02-28 A 3,4 B 0,1", "undefined A 0,1 B 0,1"));
    }

    @Test
    void aRunShowsWhoSubmittedItAndItsExactSeed() throws Exception {
        open(server.user("colleague", "submitter"), "#/runs/" + second);
        assertThat(browser.see(".facts", "Seed 9007199254740993").getText())
                .contains("By analyst", "Changed beta = 0.45");
        browser.see("canvas", "");
        assertThat(browser.texts("[data-part=again], [data-part=label], [data-part=delete]"))
                .containsExactly("Edit and run again");
        browser.photograph("own-run");
        browser.tabTo(".scenario summary").press(Keys.ENTER);
        browser.see("[data-part=scenario]", "name: " + NAME);
        browser.photographOnAPhone("run-phone");
    }

    @Test
    void aFailedRunShowsItsScenarioAndIsLabelledEditedAndDeleted() throws Exception {
        String id = TeamServer.submit(analyst, """
                # The rate turns negative.
                version: 1
                name: Too steep
                model: {compartments: {X: 0}, transitions: {arrival: -> X @ 2 - t}}
                simulation: {days: 5, replicates: 2}
                """);
        open(analyst, "#/runs/" + id);
        browser.see("[data-part=error]", "arrival");
        String seed = analyst.run(id).get("seed").asText();
        browser.see(".facts", "Seed " + seed);
        assertThat(browser.see("[data-part=scenario]", "-> X @ 2 - t").getText())
                .contains("seed: " + seed);

        browser.tabTo("[data-part=label]").press(Keys.ENTER, "=1+1 <b>bold</b>", Keys.TAB, "x".repeat(51), Keys.ENTER);
        browser.see("[data-part=refusal]", "1 to 50 characters");
        browser.photograph("labels");
        browser.press(Keys.BACK_SPACE.toString().repeat(51), "<b>i</b>, -2+3,", Keys.ENTER);
        browser.see("[data-part=labels]", "=1+1 <b>bold</b>");
        assertThat(analyst.run(id).get("tags")).hasToString("[\"<b>i</b>\",\"-2+3\"]");
        browser.photograph("failed");

        browser.tabTo("[data-part=again]").press(Keys.ENTER);
        browser.see("#view", "# The rate turns negative.");
        browser.driver.navigate().back();
        browser.see("[data-part=delete]", "").sendKeys(Keys.ENTER);
        browser.driver.switchTo().alert().dismiss();
        assertThat(analyst.get("/api/v1/runs/" + id).statusCode()).isEqualTo(200);
        browser.see("[data-part=delete]", "").sendKeys(Keys.ENTER);
        browser.driver.switchTo().alert().accept();
        browser.see("#view h1", "Runs");
        assertThat(analyst.get("/api/v1/runs/" + id).statusCode()).isEqualTo(404);

        browser.driver.get(analyst.base() + "/#/compare" + TeamServer.query("run", id, "run", first));
        browser.see("[data-part=missing]", "1 of the chosen runs is no longer stored");
    }
}
