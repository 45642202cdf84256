package io.epiloop.sbml;

import io.epiloop.analysis.Bands;
import io.epiloop.analysis.LocalRun;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes small SBML documents, with formulas in prefix form: (times k X). */
record Documents(int level) {
    static String math(String formula) {
        return "<math xmlns='http://www.w3.org/1998/Math/MathML'>"
                + (formula.startsWith("<") ? formula : terms(formula)) + "</math>";
    }

    static String terms(String formula) {
        return Pattern.compile("\\((\\w+)|\\)|[\\w.]+")
                .matcher(formula)
                .replaceAll(part -> part.group(1) != null
                        ? "<apply>"
                                + (part.group(1).startsWith("f_")
                                        ? "<ci>" + part.group(1) + "</ci>"
                                        : part.group(1).matches("rateOf|delay")
                                                ? "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/$1'/>"
                                                : "<" + part.group(1) + "/>")
                        : part.group().equals(")")
                                ? "</apply>"
                                : part.group().equals("TIME")
                                        ? "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'>s</csymbol>"
                                        : part.group().matches("[\\d.]+") ? "<cn>$0</cn>" : "<ci>$0</ci>");
    }

    static String list(String name, String... members) {
        return "<listOf" + name + ">" + String.join("", members) + "</listOf" + name + ">";
    }

    static String species(String id, double amount, String more) {
        return "<species id='" + id + "' compartment='Cell' initialAmount='" + amount + "' "
                + (more.contains("hasOnly") ? "" : "hasOnlySubstanceUnits='true' ") + more + "/>";
    }

    static String parameter(String id, double value) {
        return "<parameter id='" + id + "' value='" + value + "'/>";
    }

    /** The kind is assignmentRule or rateRule. */
    static String rule(String kind, String variable, String formula) {
        return "<" + kind + " variable='" + variable + "'>" + math(formula) + "</" + kind + ">";
    }

    static String initial(String symbol, String formula) {
        return "<initialAssignment symbol='" + symbol + "'>" + math(formula) + "</initialAssignment>";
    }

    /** Gives an event a delay or a priority. */
    static String with(String event, String part, String formula) {
        return event.replace("</trigger>", "</trigger><" + part + ">" + math(formula) + "</" + part + ">");
    }

    static String event(String trigger, String... targetsAndValues) {
        return "<event><trigger>" + math(trigger) + "</trigger>"
                + list(
                        "EventAssignments",
                        IntStream.range(0, targetsAndValues.length / 2)
                                .mapToObj(i -> "<eventAssignment variable='" + targetsAndValues[2 * i] + "'>"
                                        + math(targetsAndValues[2 * i + 1]) + "</eventAssignment>")
                                .toArray(String[]::new))
                + "</event>";
    }

    /** A side is empty, or a species with an optional count before it. */
    String reaction(String id, String from, String to, String law, String... locals) {
        UnaryOperator<String> side = text -> text.replaceFirst(
                        "(\\d+) (\\w+)|(\\w+)", "<speciesReference species='$2$3' stoichiometry='$1'/>")
                .replace("stoichiometry=''", "stoichiometry='1'");
        String own = level == 2
                ? list("Parameters", locals)
                : list("LocalParameters", locals).replace("<parameter", "<localParameter");
        return "<reaction id='" + id + "' reversible='false'>" + list("Reactants", side.apply(from))
                + list("Products", side.apply(to)) + "<kineticLaw>" + math(law) + own + "</kineticLaw></reaction>";
    }

    String model(double size, String... lists) {
        return "<sbml xmlns='http://www.sbml.org/sbml/level"
                + (level == 2 ? "2/version4' level='2' version='4'" : "3/version2/core' level='3' version='2'")
                + "><model id='m'>" + list("Compartments", "<compartment id='Cell' size='" + size + "'/>")
                + String.join("", lists) + "</model></sbml>";
    }

    static Scenario imported(String document) {
        return Scenario.read(SbmlImport.scenario(document.getBytes(StandardCharsets.UTF_8), 50, note -> {}));
    }

    /** The scenario's text, followed by the notes. */
    static String printed(String document) {
        StringBuilder notes = new StringBuilder();
        String yaml =
                SbmlImport.scenario(document.getBytes(StandardCharsets.UTF_8), 50, note -> notes.append(note + "\n"));
        return yaml + notes;
    }

    /** A series' daily rows under method ode. */
    static double[] course(String document, String name) throws Exception {
        return simulate(imported(document).patched("simulation: {method: ode, replicates: 1}"))
                .get(name)
                .get("mean");
    }

    /** Each series' bands, by name. */
    static Map<String, Bands> simulate(Scenario scenario) throws Exception {
        try (SpooledResults results = LocalRun.run(
                scenario,
                Policies::decide,
                EngineOptions.DEFAULT,
                Runtime.getRuntime().availableProcessors(),
                standing -> {})) {
            List<Variant.Series> series = scenario.variants().get(0).series();
            return IntStream.range(0, series.size())
                    .boxed()
                    .collect(Collectors.toMap(i -> series.get(i).name(), i -> results.bands(0, i)));
        }
    }
}
