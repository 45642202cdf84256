package io.epiloop.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.AutoComplete;
import picocli.CommandLine;

class HelpTest {
    static Set<String> commands() {
        return Epiloop.commandLine().getSubcommands().keySet();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void eachCommandsHelpHasAnExampleThatParses(String name) {
        CommandLine epiloop = Epiloop.commandLine();
        Matcher example = Pattern.compile("Example:\n.*epiloop (" + name + "[^>)\n]*)")
                .matcher(epiloop.getSubcommands()
                        .get(name)
                        .setUsageHelpWidth(100)
                        .getUsageMessage());

        assertThat(example.find()).isTrue();
        assertThat(epiloop.parseArgs(example.group(1).strip().split(" "))
                        .subcommand()
                        .commandSpec()
                        .name())
                .isEqualTo(name);
        assertThat(AutoComplete.bash("epiloop", epiloop)).contains("_picocli_epiloop_" + name.replace("-", ""));
    }
}
