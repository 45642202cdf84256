package io.epiloop.runs.internal.editor;

import io.epiloop.scenario.Limit;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.JsonText;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.YamlReader;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.PinnedPath;
import io.epiloop.table.internal.TextDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A scenario that is being written, and the files uploaded for it. Its text names them by path, as it would on a disk. */
final class Draft {
    /**
     * A file, and the first place that names it.
     *
     * @param upload the name under which it was uploaded, if it was
     * @param owner the mapping with the path, and with the keys that say how to read it
     */
    record Use(
            String path, @Nullable String upload, @Nullable String sha256, String key, int line, Field owner) {}

    /** In these the user chooses the names, so {@code path} may be a parameter or a compartment. */
    private static final Pattern NAMED_ENTRIES =
            Pattern.compile("(variants\\.[^.]+\\.)?(parameters|observables|outcomes|sweep"
                    + "|model\\.(compartments|levers|helpers|variables|transitions|stages|daily_caps))|.*\\.set");

    private final String text;
    private final Node document;
    private final Map<String, String> uploads = new LinkedHashMap<>();

    /** By the path as it is written, with any hash. */
    private final Map<String, Use> named = new LinkedHashMap<>();

    /** Throws an {@link InvalidScenarioException} if the text is not YAML. */
    Draft(String written, Map<String, String> uploads) {
        byte[] bytes = written.getBytes(StandardCharsets.UTF_8);
        Limit.SCENARIO_KIB.enforce(0, bytes.length / 1024.0);
        text = TextDecoder.decode(bytes);
        document = YamlReader.read(text, new ArrayList<>());
        this.uploads.putAll(uploads);
        find(Field.root(document, new ArrayList<>()));
    }

    private void find(Field owner) {
        for (Field entry : owner.node() instanceof Node.Sequence ? owner.items() : owner.entries()) {
            if (!(entry.node() instanceof Node.Scalar scalar)) {
                find(entry);
            } else if (namesFile(owner, entry)) {
                PinnedPath pin = PinnedPath.of(scalar.text());
                named.putIfAbsent(
                        scalar.text(), new Use(pin.path(), null, pin.sha256(), owner.path(), scalar.line(), owner));
            }
        }
    }

    private static boolean namesFile(Field owner, Field entry) {
        return entry.name().equals(FileKeys.PATH.name())
                ? !NAMED_ENTRIES.matcher(owner.path()).matches()
                : entry.name().equals("tasks") && owner.name().equals("hub");
    }

    Node document() {
        return document;
    }

    /** Those that the scenario names, and then the uploads that it does not. */
    List<Use> files() {
        List<Use> files = new ArrayList<>();
        for (Use use : named.values()) {
            String upload = use.sha256() == null ? uploadFor(use.path()) : null;
            files.add(
                    upload == null
                            ? use
                            : new Use(use.path(), upload, uploads.get(upload), use.key(), use.line(), use.owner()));
        }
        Field nowhere = Field.root(Node.Mapping.NONE, new ArrayList<>());
        uploads.forEach((name, sha256) -> {
            if (files.stream().noneMatch(use -> name.equals(use.upload()))) {
                files.add(new Use(name, name, sha256, "", 0, nowhere));
            }
        });
        return files;
    }

    /** A browser gives a file's name without its folder. That name serves unless two of the scenario's paths end in it. */
    private @Nullable String uploadFor(String path) {
        String name = fileName(path);
        boolean isUnique = named.values().stream()
                        .map(use -> plain(use.path()))
                        .filter(other -> fileName(other).equals(name))
                        .distinct()
                        .count()
                == 1;
        return Stream.of(plain(path), isUnique ? name : plain(path))
                .flatMap(wanted ->
                        uploads.keySet().stream().filter(upload -> plain(upload).equals(wanted)))
                .findFirst()
                .orElse(null);
    }

    private static String plain(String path) {
        return TextDecoder.normalised(path).replaceFirst("^(\\./)+", "");
    }

    private static String fileName(String path) {
        return plain(path).replaceFirst("(?s).*[/\\\\]", "");
    }

    /**
     * Every line stays where it is, so that a problem's line is that of the draft. The empty stream lets a file of draws get the same
     * rows as under {@code simulate}.
     */
    String pinnedText() {
        String pinned = text;
        for (Use use : files()) {
            if (use.upload() != null && !use.key().isEmpty()) {
                String json = JsonText.of(new Node.Scalar(use.path(), 0)).replaceAll("^\"|\"$", "");
                String spellings = Stream.of(use.path(), use.path().replace("'", "''"), json)
                        .map(Pattern::quote)
                        .collect(Collectors.joining("|"));
                pinned = pinned.replaceAll(
                        "(?m)(?<![\\w.])(?:path|tasks)[\"']?\\s*:\\s*(?:&\\S+\\s+)?([\"']?)(?:" + spellings
                                + ")(?=\\1[ \\t]*(?:[,}\\]]|[ \\t]#|$))",
                        "$0" + new PinnedPath("", use.sha256(), "").text());
            }
        }
        return pinned;
    }
}
