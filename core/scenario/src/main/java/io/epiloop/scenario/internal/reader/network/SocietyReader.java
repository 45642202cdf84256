package io.epiloop.scenario.internal.reader.network;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.network.CensusLayout;
import io.epiloop.scenario.internal.network.Demography;
import io.epiloop.scenario.internal.network.Layer;
import io.epiloop.scenario.internal.network.PeopleFile;
import io.epiloop.scenario.internal.network.Roster;
import io.epiloop.scenario.internal.network.Selection;
import io.epiloop.scenario.internal.network.Society;
import io.epiloop.scenario.internal.network.Wiring;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.SimulationReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Reads the people and layers of a network model. The files come first, then the groups' sizes, and then the generated graphs. */
final class SocietyReader {
    private final Field model;
    private final Namespace names;
    private final Datasets datasets;
    private final NameList groups;
    private final NameList layers;

    SocietyReader(Field model, Namespace names, Datasets datasets) {
        this.model = model;
        this.names = names;
        this.datasets = datasets;
        this.groups = NameList.of("group", model.get(NetworkKeys.GROUPS), Demography.MOST_GROUPS);
        this.layers = NameList.of("layer", model.get(NetworkKeys.LAYERS), Layer.MOST);
    }

    List<String> groupNames() {
        return groups.all();
    }

    List<String> layerNames() {
        return layers.all();
    }

    CensusLayout census() {
        return new CensusLayout(
                groups.all().size(),
                layers.all().size(),
                NetworkKeys.takesSeed(model)
                        || model.get(NetworkKeys.HOSPITAL).isPresent()
                        || model.get(NetworkKeys.VACCINATION).isPresent());
    }

    /** @param firstSlot that of the network's first count */
    Society read(NetworkModel.Disease disease, NetworkModel.Response response, long runSeed, int firstSlot) {
        GroupReader groupReader = new GroupReader(model, groups, names, datasets);
        PeopleFile people = groupReader.file();
        List<LayerReader> readers = layerReaders();
        Roster roster = new Roster(
                people,
                readers.stream()
                        .flatMap(reader -> Stream.ofNullable(reader.file()))
                        .toList());
        readers.forEach(reader -> reader.checkAgainst(roster));
        boolean hasFiles =
                model.get(NetworkKeys.PEOPLE).isPresent() || readers.stream().anyMatch(LayerReader::hasFile);
        Field seed = model.get(NetworkKeys.SEED);
        NetworkKeys.forbid(
                seed, !NetworkKeys.takesSeed(model), "without groups or layers, where the graph takes the seed");
        long ownSeed = seed.isPresent() ? SimulationReader.seed(seed, names) : runSeed;
        // With no groups to deal out, variants with other seeds have the same people.
        boolean isDealt =
                groups.all().size() > 1 && !model.get(NetworkKeys.PEOPLE).isPresent();
        Demography demography =
                new Demography(groupReader.sizes(population(roster, hasFiles), people), isDealt ? ownSeed : 0, roster);

        Function<Field, Expr> control = field -> expression(field, slot -> slot >= firstSlot, "levers, tables and t");
        GraphReader.Setting setting = new GraphReader.Setting(demography, ownSeed, groups, names, datasets);
        List<Layer> read = readers.stream()
                .map(reader -> reader.read(setting, response, control))
                .toList();
        NetworkKeys.forbid(
                model.get(NetworkKeys.RISK),
                read.stream()
                        .allMatch(layer -> layer.wiring() instanceof Wiring.FromFile file && file.replay() != null),
                "on replayed contacts, which all have the same chance");
        Field rings = model.get(NetworkKeys.VACCINATION).get(VaccinationReader.RINGS);
        NetworkKeys.forbid(
                rings, response.kind() == NetworkModel.Kind.NONE, "under response none, which confirms no case");

        SelectionReader selections = new SelectionReader(demography, groups, names, hasFiles);
        Selection cases = selections.read(model.get(NetworkKeys.INITIAL_INFECTIOUS), Selection.any(0));
        Field immune = model.get(NetworkKeys.INITIAL_IMMUNE);
        Field dispersion = model.get(NetworkKeys.DISPERSION);
        Field immunity = model.get(NetworkKeys.IMMUNITY);
        Map<Integer, Field> levers = leversBySlot();
        Field season = model.get(NetworkKeys.SEASON);
        return new Society(
                demography,
                groupReader.read(disease.symptomaticShare()),
                read,
                census(),
                dispersion.isPresent() ? StayReader.gammaShape(dispersion, names) : Double.POSITIVE_INFINITY,
                season.isPresent()
                        ? expression(season, slot -> slot >= firstSlot || levers.containsKey(slot), "tables and t")
                        : Expr.one(),
                immunity.isPresent() ? new StayReader(immunity, names, 1).read() : null,
                HospitalReader.read(model.get(NetworkKeys.HOSPITAL), names),
                VaccinationReader.read(model, groups, layers, names, control),
                cases,
                immune.isPresent() ? selections.read(immune, cases) : Selection.any(0),
                levers.entrySet().stream()
                        .filter(lever -> lever.getValue().name().equals(NetworkKeys.LOCKDOWN.name()))
                        .noneMatch(lever ->
                                read.stream().anyMatch(layer -> layer.activity().reads(lever.getKey()::equals))));
    }

    private List<LayerReader> layerReaders() {
        if (layers.all().isEmpty()) {
            return List.of(new LayerReader(model, false, names, datasets));
        }
        Stream.of(NetworkKeys.GRAPH, NetworkKeys.CONTACTS_PER_DAY, NetworkKeys.TRANSMISSION)
                .forEach(key -> NetworkKeys.forbid(model.get(key), true, "beside layers, which each have their own"));
        return layers.all().stream()
                .map(name -> new LayerReader(model.get(NetworkKeys.LAYERS).entry(name), true, names, datasets))
                .toList();
    }

    /** 0 if it is not known. */
    private int population(Roster roster, boolean hasFiles) {
        Field field = model.get(NetworkKeys.POPULATION);
        int listed = roster.ids().size();
        if (!field.isPresent()) {
            if (!hasFiles) {
                field.problem("a value is required here");
            }
            return listed;
        }
        double population = names.whole(field, 2, Integer.MAX_VALUE);
        Limit.POPULATION.enforce(field.node().line(), population);
        if (population < listed) {
            field.problem("is less than the " + listed + " people in the file");
        } else if (population > listed && roster.people() != null) {
            field.problem("is more than the " + listed + " people in the file of people; remove it");
        }
        return model.get(NetworkKeys.PEOPLE).isPresent() ? listed : (int) population;
    }

    Map<Integer, Field> leversBySlot() {
        Map<Integer, Field> levers = new LinkedHashMap<>();
        for (Field lever : model.get(NetworkKeys.LEVERS).entries()) {
            if (names.isDefined(lever.name())
                    && names.everything().name(lever.name(), lever) instanceof Expr.Slot slot) {
                levers.put(slot.index(), lever);
            }
        }
        return levers;
    }

    private Expr expression(Field field, IntPredicate isForbidden, String allowed) {
        Expr expression = names.state(field);
        if (expression.reads(isForbidden)) {
            field.problem("may read only parameters, " + allowed
                    + "; to follow the epidemic, let a policy move a lever that a layer's activity reads");
        }
        return expression;
    }
}
