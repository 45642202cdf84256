package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** The web page's editor in a browser: completion, errors, data files and the flow diagram. {@link ReportIT} runs these tests. */
abstract class EditorFlows {

    private final ServedPage page;
    private final Browser browser;

    EditorFlows(ServedPage page) {
        this.page = page;
        browser = page.browser();
    }

    private void startWith(String scenario) {
        page.open("/#/new");
        browser.see("[data-part=verdict]", "Replicates in all: 3,000");
        browser.type(scenario);
    }

    private void pressWithControl(CharSequence key) {
        new Actions(browser.driver)
                .keyDown(Keys.CONTROL)
                .sendKeys(key)
                .keyUp(Keys.CONTROL)
                .perform();
    }

    private String draft() {
        return String.valueOf(browser.driver.executeScript("return sessionStorage.getItem('draft')"));
    }

    @Test
    void anErrorIsMarkedAndMendedFromTheKeyboard() throws Exception {
        var unused = browser.driver.manage().logs().get("browser");
        startWith(Samples.SMALL.replace("on_above", "on_abov"));
        browser.see(".code .ace_error", "6");
        browser.see(".code .wrong", "");
        browser.see(".flow-diagram svg[aria-label='Flows: S to I; I to R']", "lockdown");
        browser.photograph("editor");

        browser.driver.findElements(By.cssSelector(".problems button")).stream()
                .filter(problem -> problem.getText().startsWith("line 6: policies[0].on_abov: unknown key"))
                .findFirst()
                .orElseThrow()
                .sendKeys(Keys.ENTER);
        browser.press(Keys.DELETE.toString().repeat("on_abov".length()), "on_ab");
        browser.see(".ace_autocomplete", "required");
        browser.see("#doc-tooltip", "strictly above");
        browser.press(Keys.ENTER);
        browser.see("[data-part=verdict]", "Ready to run");
        assertThat(draft()).isEqualTo(Samples.SMALL);
        // The editor redraws its marks on the next frame.
        browser.waitUntil(() ->
                browser.driver.findElements(By.cssSelector(".code .wrong")).isEmpty());

        browser.press(Keys.ESCAPE, Keys.TAB);
        assertThat(browser.driver.executeScript("return document.activeElement.closest('.code')"))
                .isNull();
        assertThat(new String(page.save("Save the flow diagram as SVG", "flow-diagram.svg"), StandardCharsets.UTF_8))
                .contains(">recovery</text>");
        assertThat(browser.driver.manage().logs().get("browser").getAll())
                .as("nothing is refused by the page's policy, or fails to load, but the wrong draft")
                .extracting(LogEntry::getMessage)
                .allMatch(message -> message.contains("/runs/validate"));
    }

    @Test
    void completionFollowsTheSchemaAndTheScenariosOwnNames() {
        String start = "parameters: {beta: 1}\nmodel:\n  levers:\n    shut: 0\n";
        Map<String, String> expected = new LinkedHashMap<>();
        expected.put("version: 1\nsim^", "+simulation -version");
        expected.put("simulation:\n  days: 9\n  ^\n  seed: 1", "+method -days -seed -model");
        expected.put("simulation: {days: 9, method: ^}", "+ode +binomial -days");
        expected.put("{\n \"simulation\": {\n  \"method\": \"^\"}}", "+ode");
        expected.put("model:\n  type: network\n  ^", "+population -compartments");
        expected.put("model:\n  ^", "+compartments +type -population");
        expected.put("policies:\n  - ^", "+type -kp");
        expected.put("policies:\n- type: ^", "+pid +on_off");
        expected.put("policies:\n  - type: on_off\n  - type: pid\n    ^", "+kp -on_above");
        expected.put("variants:\n  a: {policies: [{^, type: tiers}]}", "+levels -kp");
        expected.put(start + "policies: [{type: pid, lever: ^", "+shut -beta");
        expected.put(start + "  transitions:\n    rise: -> X @ 2 * be^", "+beta +shut");
        expected.put(start + "sweep: {^\nsimulation: {days: 1}", "+beta -shut");
        expected.put(start + "variants: {early: {}}\ncompare:\n  baseline: ^", "+early -beta");
        expected.put(start + "name: x # be^", "-beta");
        page.open("/");
        expected.forEach((text, words) -> {
            Object offered = browser.driver.executeAsyncScript("""
                    const [text, done] = arguments;
                    Promise.all([import("./assets/completion.js"), fetch("assets/schema.json").then((reply) => reply.json())])
                        .then(([{completions}, schema]) => completions(schema, text.replace("^", ""), text.indexOf("^")))
                        .then((all) => done(` ${all.map((each) => each.word).join(" ")} `), (failure) => done(failure.stack));
                    """, text);
            assertThat(Pattern.compile(" ").splitAsStream(words))
                    .as("%s offers%s", text, offered)
                    .allMatch(word ->
                            String.valueOf(offered).contains(" " + word.substring(1) + " ") == word.startsWith("+"));
        });
    }

