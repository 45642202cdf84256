package io.epiloop.cli.internal.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TerminalTest {
    private static List<List<String>> rows(int count) {
        return IntStream.range(0, count).mapToObj(i -> List.of("base", "r" + i)).toList();
    }

    @Test
    void aLongTableKeepsItsFirstAndLastRows() {
        assertThat(Terminal.ends(rows(200))).isEqualTo(rows(200));
        assertThat(Terminal.ends(rows(3000)))
                .hasSize(41)
                .startsWith(List.of("base", "r0"))
                .containsSequence(List.of("base", "r19"), List.of("...", "..."), List.of("base", "r2980"))
                .endsWith(List.of("base", "r2999"));
    }
}
