package io.epiloop.postgres.internal;

import com.sun.security.auth.module.UnixSystem;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.io.FileUtils;
import org.tukaani.xz.XZInputStream;

/** Unpacks the PostgreSQL that this build carries, and runs its programs. */
final class PostgresPrograms {
    private static final int NOBODY = 65_534;

    /**
     * PostgreSQL refuses to run as root. In a new user namespace it has no privileges, yet it still owns root's files.
     */
    private static final List<String> IN_NAMESPACE = List.of("unshare", "-U");

    /**
     * The fallback for containers, which often forbid user namespaces: run as the user nobody, with the one capability
     * that lets it pass through root's private folders.
     */
    private static final List<String> AS_NOBODY = List.of(
            "setpriv",
            "--reuid=" + NOBODY,
            "--regid=" + NOBODY,
            "--clear-groups",
            "--securebits=+no_setuid_fixup",
            "--inh-caps=+dac_override",
            "--ambient-caps=+dac_override");

    private final Path home;
    private final boolean isRoot = new UnixSystem().getUid() == 0;
    private final List<String> prefix;

    PostgresPrograms(Path home) throws IOException {
        if (!Files.isDirectory(home)) {
            unpack(home);
        }
        this.home = home.toRealPath();
        prefix = !isRoot
                ? List.of()
                : Stream.of(IN_NAMESPACE, AS_NOBODY)
                        .filter(PostgresPrograms::works)
                        .findFirst()
                        .orElseThrow(
                                () -> new PostgresUnavailableException(
                                        "PostgreSQL cannot run as root, and neither unshare nor setpriv works here; run as another user, or give --database"));
    }

    /** Gives the data to the user that the programs run as, because PostgreSQL refuses data that it does not own. */
    void setOwner(Path data) throws IOException {
        Integer owner = prefix.equals(AS_NOBODY) ? NOBODY : 0;
        if (isRoot && !owner.equals(Files.getAttribute(data, "unix:uid"))) {
            try (Stream<Path> paths = Files.walk(data)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.setAttribute(path, "unix:uid", owner, LinkOption.NOFOLLOW_LINKS);
                }
            }
        }
    }

    void run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(prefix);
        command.add(home.resolve("bin").resolve(program).toString());
        command.addAll(List.of(arguments));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("LC_ALL", "C");
        Process process = builder.start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(program + " said: " + output.strip());
        }
    }

    private static boolean works(List<String> prefix) {
        try {
            return new ProcessBuilder(Stream.concat(prefix.stream(), Stream.of("true"))
                                    .toList())
                            .redirectError(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .onExit()
                            .join()
                            .exitValue()
                    == 0;
        } catch (IOException e) {
            return false;
        }
    }

    /** Unpacks into a draft folder and then renames it, so that an interrupted start leaves no half-filled folder. */
    private static void unpack(Path home) throws IOException {
        String system = System.getProperty("os.name").startsWith("Mac")
                ? "darwin"
                : System.getProperty("os.name").toLowerCase(Locale.ROOT);
        String processor = System.getProperty("os.arch").equals("aarch64") ? "arm_64" : "x86_64";
        InputStream archive = Thread.currentThread()
                .getContextClassLoader()
                .getResourceAsStream("postgres-" + system + "-" + processor + ".txz");
        if (archive == null) {
            throw new PostgresUnavailableException("this build has no PostgreSQL for " + system + " on "
                    + System.getProperty("os.arch") + "; give --database");
        }
        Path draft = home.resolveSibling(home.getFileName() + ".new");
        FileUtils.deleteDirectory(draft.toFile());
        try (TarArchiveInputStream tar =
                new TarArchiveInputStream(new XZInputStream(new BufferedInputStream(archive)))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path target = draft.resolve(entry.getName());
                Files.createDirectories(entry.isDirectory() ? target : Objects.requireNonNull(target.getParent()));
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(target, Path.of(entry.getLinkName()));
                } else if (!entry.isDirectory()) {
                    Files.copy(tar, target);
                    Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rwxr-xr-x"));
                }
            }
        }
        Files.move(draft, home);
    }
}
