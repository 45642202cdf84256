package io.epiloop.reproduce;

import io.epiloop.analysis.Chart;
import io.epiloop.reproduce.KolumbusCases.Response;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reproduces the claims and figures of Kolumbus and Nisan. The paper prints no table, so the report shows the bound or
 * range against which each claim is judged.
 */
final class Kolumbus {
    private static final String INFECTED = "infected_pct";
    private static final String LABOUR = "labour_lost_pct";
    private static final String LEVELS = "sweep: {high: [0, 0.3, 0.4, 0.5, 0.6, 0.8]}";
    private static final String FEW = "simulation: {replicates: 10}";
    private static final String POLICY_A =
            "Policy A contains the epidemic as the paper says, at less cost. Exponential stages give the printed cost, but track and test then"
                    + " fails without a lockdown.";

    private final Findings findings;
    private final List<List<String>> claims = new ArrayList<>();
    private final Scenario base = KolumbusCases.base();

    private Kolumbus(Findings findings) {
        this.findings = findings;
    }

    static void reproduce(Findings findings) {
        findings.paragraph(
                "The paper gives no degree, contact rate, number of first cases or test window. The values in examples/track-and-test.yaml are fitted to its text,"
                        + " so agreement is not a blind test. Its model steps by days, and this one runs in continuous time. Figures are percentages of 100,000 people over 540 days.");
        Kolumbus paper = new Kolumbus(findings);
        paper.fixedLockdowns();
        paper.trackAndTest();
        paper.capacityAndSymptoms();
        paper.onOff(paper.base, "Figure 5: on-off policies");
        paper.smallWorld();
    }

    private void claim(String text, double value, double low, double high, @Nullable String reason) {
        String wanted = Double.isInfinite(high)
                ? "at least " + Numbers.text(low)
                : Double.isInfinite(low)
                        ? "at most " + Numbers.text(high)
                        : Numbers.text(low) + " to " + Numbers.text(high);
        claims.add(List.of(
                text,
                wanted,
                Numbers.text(Numbers.rounded(value, 3)),
                findings.verdict(value >= low && value <= high, reason)));
    }

    private void above(String text, double value, double low, @Nullable String reason) {
        claim(text, value, low, Double.POSITIVE_INFINITY, reason);
    }

    private void below(String text, double value, double high, @Nullable String reason) {
        claim(text, value, Double.NEGATIVE_INFINITY, high, reason);
    }

    private void tellClaims() {
        findings.table(List.of("claim", "taken as", "computed", "verdict"), List.copyOf(claims));
        claims.clear();
    }

    /** Simulates each response at each level, and draws their cost map. */
    private Map<Response, VariantCosts> costs(Scenario scenario, boolean open, List<Chart> maps) {
        Map<Response, VariantCosts> costs = new LinkedHashMap<>();
        for (Response response :
                List.of(Response.NONE, Response.QUARANTINE, Response.TRACK_AND_QUARANTINE, Response.TRACK_AND_TEST)) {
            costs.put(
                    response,
                    VariantCosts.of(KolumbusCases.fixed(scenario, response, open)
                            .patched(LEVELS)
                            .patched(FEW)));
        }
        maps.add(VariantCosts.map(
                open ? "Open system, by lockdown level" : "Closed system, by lockdown level",
                costs.entrySet().stream()
                        .map(entry -> entry.getValue().points(entry.getKey().key(), label -> true))
                        .toList()));
        return costs;
    }

    private static double at(Map<Response, VariantCosts> costs, Response response, String level, String outcome) {
        return Objects.requireNonNull(costs.get(response)).mean(level, outcome);
    }

    private void fixedLockdowns() {
        findings.heading("Fixed lockdowns");
        List<Chart> maps = new ArrayList<>();
        Map<Response, VariantCosts> closed = costs(base, false, maps);
        Map<Response, VariantCosts> open = costs(base, true, maps);
        above("infected under a 30% lockdown", at(closed, Response.NONE, "0.3", INFECTED), 80, null);
        claim("infected under a 60% lockdown: about 40", at(closed, Response.NONE, "0.6", INFECTED), 35, 45, null);
        below(
                "days until an 80% lockdown ends the epidemic",
                at(closed, Response.NONE, "0.8", "days_with_cases"), 180, null);
        claim(
                "peak of active cases under quarantine: 30",
                at(open, Response.QUARANTINE, "0", "peak_active_pct"),
                25,
                35,
                null);
        above(
                "track and quarantine alone stays in double digits",
                at(open, Response.TRACK_AND_QUARANTINE, "0", INFECTED),
                10,
                null);
        above(
                "labour that quarantine saves at 60%, closed",
                at(closed, Response.NONE, "0.6", LABOUR) - at(closed, Response.QUARANTINE, "0.6", LABOUR), 0, null);
        above(
                "labour that quarantine saves at 60%, open",
                at(open, Response.NONE, "0.6", LABOUR) - at(open, Response.QUARANTINE, "0.6", LABOUR),
                0,
                "An open system's lockdown never ends, so quarantine can only add to its cost. It would save labour if people with symptoms missed work anyway.");
        for (String level : List.of("0", "0.3")) {
            above(
                    "extra labour of track and quarantine at lockdown " + level + ", open",
                    at(open, Response.TRACK_AND_QUARANTINE, level, LABOUR)
                            - at(open, Response.QUARANTINE, level, LABOUR),
                    0,
                    level.equals("0")
                            ? null
                            : "At this level tracing already prevents so many cases that fewer people are quarantined in all.");
        }
        tellClaims();
        findings.charts("Figures 1 and 3: the cost of fixed lockdowns", maps);
    }

