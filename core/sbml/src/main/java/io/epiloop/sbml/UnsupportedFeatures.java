package io.epiloop.sbml;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.w3c.dom.NamedNodeMap;

/** Refuses, by name and all at once, the parts of SBML that a scenario cannot express. */
final class UnsupportedFeatures {
    private static final Set<String> LISTS = Set.of(
            "listOfFunctionDefinitions",
            "listOfUnitDefinitions",
            "listOfCompartmentTypes",
            "listOfSpeciesTypes",
            "listOfCompartments",
            "listOfSpecies",
            "listOfParameters",
            "listOfInitialAssignments",
            "listOfRules",
            "listOfConstraints",
            "listOfReactions",
            "listOfEvents",
            "listOfLayouts");

    private UnsupportedFeatures() {}

    /** Returns the model element of a document that passes. */
    static XmlElement check(XmlElement document) {
        if (!document.name().equals("sbml")) {
            throw new SbmlException("this is XML, but not SBML");
        }
        if (!document.get("level").matches("[23]")) {
            throw SbmlException.unsupported("SBML Level " + document.get("level") + "; convert it to Level 2 or 3");
        }
        XmlElement model = document.child("model").orElseThrow(() -> new SbmlException("the file has no model"));
        List<String> found = new ArrayList<>();
        NamedNodeMap attributes = document.element().getAttributes();
        IntStream.range(0, attributes.getLength())
                .mapToObj(attributes::item)
                .filter(attribute -> "required".equals(attribute.getLocalName())
                        && attribute.getNodeValue().matches("true|1"))
                .forEach(attribute -> found.add("the package " + attribute.getPrefix()));
        model.children().stream()
                .filter(list -> !LISTS.contains(list.name()) && !list.children().isEmpty())
                .forEach(list -> found.add(list.name()));
        model.list("Rules").stream()
                .filter(rule -> !rule.name().matches("(assignment|rate|algebraic)Rule"))
                .forEach(rule -> found.add(rule.toString()));
        // Level 3 Version 2 made most parts of a model optional. In earlier versions, a reaction without a law means
        // that the file is only a pathway diagram.
        boolean lawsAreOptional =
                document.get("level").equals("3") && !document.get("version").equals("1");
        for (XmlElement reaction : model.list("Reactions")) {
            if (reaction.flag("fast", false)) {
                found.add(reaction + ", which is fast");
            } else if (!lawsAreOptional && reaction.math("kineticLaw").isEmpty()) {
                found.add(reaction + ", which has no kineticLaw");
            }
        }
        if (!found.isEmpty()) {
            throw SbmlException.unsupported(String.join("; ", found));
        }
        return model;
    }
}
