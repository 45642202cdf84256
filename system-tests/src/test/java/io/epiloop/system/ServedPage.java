package io.epiloop.system;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.openqa.selenium.Keys;

/** A server, and a browser that saves its downloads in the folder. */
record ServedPage(Path folder, Processes processes, Api api, Browser browser) implements AutoCloseable {
    static final String MARKUP = "=1+1 <img src=x onerror=alert(1)>";

    static ServedPage start(Path folder) throws IOException {
        Processes processes = new Processes(folder);
        try {
            processes.launch("serve", Map.of(), "serve", "--port", "0");
            await().atMost(Processes.PATIENCE)
                    .until(() -> processes.output("serve").endsWith("\n"));
            Api api = new Api(processes.output("serve").strip().replace("epiloop is ready at ", ""));
            return new ServedPage(folder, processes, api, new Browser(folder));
        } catch (IOException | RuntimeException | AssertionError e) {
            processes.close();
            throw e;
        }
    }

    /** Loads the page afresh, with no draft. */
    void open(String path) {
        browser.driver.get(api.base() + "/examples/index.txt");
        browser.driver.executeScript("sessionStorage.clear()");
        browser.driver.get(api.base() + path);
    }

    /** Runs a scenario to its end, and returns the run's id. */
    String complete(String scenario) throws Exception {
        String id = api.submit(scenario);
        api.awaitState(id, "completed");
        return id;
    }

    /** Presses the button with this label, and returns the file that the browser saves. */
    byte[] save(String label, String name) throws IOException {
        Path file = folder.resolve(name);
        browser.see("[aria-label='" + label + "']", "").sendKeys(Keys.ENTER);
        await().atMost(Processes.PATIENCE).until(() -> Files.exists(file) && Files.size(file) > 0);
        byte[] content = Files.readAllBytes(file);
        Files.delete(file);
        return content;
    }

    @Override
    public void close() {
        try (processes) {
            browser.close();
        }
    }
}
