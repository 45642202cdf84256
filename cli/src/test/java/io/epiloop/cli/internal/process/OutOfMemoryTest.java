package io.epiloop.cli.internal.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class OutOfMemoryTest {
    @Test
    void advisesTwiceTheHeap() {
        assertThat(OutOfMemory.advice("Java heap space", 3L << 30)).contains("3,072 MiB", "-Xmx6g");
    }

    @Test
    void advisesNoHeapWhereThatWouldNotHelp() {
        assertThat(OutOfMemory.advice("unable to create native thread", 1 << 30))
                .contains("--threads")
                .doesNotContain("-Xmx");
        assertThat(OutOfMemory.advice("Requested array size exceeds VM limit", 1 << 30))
                .contains("smaller")
                .doesNotContain("-Xmx");
    }

    @Test
    void findsTheErrorOfAnotherThreadAndNoOtherFailure() {
        assertThat(OutOfMemory.advice(new CompletionException(new OutOfMemoryError())))
                .isPresent();
        assertThat(OutOfMemory.advice(new CompletionException(new StackOverflowError())))
                .isEmpty();
    }
}
