package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Times the list of runs with 10,000 stored. No build runs it; docs/performance.md has its command. */
class RunListBenchmark {
    private static final int REPEATS = 20;

    @Test
    void timeTheList(@TempDir Path folder) throws Exception {
        try (TeamServer server = new TeamServer(folder)) {
            server.start();
            Api reader = server.user("dashboard", "reader");
            for (String query : List.of(
                    "limit=25",
                    "limit=25&offset=9975",
                    "limit=25&offset=5000&sort=name",
                    "limit=25&search=archive+beta%3D1",
                    "limit=25&search=absent",
                    "limit=1000",
                    "limit=10000")) {
                time(
                        query,
                        () -> assertThat(reader.get("/api/v1/runs?" + query).statusCode())
                                .isEqualTo(200));
            }
            try (Browser browser = new Browser(folder)) {
                browser.driver.get(reader.base());
                browser.see("#sign-in input", "").sendKeys(reader.token(), Keys.ENTER);
                browser.see(".runs", "Archive");
                time("the page, from a reload to its rows", () -> {
                    browser.driver.navigate().refresh();
                    browser.see("[data-part=range]", "of 10,000");
                });
            }
        }
    }

    private static void time(String what, Work work) throws Exception {
        long[] milliseconds = new long[REPEATS];
        for (int i = 0; i < REPEATS; i++) {
            long start = System.nanoTime();
            work.run();
            milliseconds[i] = (System.nanoTime() - start) / 1_000_000;
        }
        Arrays.sort(milliseconds);
        System.out.printf(
                "%s: median %d ms, slowest %d ms%n", what, milliseconds[REPEATS / 2], milliseconds[REPEATS - 1]);
    }

    private interface Work {
        void run() throws Exception;
    }
}
