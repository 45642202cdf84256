package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.DrawReader;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.PinnedPath;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.scenario.internal.strata.StrataText;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DrawTable;
import io.epiloop.table.internal.FilePacking;
import io.epiloop.table.internal.Workbook;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives each file of draws its random stream, and writes that into the file's {@link PinnedPath}. The stream is the hash of the columns
 * that the scenario uses, written as a plain CSV file, so it depends on neither the file's name nor how it was saved. It is chosen
 * once for the whole scenario, so a variant that fixes one parameter still draws the same rows for the others.
 *
 * <p>A pin without a stream in a resolved scenario was written by release 0.1.0, and keeps that release's stream: the file's hash.
 */
final class DrawFiles {
    /** Two sheets of a workbook are two tables. */
    private record Source(String path, String sha256, String sheet) {}

    /** A parameter of {@code type: file}, as the scenario or a variant has it. */
    private record Use(Field parameter, PinnedPath pin, Source source) {}

    private final Datasets datasets;

    /** The parameters of type file, by the variant's name. The scenario's own come first, under the empty name. */
    private final Map<String, List<Use>> uses = new LinkedHashMap<>();

    private final Map<Source, @Nullable String> streams = new HashMap<>();

    private DrawFiles(Node.Mapping document, Datasets datasets) {
        this.datasets = datasets;
        Field root = Field.root(document, new ArrayList<>());
        Node.Mapping base = Node.Mapping.of(
                ScenarioKeys.PARAMETERS, root.get(ScenarioKeys.PARAMETERS).node());
        uses.put("", uses(base));
        for (Field variant : root.get(ScenarioKeys.VARIANTS).entries()) {
            if (variant.get(ScenarioKeys.PARAMETERS).node() instanceof Node.Mapping patch) {
                uses.put(variant.name(), uses(base.patched(Node.Mapping.of(ScenarioKeys.PARAMETERS, patch))));
            }
        }
    }

    /**
     * @param written the document before its files were pinned
     * @param isResolved whether that is a resolved scenario
     */
    static Node.Mapping withStreams(Node.Mapping written, boolean isResolved, Datasets datasets) {
        Node.Mapping document = datasets.pin(written);
        DrawFiles files = new DrawFiles(document, datasets);
        new DrawFiles(written, datasets)
                .all().stream()
                        .filter(use -> use.pin().stream() == null
                                ? isResolved
                                : !use.pin().stream().isEmpty())
                        .forEach(use -> files.streams.put(use.source(), use.pin().stream()));
        Strata strata = new Strata(Field.root(document, new ArrayList<>()).get(Strata.STRATA));
        for (Use use : files.all()) {
            if (!files.streams.containsKey(use.source())) {
                files.streams.put(use.source(), files.hashOfValues(use.source(), strata));
            }
        }
        return Datasets.patchEach(document, new ArrayList<>(), files::patch);
    }

    /** Notes on the rows and columns that were left out of each file. */
    static List<String> notes(Node.Mapping document, Datasets datasets) {
        List<String> notes = new ArrayList<>();
        Strata strata = new Strata(Field.root(document, new ArrayList<>()).get(Strata.STRATA));
        Map<Source, List<Use>> bySource = new DrawFiles(document, datasets)
                .all().stream().collect(Collectors.groupingBy(Use::source, LinkedHashMap::new, Collectors.toList()));
        Map<String, Use> byContent = new HashMap<>();
        bySource.forEach((source, sharing) -> {
            Use first = sharing.get(0);
            notes(sharing, strata, datasets)
                    .forEach(note -> notes.add(first.pin().path() + ": " + note));
            Use twin = byContent.put(source.sha256() + source.sheet(), first);
            if (twin != null && !Objects.equals(twin.pin().stream(), first.pin().stream())) {
                notes.add(twin.pin().path() + " and " + first.pin().path()
                        + " are alike, but each draws its own row; give parameters one path if they are to share it");
            }
        });
        return notes;
    }

    private static Collection<String> notes(List<Use> sharing, Strata strata, Datasets datasets) {
        List<DrawTable> tables = new ArrayList<>();
        for (Use use : sharing) {
            eachStratum(use, strata)
                    .forEach(one -> DrawReader.table(one, datasets, use.pin().stream() == null)
                            .ifPresent(tables::add));
        }
        Set<String> notes = new LinkedHashSet<>();
        Set<String> unused = new LinkedHashSet<>();
        tables.forEach(table -> {
            notes.addAll(table.notes());
            unused.addAll(table.columns());
        });
        tables.forEach(table -> unused.remove(table.column()));
        if (!unused.isEmpty()) {
            notes.add("columns left out: " + DataTable.listed(unused));
        }
        return notes;
    }

