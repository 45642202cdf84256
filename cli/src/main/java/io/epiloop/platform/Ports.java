package io.epiloop.platform;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** Finds ports on the loopback address. */
final class Ports {
    static final String LOOPBACK = "127.0.0.1";

    private static final Set<Integer> GIVEN = new HashSet<>();

    private Ports() {}

    /**
     * Returns a free port below 32,000. Systems give higher ones to outgoing connections, and one of those could take
     * the port in the seconds before it is bound.
     */
    static synchronized int free() {
        for (int tries = 0; tries < 1000; tries++) {
            int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
            if (isFree(port) && GIVEN.add(port)) {
                return port;
            }
        }
        throw new PlatformException("no port is free on " + LOOPBACK);
    }

    /** Returns the port, and keeps {@link #free} from giving it to another before it is bound. */
    static synchronized int reserve(int port) {
        GIVEN.add(port);
        return port;
    }

    static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port));
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
