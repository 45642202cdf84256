package io.epiloop.reproduce;

import java.util.Locale;
import java.util.function.Consumer;

/** The papers that epiloop reproduces. */
public enum Paper {
    FORSLID(
            "Forslid and Herzing (2020), Assessing the consequences of quarantines during a pandemic",
            Forslid::reproduce),
    BERGER(
            "Berger, Herkenhoff and Mongey (2020), An SEIR infectious disease model with testing and conditional quarantine",
            Berger::reproduce),
    HORNSTEIN(
            "Hornstein (2021), Quarantine, contact tracing, and testing: implications of an augmented SEIR model",
            Hornstein::reproduce),
    KOLUMBUS(
            "Kolumbus and Nisan (2020), On the effectiveness of tracking and testing in SEIR models",
            Kolumbus::reproduce),
    PETRIE(
            "Petrie and Masel (2021), medRxiv 10.1101/2020.11.24.20238204, on risk thresholds for quarantine",
            Petrie::reproduce);

    private final String title;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Consumer<Findings> reproduction;

    Paper(String title, Consumer<Findings> reproduction) {
        this.title = title;
        this.reproduction = reproduction;
    }

    public Findings reproduce(Findings.Reader reader) {
        Findings findings = new Findings(title, reader);
        reproduction.accept(findings);
        return findings;
    }

    /** The paper's name on the command line, such as "forslid". */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
