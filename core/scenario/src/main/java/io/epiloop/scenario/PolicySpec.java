package io.epiloop.scenario;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A policy as a scenario gives it. The worker evaluates the signals and sets the levers; only the type and the settings
 * reach the controller.
 *
 * @param signals what the policy observes, each named by its text in the scenario
 * @param settings a JSON object of numbers, texts and lists of them
 * @param mostMemory a bound on the numbers that it remembers per replicate, by which requests are sized
 */
public record PolicySpec(
        String type,
        double everyDays,
        List<Variant.Series> signals,
        List<Variant.Lever> levers,
        String settings,
        int mostMemory,
        @Nullable External external) {
    /** The user's own controller, the range of each of its levers, and how many numbers it remembers. */
    public record External(String controller, double[] min, double[] max, int memory) {
        /** It becomes part of a topic's name. */
        public static boolean isName(String text) {
            return text.matches("[A-Za-z0-9][A-Za-z0-9-]{0,63}");
        }
    }
}
