package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The guarantees and the methods name the tests that hold them. This keeps those names true when a test is renamed or moved. */
class NamedTestsTest {
    /** Such as `FaultsIT.oneFault`, `FaultsIT` or `test_binding.test_two_people`, and perhaps a mark for the soak profile. */
    private static final Pattern NAMED = Pattern.compile("`(\\w+(?:Test|IT)|test_\\w+)(?:\\.(\\w+))?`( \\(soak\\))?");

    private static final Set<String> WITHOUT_TESTS = Set.of("main", "target", "node_modules", "results", "build");
    private static final String SOAK = "@Tag(\"soak\")";
    private static final Map<String, Path> SOURCES = new HashMap<>();

    @BeforeAll
    static void findSources() throws IOException {
        Files.walkFileTree(Processes.ROOT, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                Path relative = Processes.ROOT.relativize(folder);
                String name = relative.getFileName().toString();
                boolean isOutside = !relative.toString().contains("src/test/")
                        && (name.startsWith(".") || WITHOUT_TESTS.contains(name));
                return isOutside ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                SOURCES.put(file.getFileName().toString().replaceFirst("\\.(java|py)$", ""), file);
                return FileVisitResult.CONTINUE;
            }
        });
    }

    private static String read(String page) throws IOException {
        return Files.readString(Processes.ROOT.resolve("docs/explanations").resolve(page));
    }

    @ParameterizedTest
    @ValueSource(strings = {"guarantees.md", "methods.md"})
    void eachNamedTestExistsAndIsMarkedIfOnlyTheSoakProfileRunsIt(String page) throws IOException {
        List<MatchResult> names = NAMED.matcher(read(page)).results().toList();

        assertThat(names).isNotEmpty();
        for (MatchResult name : names) {
            assertThat(SOURCES.keySet()).as(name.group()).contains(name.group(1));
            String source = Files.readString(Objects.requireNonNull(SOURCES.get(name.group(1))));
            boolean isSoak = source.contains("\n" + SOAK);
            if (name.group(2) != null) {
                int at = Math.max(
                        source.indexOf("void " + name.group(2) + "("), source.indexOf("def " + name.group(2) + "("));
                assertThat(at).as("where %s is declared", name.group()).isPositive();
                String annotations = source.substring(source.lastIndexOf("\n\n", at), at);
                isSoak |= annotations.contains(SOAK);
            }
            assertThat(name.group(3) != null)
                    .as("whether %s is marked (soak)", name.group())
                    .isEqualTo(isSoak);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"guarantees.md", "methods.md"})
    void eachListedClaimNamesATestOrSaysThatItHasNone(String page) throws IOException {
        assertThat(read(page)
                        .lines()
                        .dropWhile(line -> !line.equals("## How these claims are tested"))
                        .filter(line -> line.startsWith("| ") && !line.startsWith("| Claim |")))
                .isNotEmpty()
                .allMatch(row -> NAMED.matcher(row).find() || row.contains("Not tested"));
    }
}
