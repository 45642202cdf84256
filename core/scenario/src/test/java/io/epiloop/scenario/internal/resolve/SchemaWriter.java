package io.epiloop.scenario.internal.resolve;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.util.RawValue;
import io.epiloop.scenario.internal.document.Default;
import io.epiloop.scenario.internal.document.JsonText;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.document.ValueType;
import io.epiloop.scenario.internal.reader.DrawReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Writes the JSON Schema of a scenario from the declarations of its keys.
 *
 * <p>A variant is a merge patch, which may leave out any key or set it to null. So every value may be null, and keys
 * are required only at the top and in the items of a list, which a patch replaces whole.
 */
final class SchemaWriter {
    private static final List<String> EXPRESSION_TYPES = List.of("number", "string", "null");

    /** The top-level keys, each written once although variants have them too. */
    private final Map<String, Object> definitions = new TreeMap<>();

    private SchemaWriter() {}

    static String text() throws JsonProcessingException {
        SchemaWriter writer = new SchemaWriter();
        Map<String, Object> schema = object(
                "$schema", "https://json-schema.org/draft/2020-12/schema",
                "$comment", "Generated from the declarations of the keys; see CONTRIBUTING.md.",
                "title", "epiloop scenario",
                "description", "For completion in editors. \"epiloop validate\" checks more.");
        schema.putAll(writer.whole(ScenarioKeys.ROOT));
        schema.put("type", "object");
        schema.put("$defs", writer.definitions);
        DefaultPrettyPrinter printer = new DefaultPrettyPrinter(
                        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                .withObjectIndenter(new DefaultIndenter("  ", "\n"));
        return new ObjectMapper().writer(printer).writeValueAsString(schema) + "\n";
    }

    private Map<String, Object> key(Key key) {
        String note = switch (key.fallback().kind()) {
            case REQUIRED -> " Required.";
            case OPTIONAL -> "";
            case VALUE, WORDS -> " Default: " + key.fallback().text() + ".";
        };
        Map<String, Object> schema = object("description", key.description() + note);
        if (key.fallback().kind() == Default.Kind.VALUE) {
            schema.put("default", literal(key.fallback().text()));
        }
        schema.putAll(patch(key.type()));
        if (ScenarioKeys.ROOT.keys().contains(key)) {
            definitions.put(key.name(), schema);
            return object("$ref", "#/$defs/" + key.name());
        }
        return schema;
    }

    /** A value as a merge patch may give it. */
    private Map<String, Object> patch(ValueType type) {
        if (type instanceof ValueType.Scalar scalar) {
            Map<String, Object> schema = object(
                    "type", scalar.kind() == ValueType.Kind.FLAG ? List.of("boolean", "null") : EXPRESSION_TYPES);
            if (!scalar.pattern().isEmpty()) {
                schema.putAll(object("type", List.of("string", "null"), "pattern", scalar.pattern()));
            }
            return schema;
        }
        if (type instanceof ValueType.Choice choice) {
            return object(
                    "enum",
                    Stream.concat(
                                    choice.words().stream().sorted().map(SchemaWriter::literal),
                                    Stream.of(new RawValue("null")))
                            .toList());
        }
        if (type instanceof ValueType.ListOf list) {
            Map<String, Object> schema = object("type", List.of("array", "null"), "items", whole(list.item()));
            if (list.length() > 0) {
                schema.putAll(object("minItems", list.length(), "maxItems", list.length()));
            }
            return schema;
        }
        if (type instanceof ValueType.Named named) {
            return userNames(named);
        }
        if (type instanceof ValueType.Either either) {
            return object("anyOf", either.options().stream().map(this::patch).toList());
        }
        if (type instanceof ValueType.ScenarioPatch patch) {
            Map<String, Object> sections = new LinkedHashMap<>();
            patch.sections().forEach(name -> sections.put(name, object("$ref", "#/$defs/" + name)));
            return mapping(sections);
        }
        return type instanceof Registry<?> registry ? keysOfAllTypes(registry) : mapping(properties((Section) type));
    }

    /** A value that is complete, so that its required keys must be there and its type is known. */
    private Map<String, Object> whole(ValueType type) {
        if (type instanceof Registry<?> registry) {
            return object(
                    "oneOf",
                    registry.types().stream()
                            .map(each -> oneType(registry.typeKey(), each))
                            .toList());
        }
        return type instanceof Section section ? withRequired(section, properties(section)) : patch(type);
    }

    private Map<String, Object> oneType(Key typeKey, Registry.Type<?> type) {
        Map<String, Object> properties = properties(type.section());
        properties.put(typeKey.name(), object("description", type.description(), "const", type.name()));
        return withRequired(type.section(), properties);
    }

    /** A patch need not name its type, so it may have the keys of any. Each description says which types have the key. */
    private Map<String, Object> keysOfAllTypes(Registry<?> registry) {
        Map<Key, List<String>> owners = new LinkedHashMap<>();
        registry.types()
                .forEach(type -> type.section()
                        .keys()
                        .forEach(key -> owners.computeIfAbsent(key, unused -> new ArrayList<>())
                                .add(type.name())));
        Map<String, Object> properties = new LinkedHashMap<>();
        owners.forEach((key, types) -> {
            Map<String, Object> schema = key(key);
            if (key.equals(registry.typeKey())) {
                registry.types()
                        .forEach(type -> schema.put(
                                "description",
                                schema.get("description") + "\n" + type.name() + ": " + type.description()));
            } else if (types.size() < registry.types().size()) {
                schema.put("description", "For " + String.join(", ", types) + ": " + schema.get("description"));
            }
            properties.merge(key.name(), schema, (one, other) -> object("anyOf", List.of(one, other)));
        });
        return mapping(properties);
    }

    private Map<String, Object> userNames(ValueType.Named named) {
        Map<String, Object> value = patch(named.value());
        Map<String, Object> schema = object("type", List.of("object", "null"), "additionalProperties", value);
        if (named.isPerStratum()) {
            // A mapping with a type is a distribution, and must fit the declarations.
            Map<String, Object> byLabel = object(
                    "type",
                    List.of("array", "object"),
                    "properties",
                    object(DrawReader.TYPES.typeKey().name(), false));
            schema.put("patternProperties", object("\\.", object("anyOf", List.of(value, byLabel))));
        }
        return schema;
    }

    private Map<String, Object> properties(Section section) {
        Map<String, Object> properties = new LinkedHashMap<>();
        section.keys().forEach(key -> properties.put(key.name(), key(key)));
        return properties;
    }

    private static Map<String, Object> withRequired(Section section, Map<String, Object> properties) {
        Map<String, Object> schema = mapping(properties);
        List<String> required =
                section.keys().stream().filter(Key::isRequired).map(Key::name).toList();
        if (!required.isEmpty()) {
            schema.put("required", required);
        }
        return schema;
    }

    private static Map<String, Object> mapping(Map<String, Object> properties) {
        return object("type", List.of("object", "null"), "properties", properties, "additionalProperties", false);
    }

    /** A number or a truth value without quotes, and any other text with them. */
    private static RawValue literal(String text) {
        return new RawValue(JsonText.of(new Node.Scalar(text, 0)));
    }

    /** A JSON object from names and values in turn, which keeps their order. */
    private static Map<String, Object> object(Object... namesAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            object.put((String) namesAndValues[i], namesAndValues[i + 1]);
        }
        return object;
    }
}
