package io.epiloop.runs.internal.binding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CandidatesTest {
    private static final ControllerId ANNS = new ControllerId("a1", "ann");
    private static final ControllerId ANNS_EDITED = new ControllerId("a2", "ann");
    private static final ControllerId BOBS = new ControllerId("b1", "bob");
    private static final ControllerId RELEASED = new ControllerId("", "");

    private static Candidates running(ControllerId... controllers) {
        return new Candidates("lockdown", List.of(controllers), List.of());
    }

    @Test
    void theSubmittingProcessComesBeforeTheOwnerAndTheOwnerBeforeTheOnlyOne() {
        assertThat(running(ANNS, ANNS_EDITED, BOBS).pick("ann", Set.of("a2"))).contains(ANNS_EDITED);
        assertThat(running(BOBS, ANNS, RELEASED).pick("ann", Set.of())).contains(ANNS);
        assertThat(running(BOBS).pick("ann", Set.of())).contains(BOBS);
        assertThat(running(RELEASED).pick("", Set.of())).contains(RELEASED);
    }

    @Test
    void differentFunctionsLeaveTheChoiceToTheUser() {
        assertThat(running(ANNS, BOBS).pick("eve", Set.of())).isEmpty();
        assertThat(running(ANNS, ANNS_EDITED).pick("ann", Set.of())).isEmpty();
        assertThat(running(RELEASED, BOBS).pick("", Set.of())).isEmpty();
        assertThat(running(RELEASED, BOBS).conflict("")).contains("'none'", "b1 of bob", "--controller lockdown=b1");
    }

    @Test
    void oneFunctionOfTwoOwnersIsOneCandidate() {
        assertThat(running(ANNS, new ControllerId("a1", "bob")).pick("eve", Set.of()))
                .contains(ANNS);
    }

    @Test
    void someoneWhoseControllerHasStoppedDoesNotGetAnothers() {
        Candidates candidates = new Candidates("lockdown", List.of(BOBS), List.of(ANNS));

        assertThat(candidates.pick("ann", Set.of())).isEmpty();
        assertThat(candidates.replacement(null, "ann")).isEmpty();
        assertThat(candidates.conflict("ann")).contains("Start yours again");
    }

    @Test
    void aBoundRunPassesOnlyToASuccessorOfTheSameOwner() {
        assertThat(running(ANNS, ANNS_EDITED).replacement(ANNS, "ann")).isEmpty();
        assertThat(running(BOBS).replacement(ANNS, "ann")).isEmpty();
        assertThat(running(BOBS, ANNS_EDITED).replacement(ANNS, "eve")).contains(ANNS_EDITED);
    }

    @Test
    void aRunOfAControllerWithoutAFingerprintPassesOnlyToItsSubmittersOwn() {
        assertThat(running(RELEASED).replacement(RELEASED, "ann")).isEmpty();
        assertThat(running(RELEASED, BOBS).replacement(RELEASED, "ann")).isEmpty();
        assertThat(running(RELEASED, ANNS).replacement(RELEASED, "ann")).contains(ANNS);
    }
}