    private void trackAndTest() {
        findings.heading("Track and test with no lockdown");
        String free = "{parameters: {high: 0}, simulation: {replicates: 200}}";
        try (SimulatedScenario closed = new SimulatedScenario(KolumbusCases.fixed(base, Response.TRACK_AND_TEST, false)
                        .patched(free));
                SimulatedScenario open = new SimulatedScenario(
                        KolumbusCases.fixed(base, Response.TRACK_AND_TEST, true).patched(free))) {
            below("infected, closed", closed.mean("base", INFECTED), 2, null);
            below("infected, open", open.mean("base", INFECTED), 4, null);
            claim("peak of active cases: 0.3", open.mean("base", "peak_active_pct"), 0.2, 0.4, null);
            claim(
                    "peak of the mean daily tests: 0.25",
                    Arrays.stream(open.means("base", "tests_pct")).max().orElseThrow(),
                    0.15,
                    0.35,
                    null);
            claim(
                    "days until it is over, closed: about a year",
                    closed.mean("base", "days_with_cases"),
                    240,
                    480,
                    "Track and test holds R just below 1, so small things matter. A model with whole-day steps, as in the paper, has an outbreak about twice as large and as long.");
            tellClaims();
            findings.charts(
                    "Figures 6 to 8: track and test over time",
                    Stream.of(INFECTED, "active_pct", "quarantined_pct", "tests_pct")
                            .map(series -> new Chart(
                                    series,
                                    "day",
                                    "% of people",
                                    List.of(
                                            closed.curve("closed", "base", series),
                                            open.curve("open", "base", series))))
                            .toList());
        }
    }

    private void capacityAndSymptoms() {
        findings.heading("Test capacity and symptoms");
        String capacities = "{parameters: {high: 0}, sweep: {capacity_pct: [0, 0.05, 0.1, 0.25, 0.5, 1, 3, 6, 10]}}";
        String shares = "{parameters: {high: 0}, sweep: {symptoms: [0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 1]}}";
        VariantCosts tracking = VariantCosts.of(KolumbusCases.fixed(base, Response.BOUNDED_TRACK_AND_TEST, true)
                .patched(capacities)
                .patched(FEW));
        VariantCosts random = VariantCosts.of(KolumbusCases.fixed(base, Response.RANDOM_TESTS, true)
                .patched(capacities)
                .patched(FEW));
        VariantCosts quarantine = VariantCosts.of(KolumbusCases.fixed(base, Response.QUARANTINE, true)
                .patched(shares)
                .patched(FEW));
        VariantCosts none = VariantCosts.of(
                KolumbusCases.fixed(base, Response.NONE, true).patched(shares).patched(FEW));
        below("infected under bounded track and test, capacity 3", tracking.mean("3", INFECTED), 4, null);
        above(
                "it needs that much: infected at capacity 0.5",
                tracking.mean("0.5", INFECTED),
                4,
                "Tracing contains the epidemic from a capacity near 0.1%, far below the paper's 3%.");
        above("infected under random tests, capacity 3", random.mean("3", INFECTED), 10, null);
        below("infected under random tests, capacity 10", random.mean("10", INFECTED), 4, null);
        above("symptomatic under quarantine if 70% show symptoms", quarantine.mean("0.7", "symptomatic_pct"), 10, null);
        below("symptomatic under quarantine if all do", quarantine.mean("1", "symptomatic_pct"), 1, null);
        tellClaims();
        List<Chart> charts = new ArrayList<>();
        for (String outcome : List.of(INFECTED, LABOUR)) {
            charts.add(new Chart(
                    "Figures 4 and 11: " + outcome,
                    "tests a day, % of people",
                    outcome,
                    List.of(tracking.line("bounded_track_and_test", outcome), random.line("random_tests", outcome))));
        }
        for (String outcome : List.of("symptomatic_pct", LABOUR)) {
            charts.add(new Chart(
                    "Figure 2: " + outcome,
                    "symptomatic share",
                    outcome,
                    List.of(none.line("none", outcome), quarantine.line("quarantine", outcome))));
        }
        findings.charts("Figures 2, 4 and 11: test capacity and the symptomatic share", charts);
    }

