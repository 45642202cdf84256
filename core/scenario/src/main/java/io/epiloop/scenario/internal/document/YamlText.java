package io.epiloop.scenario.internal.document;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Present;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.events.DocumentEndEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ImplicitTuple;
import org.snakeyaml.engine.v2.events.MappingEndEvent;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceEndEvent;
import org.snakeyaml.engine.v2.events.SequenceStartEvent;
import org.snakeyaml.engine.v2.events.StreamEndEvent;
import org.snakeyaml.engine.v2.events.StreamStartEvent;

/** Writes a document as YAML for people to read and edit. It reads back with exactly the same scalars. */
public final class YamlText {
    /** A mapping or a list stands on one line if it takes about this many characters at most. */
    private static final int LONGEST_LINE = 72;

    /** Text that would read back as null, or that holds a line break or a character that cannot be seen. */
    private static final Pattern NEEDS_QUOTES =
            Pattern.compile("|~|null|Null|NULL|.*[\\p{C}\\p{Zl}\\p{Zp}].*", Pattern.DOTALL);

    private static final DumpSettings SETTINGS = DumpSettings.builder()
            .setWidth(120)
            .setSplitLines(false)
            .setIndicatorIndent(2)
            .setIndentWithIndicator(true)
            .build();

    private final List<Event> events = new ArrayList<>();

    private YamlText() {}

    /** Takes a resolved scenario, or any other JSON or YAML. */
    public static String of(String json) {
        return new YamlText().document(YamlReader.read(json, new ArrayList<>()));
    }

    private String document(Node root) {
        events.add(new StreamStartEvent());
        events.add(new DocumentStartEvent(false, Optional.empty(), Map.of()));
        write(root, 0);
        events.add(new DocumentEndEvent(false));
        events.add(new StreamEndEvent());
        return new Present(SETTINGS).emitToString(events.iterator());
    }

    private void write(Node node, int depth) {
        if (node instanceof Node.Mapping mapping) {
            events.add(new MappingStartEvent(Optional.empty(), Optional.empty(), true, style(node, depth)));
            mapping.entries().forEach((key, value) -> {
                writeText(key);
                write(value, depth + 1);
            });
            events.add(new MappingEndEvent());
        } else if (node instanceof Node.Sequence sequence) {
            events.add(new SequenceStartEvent(Optional.empty(), Optional.empty(), true, style(node, depth)));
            sequence.items().forEach(item -> write(item, depth + 1));
            events.add(new SequenceEndEvent());
        } else if (node instanceof Node.Scalar scalar) {
            writeText(scalar.text());
        } else {
            writeScalar("null", ScalarStyle.PLAIN);
        }
    }

    /** The emitter itself adds quotes wherever YAML's punctuation calls for them. */
    private void writeText(String text) {
        writeScalar(text, NEEDS_QUOTES.matcher(text).matches() ? ScalarStyle.DOUBLE_QUOTED : ScalarStyle.PLAIN);
    }

    private void writeScalar(String text, ScalarStyle style) {
        events.add(new ScalarEvent(Optional.empty(), Optional.empty(), new ImplicitTuple(true, true), text, style));
    }

    /** The sections have a line for each entry. A list of scalars, such as a row of a matrix, never has. */
    private static FlowStyle style(Node node, int depth) {
        boolean isRow =
                node instanceof Node.Sequence list && list.items().stream().allMatch(Node.Scalar.class::isInstance);
        return isRow || (depth > 1 && length(node) <= LONGEST_LINE) ? FlowStyle.FLOW : FlowStyle.BLOCK;
    }

    private static int length(Node node) {
        if (node instanceof Node.Mapping mapping) {
            return mapping.entries().entrySet().stream()
                    .mapToInt(entry -> entry.getKey().length() + length(entry.getValue()) + 4)
                    .sum();
        }
        if (node instanceof Node.Sequence sequence) {
            return sequence.items().stream().mapToInt(item -> length(item) + 2).sum();
        }
        return node instanceof Node.Scalar scalar ? scalar.text().length() : 4;
    }
}