    @Test
    void anUploadedFileIsPreviewedRunAndKeptForTheNextEdit() throws Exception {
        String name = ServedPage.MARKUP + ".csv";
        String scenario = """
                # Kept as it is.
                version: 1
                name: '%s'
                strata: {region: [north, south]}
                parameters: {N.region: {path: 'data/%s'}}
                model: {compartments: {X.region: N.region}, transitions: {leaving: X.region -> @ 0}}
                outcomes: {people: final(X)}
                simulation: {method: ode, days: 2, seed: 1}
                """.formatted(ServedPage.MARKUP, name);
        startWith(scenario);
        browser.see(".problems", "upload this file under Data files");
        browser.see(".data-file", "The server does not have this file");

        upload(name, "");
        browser.see("[data-part=uploading]", name + " was not uploaded: it is empty");
        upload(name, "Census <b>2020</b>\r\nregion;<i>people</i>\r\nnorth;1.200,5\r\nsouth;34,25\r\n");
        browser.see(".data-file", "<i>people</i>\nnumbers from 34.25 to 1200.5");
        browser.see(".data-file ul", "Census <b>2020</b>");
        browser.see("[data-part=verdict]", "Ready to run");
        browser.see(".flow-diagram svg", "by region");
        assertThat(browser.driver.findElements(By.cssSelector("main img, main b, main i")))
                .isEmpty();
        browser.photographOnAPhone("editor-phone");

        browser.see("nav a[href='#/']", "").sendKeys(Keys.ENTER);
        browser.see("#view h1", "Runs");
        browser.driver.navigate().back();
        browser.see(".data-file", "34.25");
        browser.driver.navigate().refresh();
        browser.see("[data-part=verdict]", "Ready to run");
        browser.see("[data-part=note]", "").sendKeys(ServedPage.MARKUP + " & more");
        browser.see("[data-part=tags]", "").sendKeys("<b>a</b>, =B1", Keys.TAB, Keys.ENTER);
        pressWithControl(Keys.ENTER);
        browser.see("[data-part=outcomes]", "people 1234.75");
        String id = String.valueOf(browser.driver.getCurrentUrl()).replaceFirst(".*/", "");
        JsonNode run = page.api().run(id);
        assertThat(run.get("note").asText()).isEqualTo(ServedPage.MARKUP + " & more");
        assertThat(run.get("tags")).extracting(JsonNode::asText).containsExactlyInAnyOrder("<b>a</b>", "=B1");

        page.open("/#/new?from=" + id);
        browser.see(".data-file", "numbers from 34.25 to 1200.5");
        browser.see("[data-part=verdict]", "Ready to run");
        assertThat(draft()).isEqualTo(scenario);
        browser.see(".data-file button:last-of-type", "Remove").sendKeys(Keys.ENTER);
        browser.see(".problems", "upload this file under Data files");
    }

    private void upload(String name, String content) throws IOException {
        Path file = Files.writeString(
                Files.createTempDirectory(page.folder(), "upload").resolve(name), content);
        browser.see("[data-part=upload]", "").sendKeys(file.toString());
    }

    @Test
    void anExampleBringsItsData() {
        page.open("/#/new");
        browser.see("[data-part=verdict]", "Ready to run");
        browser.see("[data-part=example]", "").sendKeys("from-cases", Keys.TAB, Keys.ENTER);
        browser.see(".data-file", "dates from 2026-03-02 to 2026-04-12");
        browser.see("[data-part=verdict]", "Ready to run. Variants: 4.");
    }
}
