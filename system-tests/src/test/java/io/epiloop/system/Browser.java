package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionFactory;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** Headless Chromium, from the programs on the PATH. */
final class Browser implements AutoCloseable {
    private static final int PHONE_WIDTH = 360;

    final ChromeDriver driver;

    Browser(Path downloads) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--window-size=1280,1400")
                .setExperimentalOption("prefs", Map.of("download.default_directory", downloads.toString()));
        if (new UnixSystem().getUid() == 0) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
    }

    private static File onPath(String program) {
        return Pattern.compile(":")
                .splitAsStream(System.getenv("PATH"))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new AssertionError(program + " is not on the PATH"));
    }

    private static ConditionFactory patiently() {
        return await().atMost(Processes.PATIENCE)
                .pollInterval(Duration.ofMillis(25))
                .ignoreExceptions();
    }

    void waitUntil(Callable<Boolean> condition) {
        patiently().until(condition);
    }

    /** The text of each such element that is visible now. */
    List<String> texts(String selector) {
        return driver.findElements(By.cssSelector(selector)).stream()
                .filter(element -> element.isDisplayed() || element.getTagName().matches("img|script"))
                .map(WebElement::getText)
                .toList();
    }

    /** Types wherever the focus is. */
    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Moves the focus to the first such element with Tab or Shift-Tab, and fails if those do not reach it. */
    Browser tabTo(String selector) {
        WebElement target = see(selector, "");
        for (int presses = 0; !target.equals(driver.switchTo().activeElement()); presses++) {
            assertThat(presses).as("presses of Tab to reach " + selector).isLessThan(100);
            if (Objects.equals(
                    true,
                    driver.executeScript(
                            "return (document.activeElement.compareDocumentPosition(arguments[0]) & Node.DOCUMENT_POSITION_PRECEDING) > 0",
                            target))) {
                new Actions(driver)
                        .keyDown(Keys.SHIFT)
                        .sendKeys(Keys.TAB)
                        .keyUp(Keys.SHIFT)
                        .perform();
            } else {
                press(Keys.TAB);
            }
        }
        return this;
    }

    /** Waits until it is visible and has the text. */
    WebElement see(String selector, String text) {
        return patiently()
                .alias(selector + " with '" + text + "'")
                .until(
                        () -> driver.findElement(By.cssSelector(selector)),
                        element -> element.isDisplayed() && element.getText().contains(text));
    }

    void type(String scenario) {
        driver.executeScript(
                "ace.edit(arguments[0]).setValue(arguments[1], -1)", see(".ace_editor.code", ""), scenario);
    }

    /** Into system-tests/target, for a person to look at. */
    void photograph(String name) throws IOException {
        Files.write(
                Processes.ROOT.resolve("system-tests/target/" + name + ".png"),
                driver.getScreenshotAs(OutputType.BYTES));
    }

    /** Also checks that the page does not scroll sideways there. */
    void photographOnAPhone(String name) throws IOException {
        photographAt(PHONE_WIDTH, name);
    }

    void photographWhole(String name) throws IOException {
        photographAt(1280, name);
    }

    /** A window cannot be as narrow as a phone, so the screen is emulated. */
    private void photographAt(int width, String name) throws IOException {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 2000, "deviceScaleFactor", 1, "mobile", false));
        try {
            waitUntil(() -> Objects.equals(
                    true,
                    driver.executeScript(
                            "return innerWidth === arguments[0] && document.documentElement.scrollWidth <= innerWidth",
                            width)));
        } finally {
            photograph(name);
            driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        }
    }

    @Override
    public void close() {
        driver.quit();
    }
}
