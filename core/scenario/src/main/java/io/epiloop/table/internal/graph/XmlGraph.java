package io.epiloop.table.internal.graph;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.TextDecoder;
import io.epiloop.table.internal.graph.EdgeCollector.Repeats;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads GraphML and GEXF, which both list nodes with an id and edges with a source and a target. They differ in how they declare
 * attributes. A document type is not read, so no entity is expanded and nothing is fetched.
 */
final class XmlGraph {
    private static final int DEEPEST = 100;

    private final XMLStreamReader xml;
    private final EdgeCollector edges = new EdgeCollector();
    private final Deque<String> open = new ArrayDeque<>();

    /** The names of the declared attributes, by "node" or "edge" and their id. */
    private final Map<String, String> names = new HashMap<>();

    private final Set<String> unused = new TreeSet<>();
    private final Set<String> nodes = new HashSet<>();
    private String attributeClass = "";
    private String lastDeclared = "";
    private @Nullable String weightKey;
    private @Nullable String defaultWeight;
    private int graphs;
    private boolean isDirectedByDefault;
    private boolean hasDirected;
    private long weighted;
    private long unweighted;

    /** The edge whose element is open. */
    private String source = "";

    private String target = "";
    private @Nullable String weight;
    private int edgeLine;

    private XmlGraph(XMLStreamReader xml) {
        this.xml = xml;
    }

    static boolean recognises(byte[] file) {
        return TextDecoder.opening(file).matches("(?s)<(\\?xml|!--|!DOCTYPE|(\\w+:)?(graphml|gexf)\\b).*");
    }

