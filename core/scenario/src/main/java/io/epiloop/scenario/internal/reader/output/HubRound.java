package io.epiloop.scenario.internal.reader.output;

import io.epiloop.scenario.internal.HubLayout.Column;
import io.epiloop.scenario.internal.HubLayout.Content;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.SpellingHints;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The round of a hub that a scenario takes part in, with what its columns hold and how its weeks lie.
 *
 * @param firstWeekEnd the last day of the week at horizon 1
 */
record HubRound(String id, HubConfig.Round round, List<Column> columns, LocalDate origin, LocalDate firstWeekEnd) {
    private static final int MOST_LISTED = 8;

    /** The round that {@code round} names, or else that of the origin date, or else the only one. */
    static Optional<HubRound> choose(Field hub, HubConfig config, LocalDate start) {
        Optional<LocalDate> givenOrigin = date(hub.get(HubKeys.ORIGIN_DATE));
        List<String> ids =
                config.rounds().stream().flatMap(round -> round.ids().stream()).toList();
        String id = Objects.requireNonNullElse(
                hub.get(HubKeys.ROUND).optionalText(),
                ids.size() == 1 ? ids.get(0) : givenOrigin.orElse(start).toString());
        Optional<HubConfig.Round> found = config.rounds().stream()
                .filter(round -> round.ids().contains(id))
                .findFirst();
        if (found.isEmpty()) {
            hub.get(HubKeys.ROUND).problem("the hub has no round " + id + "; set 'round' to one of " + listed(ids));
            return Optional.empty();
        }
        HubConfig.Round round = found.get();
        List<Column> columns = columns(hub.get(HubKeys.COLUMNS), round);
        LocalDate origin = givenOrigin
                .or(() -> parsed(id))
                .or(() -> dates(round, columns, Content.ORIGIN_DATE).stream().findFirst())
                .orElse(start);
        // In some hubs the origin date opens the first week, and in others it closes the week before. The weekday of
        // the target dates tells which.
        DayOfWeek lastWeekday = dates(round, columns, Content.TARGET_END_DATE).stream()
                .findFirst()
                .orElse(origin.plusDays(6))
                .getDayOfWeek();
        return Optional.of(new HubRound(
                id,
                round,
                columns,
                origin,
                date(hub.get(HubKeys.FIRST_WEEK_ENDS)).orElse(origin.with(TemporalAdjusters.next(lastWeekday)))));
    }

    /**
     * The round's columns, in its order. The scenario has to say what a column holds only if its name is not a usual
     * one.
     */
    private static List<Column> columns(Field field, HubConfig.Round round) {
        List<Column> given = field.isPresent() ? HubColumns.read(field) : List.of();
        given.stream()
                .filter(column -> !round.columns().contains(column.name()))
                .forEach(column -> field.problem(SpellingHints.unknown("column", column.name(), round.columns())));
        List<Column> columns = new ArrayList<>();
        for (String name : round.columns()) {
            boolean isOrigin = round.idIsColumn()
                    && round.id().equals(name)
                    && round.ids().stream().allMatch(id -> parsed(id).isPresent());
            columns.add(given.stream()
                    .filter(column -> column.name().equals(name))
                    .findFirst()
                    .orElse(new Column(name, isOrigin ? Content.ORIGIN_DATE : Content.usualFor(name))));
        }
        return columns;
    }

    private static List<LocalDate> dates(HubConfig.Round round, List<Column> columns, Content content) {
        return columns.stream()
                .filter(column -> column.content() == content)
                .flatMap(column -> round.values(column.name()).stream())
                .flatMap(text -> parsed(text).stream())
                .toList();
    }

    private static Optional<LocalDate> date(Field field) {
        Optional<String> text = Optional.ofNullable(field.optionalText());
        if (text.isPresent() && parsed(text.get()).isEmpty()) {
            field.problem("must be a date written year-month-day, such as 2020-03-19");
        }
        return text.flatMap(HubRound::parsed);
    }

    static Optional<LocalDate> parsed(String text) {
        try {
            return Optional.of(LocalDate.parse(text));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    LocalDate end(int horizon) {
        return firstWeekEnd.plusWeeks(horizon - 1L);
    }

    /** A long list is cut in the middle, because its last entries are often the ones that are wanted. */
    static String listed(List<String> texts) {
        return texts.size() <= MOST_LISTED
                ? String.join(", ", texts)
                : texts.stream().limit(MOST_LISTED - 2).collect(Collectors.joining(", ")) + ", …, "
                        + texts.get(texts.size() - 1);
    }
}
