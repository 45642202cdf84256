package io.epiloop.scenario.internal.reader;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DrawTable;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads a parameter that is a distribution. */
public record DrawReader(Field field, Namespace names, Datasets datasets) {
    Draw.Law read() {
        Map<String, Supplier<Draw.Law>> types = Map.of(
                "uniform", this::uniform,
                "normal", this::normal,
                "lognormal",
                        () -> {
                            field.allow("type", "mean", "sd");
                            return new Draw.Lognormal(positive("mean"), positive("sd"));
                        },
                "gamma", this::gamma,
                "beta",
                        () -> {
                            field.allow("type", "alpha", "beta");
                            return new Draw.Beta(shape("alpha"), shape("beta"));
                        },
                "file", this::file);
        return field.get("type")
                .choice("distribution", types)
                .map(Supplier::get)
                .orElse(new Draw.Rows("", new double[0]));
    }

    private Draw.Law uniform() {
        double min = names.number(field.allow("type", "min", "max").get("min"));
        return new Draw.Uniform(min, above(min));
    }

    private Draw.Law normal() {
        double mean =
                names.number(field.allow("type", "mean", "sd", "min", "max").get("mean"));
        double sd = positive("sd");
        double min = field.get("min").isPresent() ? names.number(field.get("min")) : Double.NEGATIVE_INFINITY;
        double max = field.get("max").isPresent() ? above(min) : Double.POSITIVE_INFINITY;
        if (min > mean + 5 * sd || max < mean - 5 * sd) {
            field.problem("the bounds must come within five standard deviations of the mean");
        }
        return new Draw.Normal(mean, sd, min, max);
    }

    private Draw.Law gamma() {
        field.allow("type", "mean", "shape");
        return new Draw.Gamma(positive("mean"), shape("shape"));
    }

    private Draw.Law file() {
        field.allow("type", "path", "column", "decimal", "sheet");
        PinnedPath pin = pin(field);
        return new Draw.Rows(
                pin.stream() == null ? String.valueOf(pin.sha256()) : pin.stream(),
                table(field, datasets, pin.stream() == null)
                        .map(DrawTable::values)
                        .orElse(new double[0]));
    }

    public static String column(Field field) {
        return Objects.requireNonNullElse(field.get("column").optionalText(), field.name());
    }

    /** The column of a parameter of {@code type: file}. */
    public static Optional<DrawTable> table(Field field, Datasets datasets, boolean isOfFirstRelease) {
        String column = column(field);
        String decimal = field.get("decimal").optionalText();
        String sheet = field.get("sheet").optionalText();

        return datasets.read(
                field.get("path"),
                Arrays.asList(column, decimal, sheet, isOfFirstRelease),
                DrawTable.class,
                bytes -> DrawTable.read(DataTable.read(bytes, sheet, "'sheet'"), column, decimal, isOfFirstRelease));
    }

    private static PinnedPath pin(Field field) {
        return PinnedPath.of(String.valueOf(field.get("path").optionalText()));
    }

    private double above(double min) {
        return names.number(field.get("max"), n -> !(n <= min), "above min");
    }

    private double positive(String key) {
        return names.number(field.get(key), n -> n > 0, "above 0");
    }

    private double shape(String key) {
        return names.number(field.get(key), n -> n >= 0.05 && n <= 1e9, "from 0.05 to 1e9");
    }
}
