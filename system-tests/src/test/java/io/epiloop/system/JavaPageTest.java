package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the program in docs/reference/java.md from the page's own text, and runs it as its reader would. */
class JavaPageTest {
    private static String block(String page, String language) {
        Matcher block = Pattern.compile("(?s)```" + language + "\n(.*?)```").matcher(page);
        assertThat(block.find()).as("a block of %s", language).isTrue();
        return block.group(1);
    }

    @Test
    @Timeout(120)
    void theExamplePrintsWhatThePageSays(@TempDir Path folder) throws Exception {
        String page = Files.readString(Processes.ROOT.resolve("docs/reference/java.md"));
        Path source = Files.writeString(folder.resolve("Lockdown.java"), block(page, "java"));
        Path errors = folder.resolve("errors");

        Process program = new ProcessBuilder(
                        Processes.JAVA,
                        "--add-modules",
                        "jdk.incubator.vector",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString(),
                        folder.toString())
                .redirectError(errors.toFile())
                .start();
        String output = new String(program.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(program.waitFor()).as(Files.readString(errors)).isZero();
        assertThat(output).isEqualTo(block(page, "text"));
        assertThat(Files.readAllLines(folder.resolve("outcomes.csv"))).hasSize(1 + 2 * 200);
    }
}
