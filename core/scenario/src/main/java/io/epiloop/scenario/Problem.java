package io.epiloop.scenario;

/**
 * One thing wrong with a scenario.
 *
 * @param line counted from 1, or 0 if the value did not come from the file
 * @param key the path to the value, such as {@code model.transitions.onset}; empty for the file as a whole
 */
public record Problem(int line, String key, String cause) {
    @Override
    public String toString() {
        return (line > 0 ? "line " + line + ": " : "") + (key.isEmpty() ? "" : key + ": ") + cause;
    }
}
