package io.epiloop.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchException;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Problem;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.core.Response;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ErrorRepliesTest {
    private static ErrorReplies.ProblemDocument replyTo(Throwable failure) {
        try (Response reply = new ErrorReplies().toResponse(failure)) {
            ErrorReplies.ProblemDocument document = (ErrorReplies.ProblemDocument) reply.getEntity();
            assertThat(reply.getMediaType()).hasToString("application/problem+json");
            assertThat(reply.getStatus()).isEqualTo(document.status());
            return document;
        }
    }

    @Test
    void aBadScenarioListsItsProblems() {
        List<Problem> problems = List.of(new Problem(3, "model", "is missing"));
        ErrorReplies.ProblemDocument reply = replyTo(new InvalidScenarioException(problems));

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.problems()).isEqualTo(problems);
    }

    @Test
    void anIdThatIsNoUuidIsAnUnknownRun() {
        assertThat(replyTo(catchException(() -> Refusal.runId("1-1-1-1-1"))))
                .isEqualTo(new ErrorReplies.ProblemDocument(
                        "about:blank", "Not Found", 404, "there is no run 1-1-1-1-1", List.of()));
    }

    @Test
    void anUnknownRoutePointsToTheListOfRoutes() {
        assertThat(replyTo(new NotFoundException()).detail()).contains("/q/openapi");
    }

    @Test
    void anOutageInvitesAnotherTryAndABugRevealsNothing() {
        assertThat(replyTo(new IllegalStateException(new SQLException("refused", "08001")))
                        .status())
                .isEqualTo(503);
        ErrorReplies.ProblemDocument bug = replyTo(new IllegalStateException("a private detail"));
        assertThat(bug.status()).isEqualTo(500);
        assertThat(bug.detail()).doesNotContain("private");
    }

    @Test
    void aLackOfMemoryNamesTheOptionToRaise() {
        assertThat(replyTo(new OutOfMemoryError()).detail()).contains("ran out of memory", "-Xmx");
    }
}