    private List<Use> uses(Node.Mapping document) {
        List<Use> found = new ArrayList<>();
        for (Field parameter : Field.root(document, new ArrayList<>())
                .get(ScenarioKeys.PARAMETERS)
                .entries()) {
            PinnedPath pin =
                    PinnedPath.of(Objects.toString(parameter.get(FileKeys.PATH).optionalText(), ""));
            if (DrawReader.FROM_FILE.equals(
                            parameter.get(DrawReader.TYPES.typeKey()).optionalText())
                    && pin.sha256() != null) {
                String path = pin.path().replaceAll("(^|(?<=/))(\\./)+", "");
                found.add(new Use(parameter, pin, new Source(path, pin.sha256(), sheet(parameter))));
            }
        }

        return found;
    }

    /**
     * The sheet's real name, so that parameters share a stream whether they give the sheet by name, by position or not
     * at all.
     */
    private String sheet(Field parameter) {
        String given = parameter.get(FileKeys.SHEET).optionalText();
        return datasets.read(parameter.get(FileKeys.PATH), Objects.toString(given, ""), String.class, file -> {
                    byte[] bytes = FilePacking.gunzipped(file);
                    return FilePacking.isWorkbook(bytes, given, "'sheet'")
                            ? Workbook.read(bytes, given, "'sheet'").sheet()
                            : "";
                })
                .orElse(Objects.toString(given, ""));
    }

    private List<Use> all() {
        return uses.values().stream().flatMap(List::stream).toList();
    }

    /**
     * The hash of the used columns, written as plain CSV. For a file that already has that form it is the hash of the
     * file, so that file draws the same rows as in release 0.1.0.
     */
    private String hashOfValues(Source source, Strata strata) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (Use use : all()) {
            if (use.source().equals(source)) {
                for (Field one : eachStratum(use, strata)) {
                    DrawReader.table(one, datasets, false)
                            .ifPresent(table -> columns.putIfAbsent(DrawReader.column(one), table.values()));
                }
            }
        }
        StringBuilder plain = new StringBuilder(String.join(",", columns.keySet())).append('\n');
        int rows = columns.values().stream()
                .mapToInt(values -> values.length)
                .min()
                .orElse(0);
        for (int row = 0; row < rows; row++) {
            for (double[] values : columns.values()) {
                plain.append(Numbers.text(values[row])).append(',');
            }
            plain.setCharAt(plain.length() - 1, '\n');
        }
        return columns.isEmpty()
                ? source.sha256()
                : Datasets.sha256(plain.toString().getBytes(StandardCharsets.UTF_8));
    }

    private static List<Field> eachStratum(Use use, Strata strata) {
        String name = use.parameter().name();
        return strata.choices(strata.indices(name), 0).stream()
                .map(choice -> use.parameter().renamed(new StrataText(strata).fill(name, choice, new HashSet<>())))
                .toList();
    }

    /**
     * The patch that writes the streams into the paths, for a variant or for the whole scenario, whose field has no
     * name.
     */
    private Node.Mapping patch(Field owner) {
        Map<String, Node> paths = new LinkedHashMap<>();
        for (Use use : uses.getOrDefault(owner.name(), List.of())) {
            String name = use.parameter().name();
            Field own = owner.get(ScenarioKeys.PARAMETERS).entry(name);
            if (own.get(FileKeys.PATH).isPresent()
                    || own.get(FileKeys.SHEET).isPresent()
                    || own.get(DrawReader.TYPES.typeKey()).isPresent()) {
                PinnedPath pin = new PinnedPath(use.pin().path(), use.pin().sha256(), streams.get(use.source()));
                int line = use.parameter().get(FileKeys.PATH).node().line();
                paths.put(name, Node.Mapping.of(FileKeys.PATH, new Node.Scalar(pin.text(), line)));
            }
        }
        return paths.isEmpty()
                ? Node.Mapping.NONE
                : Node.Mapping.of(ScenarioKeys.PARAMETERS, new Node.Mapping(paths, 0));
    }
}
