package io.epiloop.scenario;

import java.util.List;
import java.util.stream.Collectors;

/** A scenario that cannot run, with everything that is wrong with it. */
public final class InvalidScenarioException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient List<Problem> problems;

    public InvalidScenarioException(List<Problem> problems) {
        super(problems.stream().map(Problem::toString).collect(Collectors.joining("\n")));
        this.problems = List.copyOf(problems);
    }

    public InvalidScenarioException(int line, String cause) {
        this(List.of(new Problem(line, "", cause)));
    }

    public List<Problem> problems() {
        return problems;
    }
}
