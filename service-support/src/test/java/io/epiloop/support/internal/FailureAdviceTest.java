package io.epiloop.support.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.Set;
import java.util.concurrent.CompletionException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.Test;

class FailureAdviceTest {
    private static String explain(Throwable cause) {
        return FailureAdvice.explain("a worker", "go on", new CompletionException("a long statement", cause));
    }

    @Test
    void anSqlErrorGivesItsFirstLineAndARemedy() {
        assertThat(explain(new SQLException("permission denied for table batch\n  Position: 13", "42501")))
                .startsWith("a worker cannot go on: PostgreSQL says 'permission denied for table batch'; ")
                .contains("EPILOOP_DATABASE_USER")
                .doesNotContain("a long statement");
    }

    @Test
    void aRefusalByKafkaNamesTheTopicAndTheRights() {
        assertThat(explain(new TopicAuthorizationException(Set.of("epiloop.results"))))
                .contains("epiloop.results", "Read and Write");
    }

    @Test
    void aLackOfMemoryNamesTheOptionToRaise() {
        assertThat(explain(new OutOfMemoryError())).contains("ran out of memory", "-Xmx");
    }
}
