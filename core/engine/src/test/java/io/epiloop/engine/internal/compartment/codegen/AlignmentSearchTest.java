package io.epiloop.engine.internal.compartment.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AlignmentSearchTest {
    private static long blocksAt(AlignmentSearch search, int quickest, int blocks) {
        long there = 0;
        for (int block = 0; block < blocks; block++) {
            there += search.start() == quickest ? 1 : 0;
            search.fired(search.start() == quickest ? 100 : 150);
        }
        return there;
    }

    @Test
    void nearlyAllBlocksStartAtTheQuickestIndexEvenAfterTheArrayHasMoved() {
        AlignmentSearch search = new AlignmentSearch(8);
        assertThat(blocksAt(search, 6, 100_000)).isGreaterThan(99_000);
        assertThat(blocksAt(search, 1, 100_000)).isGreaterThan(95_000);
    }
}
