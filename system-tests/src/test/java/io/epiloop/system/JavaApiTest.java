package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the Java types to the file java-api.txt of each release. */
class JavaApiTest {
    private static final SortedSet<String> TODAY = JavaApi.promises();

    public interface Released {
        int kept(String text);

        int removed();

        int changed(int number);
    }

    public interface Later {
        int kept(String text);

        int changed(long number);
    }

    private static List<String> released() throws IOException {
        try (Stream<Path> folders = Files.list(Processes.ROOT.resolve("system-tests/src/test/resources/released"))) {
            Stream.Builder<String> lines = Stream.builder();
            for (Path folder : folders.toList()) {
                Files.readAllLines(folder.resolve("java-api.txt")).forEach(lines);
            }
            return lines.build().toList();
        }
    }

    private static List<String> broken(List<String> promised, Set<String> kept) {
        return promised.stream().filter(line -> !kept.contains(line)).toList();
    }

    private static Set<String> types(Stream<String> lines) {
        return lines.map(line -> line.replaceFirst("[$:].*", ""))
                .filter(type -> !type.startsWith("protocol."))
                .collect(Collectors.toSet());
    }

    @Test
    void everyReleasedTypeKeepsItsNameAndMembers() throws IOException {
        assertThat(released()).hasSizeGreaterThan(1000);
        assertThat(broken(released(), TODAY)).isEmpty();
    }

    @Test
    void aNewPublicTypeLiesUnderInternal() throws IOException {
        String signatures = String.join("\n", released());
        Set<String> added = new HashSet<>(types(TODAY.stream()));
        added.removeAll(types(released().stream()));
        // A type that stood in a released signature had to stay in its package, and may be public there.
        assertThat(added).allSatisfy(type -> assertThat(signatures).containsPattern(Pattern.quote(type) + "\\b"));
    }

    @Test
    void aMemberThatIsRemovedOrChangedBreaksAPromise() {
        Set<String> later = JavaApi.promises(Later.class)
                .map(line -> line.replace("Later", "Released"))
                .collect(Collectors.toSet());
        assertThat(broken(JavaApi.promises(Released.class).toList(), later))
                .map(line -> line.substring(line.indexOf(": ") + 2))
                .containsExactlyInAnyOrder(
                        "int removed()",
                        "int changed(int)",
                        "can be extended by implementing [changed, kept, removed]");
    }
}
