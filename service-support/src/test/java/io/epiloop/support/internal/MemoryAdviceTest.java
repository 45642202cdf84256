package io.epiloop.support.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MemoryAdviceTest {
    @Test
    void theCommandIsToldItsVariableAndAHeapOfTwiceTheSize() {
        assertThat(MemoryAdvice.text(1536L << 20, true))
                .isEqualTo("its heap is 1,536 MiB; raise it, for example with EPILOOP_JAVA_OPTS=-Xmx3g");
    }

    @Test
    void aServiceIsNotToldAVariableThatOnlyTheLauncherReads() {
        assertThat(MemoryAdvice.text(100L << 20, false))
                .contains("-Xmx1g", "container")
                .doesNotContain("EPILOOP_JAVA_OPTS");
    }
}
