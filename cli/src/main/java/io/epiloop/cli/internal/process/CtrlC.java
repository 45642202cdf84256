package io.epiloop.cli.internal.process;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Tells Ctrl-C from the other signals that end the JVM. A shutdown hook alone cannot, and Java has no other API for signals. */
public final class CtrlC {
    private static final int STATUS_AFTER_SIGINT = 130;

    private volatile boolean wasPressed;

    private CtrlC() {}

    /**
     * Ctrl-C goes on ending the process through its shutdown hooks. {@code sun.misc.Signal} is reached by reflection, because javac
     * warns of it in a way that cannot be suppressed.
     */
    public static CtrlC watch() {
        CtrlC watch = new CtrlC();
        Runnable pressed = () -> {
            watch.wasPressed = true;
            System.exit(STATUS_AFTER_SIGINT);
        };
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.lookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(pressed);
            signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance("INT"),
                            MethodHandleProxies.asInterfaceInstance(
                                    handler, MethodHandles.dropArguments(run, 0, signal)));
        } catch (ReflectiveOperationException e) {
            // Under -Xrs the JVM handles no signals, and runs no hooks after one.
        }
        return watch;
    }

    public boolean wasPressed() {
        return wasPressed;
    }
}
