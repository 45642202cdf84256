package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the tutorials as they stand, in a folder that looks like a clone. */
class TutorialIT {
    @TempDir
    Path folder;

    @Test
    @Tag("long")
    void testAFeedbackPolicy() throws Exception {
        assertEveryCommandPrintsWhatThePageShows("tutorials/first-feedback-policy.md");
    }

    @Test
    @Tag("long")
    void chooseAPolicy() throws Exception {
        assertEveryCommandPrintsWhatThePageShows("tutorials/choose-a-policy.md");
    }

    private void assertEveryCommandPrintsWhatThePageShows(String page) throws Exception {
        Files.createSymbolicLink(folder.resolve("epiloop"), Processes.ROOT.resolve("epiloop"));
        Files.createSymbolicLink(folder.resolve("examples"), Processes.ROOT.resolve("examples"));
        Matcher block = Pattern.compile("```(sh|text)\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Processes.ROOT.resolve("docs/" + page)));
        int checked = 0;
        try (Processes processes = new Processes(folder)) {
            while (block.find()) {
                if (block.group(1).equals("sh")) {
                    Processes.Ended ended =
                            processes.finish("step", processes.start("step", Map.of(), "sh", "-ec", block.group(2)));
                    assertThat(ended.status())
                            .as("%s%s", block.group(2), ended.errors())
                            .isZero();
                } else {
                    assertThat(processes.output("step"))
                            .containsSubsequence(block.group(2)
                                    .lines()
                                    .filter(line -> !line.equals("..."))
                                    .toList());
                    checked++;
                }
            }
        }
        assertThat(checked).isGreaterThan(2);
    }
}
