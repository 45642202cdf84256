package io.epiloop.scenario;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.scenario.internal.reader.DrawReader;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.FileParser;
import io.epiloop.scenario.internal.reader.ModelReader;
import io.epiloop.scenario.internal.reader.PinnedPath;
import io.epiloop.scenario.internal.reader.fit.FitKeys;
import io.epiloop.scenario.internal.reader.network.NetworkKeys;
import io.epiloop.scenario.internal.resolve.FittedPast;
import io.epiloop.scenario.internal.resolve.ScenarioKeys;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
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

    /**
     * Opens no file. It serves code that needs only the names and sizes of a resolved scenario, and will not simulate
     * it.
     */
    public static final Datasets UNOPENED = new Datasets(null);

    private static final int MOST_KEPT = 16;
    private static final int MOST_KEPT_COLUMNS = 256;

    private record CacheKey(String sha256, Object options) {}

    private final @Nullable Source source;
    private final Map<CacheKey, Object> cache = new LinkedHashMap<>();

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

    /** Pins the files of a document and of its variants. One that cannot be opened is left for {@link #read} to report. */
    public Node.Mapping pin(Node.Mapping document) {
        return patchEach(document, new ArrayList<>(), this::pinning);
    }

    /** Patches the scenario and each of its variants with what the function returns for that part. */
    public static Node.Mapping patchEach(
            Node.Mapping document, List<Problem> problems, Function<Field, Node.Mapping> patcher) {
        Field root = Field.root(document, problems);
        Node.Mapping patched = document.patched(patcher.apply(root));
        for (Field variant : root.get(ScenarioKeys.VARIANTS).entries()) {
            Node.Mapping patch = patcher.apply(variant);
            if (!patch.entries().isEmpty()) {
                patched =
                        patched.patched(Node.Mapping.of(ScenarioKeys.VARIANTS, Node.Mapping.of(variant.name(), patch)));
            }
        }
        return patched;
    }

    private Node.Mapping pinning(Field root) {
        Node.Mapping patch = Node.Mapping.NONE;
        for (Field parameter : root.get(ScenarioKeys.PARAMETERS).entries()) {
            patch = patch.patched(pinning(ScenarioKeys.PARAMETERS, parameter));
        }
        List<List<String>> places = new ArrayList<>(placesOfFitFiles(root));
        places.addAll(NetworkKeys.placesOfFiles(root.get(ScenarioKeys.MODEL)));
        for (List<String> place : places) {
            Node path = at(root, place).get(FileKeys.PATH).node();
            Node.Mapping own = Node.Mapping.of(FileKeys.PATH, pinned(path));
            for (int i = place.size() - 1; i >= 0; i--) {
                own = Node.Mapping.of(place.get(i), own);
            }
            patch = patch.patched(own);
        }
        Node.Mapping tables = pinningTables(root.get(ScenarioKeys.MODEL).get(ModelReader.TABLES));
        return tables.entries().isEmpty()
                ? patch
                : patch.patched(Node.Mapping.of(ScenarioKeys.MODEL, Node.Mapping.of(ModelReader.TABLES, tables)));
    }

    /** The keys that lead to each part of the fit that names a file. */
    private static List<List<String>> placesOfFitFiles(Field root) {
        String fit = FitKeys.FIT.name();
        return Stream.concat(
                        Stream.of(List.of(fit, FitKeys.DATA.name()), List.of(fit, FitKeys.REUSE.name())),
                        root.get(FitKeys.FIT).get(FitKeys.OBSERVATIONS).entries().stream()
                                .map(each ->
                                        List.of(fit, FitKeys.OBSERVATIONS.name(), each.name(), FitKeys.DATA.name())))
                .filter(place -> at(root, place).get(FileKeys.PATH).node() instanceof Node.Scalar)
                .toList();
    }

    private static Field at(Field root, List<String> place) {
        return place.stream().reduce(root, Field::entry, (first, last) -> last);
    }

    /** A table with indices may be a mapping by label, with a file for each stratum. */
    private Node.Mapping pinningTables(Field tables) {
        Node path = tables.get(FileKeys.PATH).node();
        if (path instanceof Node.Scalar) {
            Node pinned = pinned(path);
            return pinned.equals(path) ? Node.Mapping.NONE : Node.Mapping.of(FileKeys.PATH, pinned);
        }
        Node.Mapping patch = Node.Mapping.NONE;
        for (Field entry : tables.entries()) {
            Node.Mapping own = pinningTables(entry);
            patch = own.entries().isEmpty() ? patch : patch.patched(Node.Mapping.of(entry.name(), own));
        }
        return patch;
    }

    private static Stream<Field> tablesWithFiles(Field tables) {
        return tables.get(FileKeys.PATH).node() instanceof Node.Scalar
                ? Stream.of(tables)
                : tables.entries().stream().flatMap(Datasets::tablesWithFiles);
    }

    private Node.Mapping pinning(Key section, Field owner) {
        Node path = owner.get(FileKeys.PATH).node();
        Node pinned = pinned(path);
        return pinned.equals(path)
                ? Node.Mapping.NONE
                : Node.Mapping.of(section, Node.Mapping.of(owner.name(), Node.Mapping.of(FileKeys.PATH, pinned)));
    }

    /** The path with the hash of its file added, as {@link #read} needs it. Unchanged if it has a hash or cannot be opened. */
    public Node pinned(Node written) {
        if (source == null
                || !(written instanceof Node.Scalar path)
                || PinnedPath.of(path.text()).sha256() != null) {
            return written;
        }
        try {
            return new Node.Scalar(path.text() + "#sha256=" + sha256(source.open(path.text(), null)), path.line());
        } catch (IOException e) {
            return written;
        }
    }

    /** The files that hold a resolved scenario's time tables, its values for strata, or the data of its fit. */
    public static Map<String, String> tablePathsByHash(Scenario scenario) {
        Map<String, String> paths = new LinkedHashMap<>();
        List<Variant> variants = new ArrayList<>(scenario.variants());
        if (scenario.hasFit()) {
            variants.add(FittedPast.toFit(scenario));
        }
        for (Variant variant : variants) {
            Field root = Field.root(variant.origin().document(), new ArrayList<>());
            Stream.of(
                            tablesWithFiles(root.get(ScenarioKeys.MODEL).get(ModelReader.TABLES)),
                            placesOfFitFiles(root).stream().map(place -> at(root, place)),
                            root.get(ScenarioKeys.PARAMETERS).entries().stream()
                                    .filter(each -> !each.get(DrawReader.TYPES.typeKey())
                                            .isPresent()))
                    .flatMap(owners -> owners)
                    .flatMap(owner -> Stream.ofNullable(owner.get(FileKeys.PATH).optionalText()))
                    .map(PinnedPath::of)
                    .filter(pinned -> pinned.sha256() != null)
                    .forEach(pinned -> paths.putIfAbsent(pinned.sha256(), pinned.path()));
        }
        return paths;
    }

    /**
     * Parses the file that the field names. Empty if the field has a problem, or if files are not opened here. Recent
     * results are cached by the file's hash and by {@code options}, which must hold all that the parser depends on.
     */
    public synchronized <T> Optional<T> read(Field field, Object options, Class<T> type, FileParser<T> parser) {
        Optional<String> text = field.text();
        if (text.isEmpty() || source == null) {
            return Optional.empty();
        }
        String path = PinnedPath.of(text.get()).path();
        String hash = PinnedPath.of(text.get()).sha256();
        CacheKey key = new CacheKey(String.valueOf(hash), options);
        try {
            T content = type.cast(cache.remove(key));
            if (content == null) {
                byte[] bytes = source.open(path, hash);
                if (!sha256(bytes).equals(hash)) {
                    throw new IOException(
                            "the content is not that of its hash; remove '#sha256=…' to use the file as it is now");
                }
                content = parser.parse(bytes);
            }
            cache.put(key, content);
            List<CacheKey> alike = cache.keySet().stream()
                    .filter(each -> type.isInstance(cache.get(each)))
                    .toList();
            if (alike.size() > (type == ContactFile.class ? MOST_KEPT : MOST_KEPT_COLUMNS)) {
                cache.remove(alike.get(0));
            }
            return Optional.of(content);
        } catch (IOException e) {
            field.problem(path + ": " + e.getMessage());
        } catch (InvalidScenarioException e) {
            e.problems().forEach(problem -> field.problem(path + (problem.line() > 0 ? ", " : ": ") + problem));
        }
        return Optional.empty();
    }
}
