package io.epiloop.engine;

import io.epiloop.scenario.Numbers;

/** A batch that cannot be simulated, however often it is tried. The message is for the scenario's author. */
public final class SimulationException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public SimulationException(String message) {
        super(message);
    }

    public SimulationException(int replicate, double day, String cause) {
        this("replicate " + replicate + ", day " + Numbers.text(Numbers.rounded(day, 6)) + ": " + cause);
    }

    public SimulationException inVariant(String name) {
        return new SimulationException("variant " + name + ", " + getMessage());
    }
}
