package io.epiloop.scenario.internal.reader.network;

import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.listOf;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.network.Demography;
import io.epiloop.scenario.internal.network.Group;
import io.epiloop.scenario.internal.network.PeopleFile;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.table.internal.graph.PeopleList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code groups}, and the file of people that may say who is in which. */
record GroupReader(Field model, NameList groups, Namespace names, Datasets datasets) {
    static final Section KEYS = new Section();
    private static final Key SHARE = KEYS.add(
            "share", NUMBER, inWords("required without a file of people"), "The group's share of the population.");
    private static final Key RANGE = KEYS.add(
            "range",
            listOf(2, NUMBER),
            inWords("the rows that hold the group's name"),
            "The group's range of numbers in a file of people: [0, 18] takes the ages from 0 up to, but not including, 18.");
    private static final Key SUSCEPTIBILITY = KEYS.add(
            "susceptibility",
            NUMBER,
            byDefault(1),
            "Multiplies the probability that a contact infects a person of this group.");
    private static final Key INFECTIOUSNESS = KEYS.add(
            "infectiousness",
            NUMBER,
            byDefault(1),
            "Multiplies the probability that a case of this group infects a contact.");
    private static final Key SYMPTOMATIC_SHARE = KEYS.add(
            "symptomatic_share", NUMBER, inWords("the model's"), "The share of the group's cases that get symptoms.");
    private static final Key HOSPITAL_SHARE = KEYS.add(
            "hospital_share",
            NUMBER,
            inWords("the hospital's share"),
            "The share of the group's cases with symptoms that are admitted to hospital.");
    private static final Key FATALITY = KEYS.add(
            "fatality", NUMBER, inWords("the hospital's"), "The share of the group's admitted cases that die.");

    static final Section FILE_KEYS = new Section(FileKeys.PATH, FileKeys.SHEET);
    private static final Key ID =
            FILE_KEYS.add("id", TEXT, byDefault("id"), "The column of the ids that the graph files use.");
    private static final Key GROUP = FILE_KEYS.add(
            "group", TEXT, byDefault("group"), "The column of each person's group, or of a number such as their age.");

    /** Shares that were rounded may miss 1 by this much. */
    static final double ROUNDING = 0.02;

    private Stream<Field> each() {
        return groups.all().stream().map(model.get(NetworkKeys.GROUPS)::entry);
    }

    private boolean hasFile() {
        return model.get(NetworkKeys.PEOPLE).isPresent();
    }

    /** Null if there is none, or it was not opened. */
    @Nullable
    PeopleFile file() {
        each().forEach(group -> NetworkKeys.forbid(
                group.allow(KEYS).get(hasFile() ? SHARE : RANGE),
                true,
                (hasFile() ? "with" : "without") + " a file of people"));
        if (!hasFile()) {
            return null;
        }
        Field file = model.get(NetworkKeys.PEOPLE).allow(FILE_KEYS);
        NetworkKeys.forbid(file.get(GROUP), groups.all().isEmpty(), "without groups");
        PeopleList.Reading reading = new PeopleList.Reading(
                file.get(ID).text().orElse(""),
                file.get(GROUP).text().orElse(""),
                file.get(FileKeys.SHEET).optionalText(),
                each().map(this::match).toList());
        Field path = file.get(FileKeys.PATH);
        return datasets.read(
                        path,
                        reading,
                        PeopleFile.class,
                        bytes -> PeopleList.read(bytes, reading, Datasets.sha256(bytes) + reading))
                .orElse(null);
    }

    private PeopleList.Match match(Field group) {
        double[] range =
                group.get(RANGE).items().stream().mapToDouble(names::number).toArray();
        if (group.get(RANGE).isPresent() && (range.length != 2 || range[0] >= range[1])) {
            group.get(RANGE).problem("give its lowest number and the lowest that lies above it, as in [0, 18]");
        }
        return range.length == 2
                ? new PeopleList.Match(group.name(), range[0], range[1])
                : new PeopleList.Match(group.name(), Double.NaN, Double.NaN);
    }

    List<Integer> sizes(int population, @Nullable PeopleFile file) {
        if (groups.all().isEmpty()) {
            return List.of(population);
        }
        if (hasFile()) {
            int[] sizes = new int[groups.all().size()];
            for (byte group : file == null ? new byte[0] : file.groups()) {
                sizes[group]++;
            }
            return Arrays.stream(sizes).boxed().toList();
        }
        double[] shares =
                each().mapToDouble(group -> names.share(group.get(SHARE))).toArray();
        checkShares(model.get(NetworkKeys.GROUPS), shares);
        return Demography.apportion(population, shares);
    }

    static void checkShares(Field field, double[] shares) {
        double sum = Arrays.stream(shares).sum();
        if (Math.abs(sum - 1) > ROUNDING) {
            field.problem("the shares add up to " + Numbers.text(Numbers.rounded(sum, 4)) + ", and must add up to 1");
        }
    }

    /** A model that names no group has one. */
    List<Group> read(double symptomaticShare) {
        Field hospital = model.get(NetworkKeys.HOSPITAL);
        Field share = hospital.get(HospitalReader.SHARE);
        Field fatality = hospital.get(HospitalReader.FATALITY);
        if (groups.all().isEmpty()) {
            return List.of(new Group(
                    "", 1, 1, symptomaticShare, hospital.isPresent() ? names.share(share) : 0, names.share(fatality)));
        }
        NetworkKeys.forbid(
                share, each().allMatch(group -> group.get(HOSPITAL_SHARE).isPresent()), "where each group has its own");
        NetworkKeys.forbid(
                fatality, each().allMatch(group -> group.get(FATALITY).isPresent()), "where each group has its own");
        return each().map(group -> {
                    Stream.of(HOSPITAL_SHARE, FATALITY)
                            .forEach(key ->
                                    NetworkKeys.forbid(group.get(key), !hospital.isPresent(), "without a hospital"));
                    return new Group(
                            group.name(),
                            factor(group.get(SUSCEPTIBILITY)),
                            factor(group.get(INFECTIOUSNESS)),
                            group.get(SYMPTOMATIC_SHARE).isPresent()
                                    ? names.share(group.get(SYMPTOMATIC_SHARE))
                                    : symptomaticShare,
                            hospital.isPresent() ? names.share(ownOr(group.get(HOSPITAL_SHARE), share)) : 0,
                            names.share(ownOr(group.get(FATALITY), fatality)));
                })
                .toList();
    }

    private static Field ownOr(Field own, Field usual) {
        return own.isPresent() ? own : usual;
    }

    private double factor(Field field) {
        return names.number(field, n -> n >= 0 && n <= 100, "from 0 to 100");
    }
}