    private VariantCosts policies(Scenario scenario, String figure) {
        VariantCosts costs = VariantCosts.of(
                KolumbusCases.policies(scenario, KolumbusCases.LETTERS).patched("simulation: {replicates: 32}"));
        findings.table(
                List.of("policy", "infected", "labour lost", "days in strict lockdown, %"),
                KolumbusCases.LETTERS
                        .chars()
                        .mapToObj(Character::toString)
                        .map(letter -> Stream.concat(
                                        Stream.of(letter),
                                        Stream.of(INFECTED, LABOUR, "lockdown_days_pct")
                                                .map(outcome -> new PrintedNumber("0.00")
                                                        .show(costs.outcome(letter, outcome), 0)))
                                .toList())
                        .toList());
        findings.charts(
                figure,
                List.of(VariantCosts.map(
                        "Policies A to X",
                        Stream.of("A-F", "G-L", "M-R", "S-X")
                                .map(group -> costs.points(
                                        group + (group.compareTo("M") < 0 ? ": tracking" : ": random tests"),
                                        letter -> letter.matches("[" + group + "]")))
                                .toList())));
        above(
                "of 12 tracking policies, those with fewer infected than their random-test twin",
                (double) IntStream.range(0, 12)
                        .filter(i -> costs.mean(letter(i), INFECTED) < costs.mean(letter(i + 12), INFECTED))
                        .count(),
                12,
                null);
        return costs;
    }

    private static String letter(int position) {
        return KolumbusCases.LETTERS.substring(position, position + 1);
    }

    private void onOff(Scenario scenario, String figure) {
        findings.heading("On-off policies, with mean and 95% interval");
        VariantCosts costs = policies(scenario, figure);
        below("policy A: infected", costs.mean("A", INFECTED), 2, null);
        below("policy A: days in lockdown, %", costs.mean("A", "lockdown_days_pct"), 50, null);
        claim("policy A: labour lost, about 35", costs.mean("A", LABOUR), 30, 40, POLICY_A);
        claim("policy A: days per lockdown, about a month", 540 / costs.mean("A", "lockdown_starts"), 20, 45, POLICY_A);
        above(
                "of T to X, those that one of M to R beats on both costs",
                (double) IntStream.range(19, 24)
                        .filter(i -> IntStream.range(12, 18)
                                .anyMatch(rival -> costs.mean(letter(rival), INFECTED) < costs.mean(letter(i), INFECTED)
                                        && costs.mean(letter(rival), LABOUR) < costs.mean(letter(i), LABOUR)))
                        .count(),
                5,
                null);
        for (String policy : List.of("A", "M")) {
            Scenario equal = KolumbusCases.fixed(
                            scenario,
                            policy.equals("A") ? Response.BOUNDED_TRACK_AND_TEST : Response.RANDOM_TESTS,
                            true)
                    .patched("{parameters: {high: " + costs.mean(policy, LABOUR) / 100
                            + "}, simulation: {replicates: 32}}");
            above(
                    "infected under a fixed lockdown of the same cost, over policy " + policy,
                    VariantCosts.of(equal).mean("base", INFECTED) / costs.mean(policy, INFECTED),
                    1,
                    null);
        }
        tellClaims();
    }

    private void smallWorld() {
        findings.heading("A geographic small world");
        findings.paragraph(
                "The paper does not give its graph. This one has the four nearest neighbours and three long links a person, for a mean degree near 10.");
        Scenario world = base.patched("model: {graph: {type: small_world, degree: null, long_range: 3}}");
        List<Chart> maps = new ArrayList<>();
        costs(world, false, maps);
        Map<Response, VariantCosts> open = costs(world, true, maps);
        findings.charts("Figure 9: fixed lockdowns in a small world", maps);
        VariantCosts costs = policies(world, "Figure 10: on-off policies in a small world");
        below(
                "infected under track and test with no lockdown, open",
                at(open, Response.TRACK_AND_TEST, "0", INFECTED),
                4,
                null);
        above(
                "infected under quarantine with no lockdown, open",
                at(open, Response.QUARANTINE, "0", INFECTED),
                10,
                null);
        below("policy A: infected", costs.mean("A", INFECTED), 2, null);
        tellClaims();
    }
}
