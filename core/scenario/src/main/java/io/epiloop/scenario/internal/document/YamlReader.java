package io.epiloop.scenario.internal.document;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * Reads YAML 1.2, which includes JSON. It works from the parser's events, so that the limits on nesting and on aliases
 * apply before any large tree is built.
 */
public final class YamlReader {
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

    private record Anchored(Node node, int size) {}

    private final Iterator<Event> events;
    private final List<Problem> problems;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private int nodes;

    private YamlReader(Iterator<Event> events, List<Problem> problems) {
        this.events = events;
        this.problems = problems;
    }

    /** Records a problem after which reading can go on, such as a repeated key, and throws on any other. */
    public static Node read(String source, List<Problem> problems) {
        // JSON may be indented with tabs and has no raw tab inside a string.
        String text = source.stripLeading().startsWith("{") ? source.replace('\t', ' ') : source;
        try {
            Iterator<Event> events =
                    new Parse(LoadSettings.builder().build()).parseString(text).iterator();
            return new YamlReader(events, problems).document();
        } catch (MarkedYamlEngineException e) {
            int line = line(e.getProblemMark());
            throw new InvalidScenarioException(
                    line,
                    explain(
                            e,
                            text.lines().skip(Math.max(0, line - 1)).findFirst().orElse("")));
        } catch (ReaderException e) {
            throw new InvalidScenarioException(
                    1
                            + (int) text.codePoints()
                                    .limit(e.getPosition())
                                    .filter(c -> c == '\n')
                                    .count(),
                    String.format("the control character U+%04X cannot stand in a scenario", e.getCodePoint()));
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw new InvalidScenarioException(0, "this is not YAML or JSON: " + e.getMessage());
        }
    }

    private static String explain(MarkedYamlEngineException e, String lineText) {
        if (lineText.indexOf('\t') >= 0) {
            return "YAML does not allow a tab here; use spaces";
        }
        int start = line(e.getContextMark());
        String context =
                start > 0 && start != line(e.getProblemMark()) ? " (in what starts on line " + start + ")" : "";
        return "this is not valid YAML: " + e.getProblem() + context;
    }

    private Node document() {
        Node root = new Node.Empty(1);
        while (events.hasNext()) {
            if (events.next() instanceof DocumentStartEvent) {
                Event first = events.next();
                Node next = node(first, line(first.getStartMark()), 0);
                if (root instanceof Node.Empty) {
                    root = next;
                } else if (!(next instanceof Node.Empty)) {
                    throw new InvalidScenarioException(
                            next.line(), "a second document starts here; keep one scenario per file");
                }
            }
        }
        return root;
    }

    /** A value gets the line of its key, because that is where the user will look for it. */
    private Node node(Event event, int line, int depth) {
        Limit.NESTING.enforce(line, depth);
        int before = nodes;
        Node node;
        if (event instanceof AliasEvent alias) {
            Anchored anchored = anchors.get(alias.getAlias().getValue());
            if (anchored == null) {
                throw new InvalidScenarioException(line, "no earlier value has the anchor &" + alias.getAlias());
            }
            count(anchored.size(), line);
            return anchored.node();
        } else if (event instanceof ScalarEvent scalar) {
            boolean empty = scalar.isPlain() && NULLS.contains(scalar.getValue());
            node = empty ? new Node.Empty(line) : new Node.Scalar(scalar.getValue(), line);
        } else {
            node = event instanceof MappingStartEvent ? mapping(line, depth) : sequence(line, depth);
        }
        count(1, line);
        Anchored anchored = new Anchored(node, nodes - before);
        ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), anchored));
        return node;
    }

    private Node mapping(int line, int depth) {
        Map<String, Node> entries = new LinkedHashMap<>();
        for (Event event = events.next(); !(event instanceof CollectionEndEvent); event = events.next()) {
            int keyLine = line(event.getStartMark());
            if (!(event instanceof ScalarEvent key)) {
                throw new InvalidScenarioException(keyLine, "a key must be a plain name");
            }
            Node earlier = entries.putIfAbsent(key.getValue(), node(events.next(), keyLine, depth + 1));
            if (earlier != null) {
                problems.add(new Problem(keyLine, key.getValue(), "this key already stands on line " + earlier.line()));
            }
        }
        return new Node.Mapping(entries, line);
    }

    private Node sequence(int line, int depth) {
        List<Node> items = new ArrayList<>();
        for (Event event = events.next(); !(event instanceof CollectionEndEvent); event = events.next()) {
            items.add(node(event, line(event.getStartMark()), depth + 1));
        }
        return new Node.Sequence(items, line);
    }

    private void count(int more, int line) {
        nodes += more;
        Limit.VALUES.enforce(line, nodes);
    }

    private static int line(Optional<Mark> mark) {
        return mark.map(at -> at.getLine() + 1).orElse(0);
    }
}
