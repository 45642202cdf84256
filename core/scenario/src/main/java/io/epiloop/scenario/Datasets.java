package io.epiloop.scenario;

import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files that scenarios name. A resolved scenario pins each to its content, as in {@code contacts.txt#sha256=…}, and
 * a server goes by that hash alone.
 */
public final class Datasets {
    /** Where the bytes come from. The hash is null until the file is pinned. */
    public interface Source {
        byte[] open(String path, @Nullable String sha256) throws IOException;
    }

    /** For a reader that needs a resolved scenario's names and sizes, and will not simulate it. */
    public static final Datasets UNOPENED = new Datasets(null);

    private static final Pattern PINNED = Pattern.compile("(.*)#sha256=([0-9a-f]{64})", Pattern.DOTALL);
    private static final int MOST_KEPT = 8;

    private record Key(String sha256, EdgeListReader.Layout layout) {}

    private final @Nullable Source source;
    private final Map<Key, EdgeList> recent = new LinkedHashMap<>();

    public Datasets(@Nullable Source source) {
        this.source = source;
    }

    public static String sha256(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    /** Pins the files of a document and of its variants. One that cannot be opened is left for {@link #edges} to report. */
    Node.Mapping pin(Node.Mapping document) {
        Field root = Field.root(document, new ArrayList<>());
        Node.Mapping pinned = document.patched(pinning(root));
        for (Field variant : root.get("variants").entries()) {
            Node.Mapping patch = pinning(variant);
            if (!patch.entries().isEmpty()) {

                pinned = pinned.patched(Node.Mapping.of("variants", Node.Mapping.of(variant.name(), patch)));
            }
        }
        return pinned;
    }

    private Node.Mapping pinning(Field root) {
        if (source != null
                && root.get("model").get("graph").get("path").node() instanceof Node.Scalar path
                && !PINNED.matcher(path.text()).matches()) {
            try {
                String text = path.text() + "#sha256=" + sha256(source.open(path.text(), null));
                return Node.Mapping.of(
                        "model", Node.Mapping.of("graph", Node.Mapping.of("path", new Node.Scalar(text, path.line()))));
            } catch (IOException e) {
                return new Node.Mapping(Map.of(), 0);
            }
        }
        return new Node.Mapping(Map.of(), 0);
    }

    /** Empty if the field has a problem, or if files are not opened here. */
    synchronized Optional<EdgeList> edges(Field field, EdgeListReader.Layout layout) {
        Optional<String> text = field.text();
        if (text.isEmpty() || source == null) {
            return Optional.empty();
        }
        Matcher pinned = PINNED.matcher(text.get());
        String path = pinned.matches() ? pinned.group(1) : text.get();
        String hash = pinned.matches() ? pinned.group(2) : null;
        Key key = new Key(String.valueOf(hash), layout);
        try {
            EdgeList edges = recent.remove(key);
            if (edges == null) {
                byte[] bytes = source.open(path, hash);
                if (!sha256(bytes).equals(hash)) {
                    throw new IOException(
                            "the content is not that of its hash; remove '#sha256=…' to use the file as it is now");
                }
                edges = EdgeListReader.read(bytes, layout);
            }
            recent.put(key, edges);
            if (recent.size() > MOST_KEPT) {
                recent.remove(recent.keySet().iterator().next());
            }
            return Optional.of(edges);
        } catch (IOException e) {
            field.problem(path + ": " + e.getMessage());
        } catch (InvalidScenarioException e) {
            e.problems().forEach(problem -> field.problem(path + (problem.line() > 0 ? ", " : ": ") + problem));
        }
        return Optional.empty();
    }
}
