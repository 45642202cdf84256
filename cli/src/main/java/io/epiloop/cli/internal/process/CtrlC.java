package io.epiloop.cli.internal.process;

import sun.misc.Signal;

/** Tells Ctrl-C from the other signals that end the JVM. A shutdown hook alone cannot, and Java has no other API for signals. */
public final class CtrlC {
    private static final int STATUS_AFTER_A_SIGNAL = 128;

    private volatile boolean wasPressed;

    private CtrlC() {}

    /** Ctrl-C goes on ending the process through its shutdown hooks. */
    public static CtrlC watch() {
        CtrlC watch = new CtrlC();
        try {
            Signal.handle(new Signal("INT"), signal -> {
                watch.wasPressed = true;
                System.exit(STATUS_AFTER_A_SIGNAL + signal.getNumber());
            });
        } catch (IllegalArgumentException e) {
            // Under -Xrs the JVM handles no signals, and runs no hooks after one.
        }
        return watch;
    }

    public boolean wasPressed() {
        return wasPressed;
    }
}
