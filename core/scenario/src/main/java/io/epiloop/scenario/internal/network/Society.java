package io.epiloop.scenario.internal.network;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.NetworkModel;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The people and layers of a network model, and how they differ. A model that names no groups or layers has one of each.
 *
 * @param dispersion the shape of the gamma law of each case's infectiousness; infinite if all are alike
 * @param season multiplies all transmission on a day
 * @param immunity how long it lasts after an infection; null for ever
 * @param locksAllLayers false if a layer's activity reads the lever {@code lockdown}, which then acts nowhere else
 */
public record Society(
        Demography demography,
        List<Group> groups,
        List<Layer> layers,
        CensusLayout census,
        double dispersion,
        Expr season,
        NetworkModel.@Nullable Stay immunity,
        @Nullable Hospital hospital,
        @Nullable Vaccination vaccination,
        Selection firstCases,
        Selection firstImmune,
        boolean locksAllLayers) {

    /** One group on one layer. */
    public static Society plain(
            int population,
            NetworkModel.GraphSpec graph,
            double contactsPerDay,
            double transmission,
            NetworkModel.Disease disease,
            int initialInfectious,
            NetworkModel.Response response) {
        return new Society(
                new Demography(List.of(population), 0, Roster.EMPTY),
                List.of(new Group("", 1, 1, disease.symptomaticShare(), 0, 0)),
                List.of(new Layer(
                        "",
                        new Wiring.Plain(List.of(), graph),
                        contactsPerDay,
                        transmission,
                        Expr.one(),
                        response.found(),
                        response.delayDays(),
                        0)),
                new CensusLayout(0, 0, false),
                Double.POSITIVE_INFINITY,
                Expr.one(),
                null,
                null,
                null,
                Selection.any(initialInfectious),
                Selection.any(0),
                true);
    }

    /** What may follow the levers: each layer's activity, and then the doses. */
    public List<Expr> controls() {
        return Stream.concat(
                        layers.stream().map(Layer::activity),
                        Stream.of(vaccination == null ? Expr.zero() : vaccination.doses()))
                .toList();
    }

    /** All but the {@link #controls}. It cannot change during an epidemic, because each case's future is drawn when it is infected. */
    public Society withoutControls() {
        return new Society(
                demography,
                groups,
                layers.stream().map(Layer::withoutActivity).toList(),
                census,
                dispersion,
                season,
                immunity,
                hospital,
                vaccination == null ? null : vaccination.withoutDoses(),
                firstCases,
                firstImmune,
                true);
    }

    public Stream<Expr> expressions() {
        return Stream.concat(controls().stream(), Stream.of(season));
    }

    /** About how many neighbours each person has in memory. */
    public double degree() {
        return layers.stream().mapToDouble(layer -> layer.wiring().degree()).sum();
    }

    /** What was dropped from its files, or assumed. */
    public List<String> notes() {
        PeopleFile people = demography.roster().people();
        return Stream.concat(
                        people == null
                                ? Stream.empty()
                                : people.notes().stream().map(note -> "people file: " + note),
                        layers.stream().flatMap(Society::notes))
                .toList();
    }

    private static Stream<String> notes(Layer layer) {
        if (layer.wiring() instanceof Wiring.Mixing mixing) {
            return mixing.notes().stream().map(note -> "contact matrix: " + note);
        }
        String start = layer.name().isEmpty() ? "graph file: " : "graph file of " + layer.name() + ": ";
        return layer.wiring().released() instanceof NetworkModel.GraphSpec.FromFile file && file.edges() != null
                ? file.edges().notes().stream().map(note -> start + note)
                : Stream.empty();
    }
}
