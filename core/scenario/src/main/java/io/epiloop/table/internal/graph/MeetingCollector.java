package io.epiloop.table.internal.graph;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.table.internal.DateParser;
import io.epiloop.table.internal.LocaleNumberParser;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the lines of a file of timed contacts, for a replay. A time is a number, or a date with the time of day. */
final class MeetingCollector {
    private static final Pattern DATE_AND_TIME = Pattern.compile(
            "(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)(?:[T ]+(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?(?:Z| ?UTC|[-+]00:?00)?)?");

    private final IntStream.Builder ones = IntStream.builder();
    private final IntStream.Builder others = IntStream.builder();
    private final DoubleStream.Builder times = DoubleStream.builder();
    private @Nullable Boolean areDates;

    void add(int line, int one, int other, String time) {
        Matcher date = DATE_AND_TIME.matcher(time);
        boolean isDate = date.matches();
        double value = isDate ? seconds(date) : LocaleNumberParser.plainNumber(time);
        if (!Double.isFinite(value) || (areDates != null && areDates != isDate)) {
            throw new InvalidScenarioException(
                    line,
                    "the time '" + time
                            + "' cannot be replayed; write all times as numbers, or all like 2020-03-19 14:30:00");
        }
        areDates = isDate;
        if (one != other) {
            ones.add(one);
            others.add(other);
            times.add(value);
        }
    }

    private static double seconds(Matcher date) {
        double seconds = DateParser.date(date.group(1), date.group(2), date.group(3))
                .map(day -> (double) day.toEpochDay() * 24)
                .orElse(Double.NaN);
        for (int part = 4; part <= 6; part++) {
            seconds = (part == 4 ? 1 : 60) * seconds
                    + (date.group(part) == null ? 0 : Double.parseDouble(date.group(part)));
        }
        return seconds;
    }

    /** Null if no line was added. */
    ContactFile.@Nullable Meetings finish(int[] ranks) {
        return areDates == null
                ? null
                : new ContactFile.Meetings(
                        ones.build().map(person -> ranks[person]).toArray(),
                        others.build().map(person -> ranks[person]).toArray(),
                        times.build().toArray(),
                        areDates);
    }
}
