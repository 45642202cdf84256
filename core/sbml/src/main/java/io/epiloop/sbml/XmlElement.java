package io.epiloop.sbml;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** An XML element, without its notes and annotations. */
record XmlElement(Element element) {
    private static final Set<String> PROSE = Set.of("notes", "annotation", "annotation-xml");

    /** A document type is refused, so no entity is expanded and nothing is fetched. */
    static XmlElement parse(byte[] file) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setAttribute("jdk.xml.maxElementDepth", "300");
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return new XmlElement(builder.parse(new ByteArrayInputStream(file)).getDocumentElement());
        } catch (SAXException | IOException e) {
            String cause = String.valueOf(e.getMessage());
            throw new SbmlException((e instanceof SAXParseException at ? "line " + at.getLineNumber() + ": " : "")
                    + (cause.contains("DOCTYPE")
                            ? "SBML has no DOCTYPE, and epiloop reads none"
                            : "this is not XML: " + cause));
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    String name() {
        return element.getLocalName();
    }

    /** An attribute's value, or the empty text if it is not there. */
    String get(String attribute) {
        return element.getAttribute(attribute).strip();
    }

    boolean flag(String attribute, boolean otherwise) {
        return get(attribute).isEmpty() ? otherwise : get(attribute).matches("true|1");
    }

    String text() {
        return element.getTextContent().strip();
    }

    List<XmlElement> children() {
        NodeList nodes = element.getChildNodes();
        return IntStream.range(0, nodes.getLength())
                .mapToObj(nodes::item)
                .filter(Element.class::isInstance)
                .map(node -> new XmlElement((Element) node))
                .filter(child -> !PROSE.contains(child.name()))
                .toList();
    }

    Optional<XmlElement> child(String name) {
        return children().stream().filter(child -> child.name().equals(name)).findFirst();
    }

    /** The children of the element listOf{@code name}, such as listOfSpecies. */
    List<XmlElement> list(String name) {
        return child("listOf" + name).map(XmlElement::children).orElse(List.of());
    }

    /** The expression inside its math element. Level 3 Version 2 lets any element go without one. */
    Optional<XmlElement> math() {
        return child("math").flatMap(math -> math.children().stream().findFirst());
    }

    /** The expression of a child, such as an event's delay. */
    Optional<XmlElement> math(String child) {
        return child(child).flatMap(XmlElement::math);
    }

    /** The identifiers in all formulas at or under this element, with repeats. */
    Stream<String> identifiers() {
        List<String> found = new ArrayList<>();
        addIdentifiers(found);
        return found.stream();
    }

    private void addIdentifiers(List<String> found) {
        if (name().equals("ci")) {
            found.add(text());
        }
        for (XmlElement child : children()) {
            child.addIdentifiers(found);
        }
    }

    @Override
    public String toString() {
        return Stream.of("id", "variable", "symbol", "species")
                .map(this::get)
                .filter(id -> !id.isEmpty())
                .findFirst()
                .map(id -> "the " + name() + " '" + id + "'")
                .orElse((name().matches("[aeiou].*") ? "an " : "a ") + name());
    }
}
