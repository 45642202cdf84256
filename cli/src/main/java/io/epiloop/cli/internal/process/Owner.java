package io.epiloop.cli.internal.process;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The name by which a server tells this user's external controllers from others. The Python client works it out in the same way. */
public final class Owner {
    private Owner() {}

    /** {@code EPILOOP_OWNER}, or else user@host. */
    public static String current() {
        return variable("EPILOOP_OWNER")
                .orElseGet(() -> variable("LOGNAME", "USER").orElse(System.getProperty("user.name")) + "@" + host());
    }

    private static Optional<String> variable(String... names) {
        return Stream.of(names)
                .map(name -> System.getenv().getOrDefault(name, ""))
                .filter(value -> !value.isEmpty())
                .findFirst();
    }

    /** Java looks its host's name up in the DNS, which may be slow or fail, so Linux is asked first. */
    private static String host() {
        try {
            return Files.readAllLines(Path.of("/proc/sys/kernel/hostname")).get(0);
        } catch (IOException notLinux) {
            try {
                return InetAddress.getLocalHost().getHostName();
            } catch (UnknownHostException e) {
                return "localhost";
            }
        }
    }
}