    static ContactFile read(byte[] file) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            // Editors change the encoding without changing the XML declaration, so the encoding is detected from the
            // bytes.
            XmlGraph graph = new XmlGraph(factory.createXMLStreamReader(
                    new StringReader(TextDecoder.decodeData(file).stripLeading())));
            while (graph.xml.hasNext()) {
                int event = graph.xml.next();
                if (event == XMLStreamConstants.START_ELEMENT) {
                    graph.start();
                } else if (event == XMLStreamConstants.END_ELEMENT
                        && graph.open.pop().equals("edge")) {
                    graph.endEdge();
                }
            }
            return graph.finish();
        } catch (XMLStreamException e) {
            throw new InvalidScenarioException(
                    e.getLocation() == null ? 0 : Math.max(0, e.getLocation().getLineNumber()),
                    "this is not XML that can be read: "
                            + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""));
        }
    }

    private void start() throws XMLStreamException {
        String element = xml.getLocalName();
        String parent = Objects.toString(open.peek(), "");
        if (open.isEmpty() && !element.matches("graphml|gexf")) {
            throw refusal("this is XML, but neither GraphML nor GEXF");
        }
        if (open.size() > DEEPEST) {
            throw refusal("elements are nested more than " + DEEPEST + " deep");
        }
        // What an attribute's value holds, such as yEd's drawing, is no part of the graph.
        boolean isInValue = open.contains("data") || open.contains("default");
        open.push(isInValue ? "" : element);
        switch (isInValue ? "" : element) {
            case "graph" -> startGraph(parent);
            case "key" -> declare(get("for").matches("|all") ? "all" : get("for"), get("attr.name"));
            case "attributes" -> attributeClass = get("class");
            case "attribute" -> declare(attributeClass, get("title"));
            case "default" -> defaultWeight = lastDeclared.equals(weightKey) ? text() : defaultWeight;
            case "node" -> {
                nodes.add(required("id"));
                edges.person(required("id"), line());
            }
            case "edge" -> startEdge();
            case "data" -> value(parent, get("key"), null);
            case "attvalue" ->
                value(open.contains("edge") ? "edge" : "node", get(get("for").isEmpty() ? "id" : "for"), get("value"));
            case "spell", "slice" -> unused.add("times");
            case "hyperedge" -> throw refusal("a hyperedge joins more than two people; list its pairs as edges");
            default -> {}
        }
    }

    private void startGraph(String parent) {
        if (parent.matches("graphml|gexf") && ++graphs > 1) {
            throw refusal("a second graph starts here; keep one in the file");
        }
        isDirectedByDefault |=
                get("edgedefault").equals("directed") || get("defaultedgetype").equals("directed");
    }

    /** An attribute named "weight" wins over one with another of the usual names. */
    private void declare(String owner, String given) {
        String name = given.isEmpty() ? get("id") : given;
        for (String kind : owner.equals("all") ? List.of("node", "edge") : List.of(owner)) {
            lastDeclared = kind + " " + get("id");
            names.put(lastDeclared, name);
            if (kind.equals("edge")
                    && EdgeColumns.namesWeight(name)
                    && (weightKey == null
                            || (name.equalsIgnoreCase("weight") && !isWeightKey(lastDeclared, weightKey)))) {
                weightKey = lastDeclared;
                defaultWeight = null;
            }
        }
    }

    /** NetworkX declares one name twice if some values are whole and some are not. */
    private boolean isWeightKey(String key, @Nullable String chosen) {
        return chosen != null && key.startsWith("edge ") && Objects.equals(names.get(key), names.get(chosen));
    }

    private void startEdge() {
        source = required("source");
        target = required("target");
        weight = get("weight").isEmpty() ? null : get("weight");
        edgeLine = line();
        String direction = get("directed") + get("type");
        hasDirected |= direction.isEmpty() ? isDirectedByDefault : direction.matches("true|directed");
        if (!(get("start") + get("end") + get("timestamp")).isEmpty()) {
            unused.add("times");
        }
        if (!get("kind").isEmpty()) {
            unused.add("edge kind");
        }
    }

    /** The value is null where it is the element's text. */
    private void value(String owner, String id, @Nullable String value) throws XMLStreamException {
        String key = owner + " " + id;
        boolean isWeight = isWeightKey(key, weightKey) || (!names.containsKey(key) && key.equals("edge weight"));
        if (isWeight && weight != null && value != null && !(get("start") + get("end") + get("timestamp")).isEmpty()) {
            throw refusal("this edge's weight changes with time; export the graph with one weight for each edge");
        }
        if (isWeight && (weight == null || "weight".equalsIgnoreCase(names.get(key)))) {
            weight = value == null ? text() : value;
        } else if (owner.matches("node|edge")) {
            unused.add(owner + " " + names.getOrDefault(key, id));
        }
    }

    private void endEdge() {
        String text = weight == null ? defaultWeight : weight;
        double number = text == null ? 1 : text.contains(",") ? Double.NaN : LocaleNumberParser.plainNumber(text);
        if (!EdgeCollector.isWeight(number)) {
            throw new InvalidScenarioException(edgeLine, EdgeCollector.badWeight(String.valueOf(text)));
        }
        weighted += text == null ? 0 : 1;
        unweighted += text == null ? 1 : 0;
        edges.add(edgeLine, source, target, number, text == null ? Repeats.DROPPED : Repeats.LARGEST_WEIGHT_KEPT);
    }

    private ContactFile finish() {
        List<String> notes = new ArrayList<>();
        if (hasDirected) {
            notes.add(EdgeCollector.UNDIRECTED);
        }
        if (weightKey != null && weighted > 0 && !"weight".equalsIgnoreCase(names.get(weightKey))) {
            notes.add("the weights are the attribute '" + names.get(weightKey) + "'");
        }
        if (weighted > 0 && unweighted > 0) {
            notes.add(unweighted + " edge(s) have no weight, and count as 1");
        }
        if (edges.people() > nodes.size()) {
            notes.add(edges.people() - nodes.size() + " people are named by an edge, but not listed as nodes");
        }
        if (!unused.isEmpty()) {
            notes.add("attributes left out: " + DataTable.listed(unused));
        }
        return edges.finish(weighted > 0 ? ", weighted" : "", notes);
    }

    /** Reads up to the end of the open element. */
    private String text() throws XMLStreamException {
        open.pop();
        return xml.getElementText().strip();
    }

    private String get(String attribute) {
        return Objects.toString(xml.getAttributeValue(null, attribute), "").strip();
    }

    private String required(String attribute) {
        if (get(attribute).isEmpty()) {
            throw refusal("this " + xml.getLocalName() + " has no " + attribute);
        }
        return TextDecoder.normalised(get(attribute));
    }

    private int line() {
        return xml.getLocation().getLineNumber();
    }

    private InvalidScenarioException refusal(String cause) {
        return new InvalidScenarioException(line(), cause);
    }
}
