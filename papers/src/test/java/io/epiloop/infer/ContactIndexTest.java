package io.epiloop.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class ContactIndexTest {
    private static final LocalDate BASELINE = LocalDate.of(2020, 2, 15);
    private static final LocalDate DAY_10 = BASELINE.plusDays(10);

    @Test
    void weighsHomeWorkAndSocialContactsAsEquation29Does() {
        ContactIndex index = ContactIndex.of(
                new ContactIndex.Sources(
                        new TreeMap<>(Map.of(BASELINE, 150.0, DAY_10, 120.0)),
                        new TreeMap<>(Map.of(BASELINE, 0.2, DAY_10, 0.6)),
                        new TreeMap<>(Map.of(DAY_10.plusDays(3), -0.4)),
                        3,
                        BASELINE),
                BASELINE,
                20);

        assertThat(index.contacts(0)).isEqualTo(1);
        assertThat(index.contacts(10)).isCloseTo((25 + 20 * 0.8 * 0.5 + 35 * 0.6) / 80, within(1e-12));
    }

    @Test
    void aBridgeSkipsTheSlumpButNotTheWorkFromHome() {
        double[] slump = {1, 0.5, 0.9, 0.7};
        ContactIndex bridged = new ContactIndex(slump, slump, slump).bridged(0, 2);

        assertThat(bridged.employment()).containsExactly(new double[] {1, 0.95, 0.9, 0.7}, within(1e-12));
        assertThat(bridged.social()).isEqualTo(bridged.employment());
        assertThat(bridged.away()).isEqualTo(slump);
    }
}
