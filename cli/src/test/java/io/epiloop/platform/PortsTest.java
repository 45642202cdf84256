package io.epiloop.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PortsTest {
    @Test
    void aReservedPortIsNotGivenOutThoughNothingListensOnItYet() {
        IntStream.range(20_000, 26_000).forEach(Ports::reserve);

        assertThat(IntStream.generate(Ports::free).limit(50))
                .doesNotHaveDuplicates()
                .allMatch(port -> port >= 26_000);
    }
}
