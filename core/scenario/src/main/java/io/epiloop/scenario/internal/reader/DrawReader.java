package io.epiloop.scenario.internal.reader;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DrawTable;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Reads a parameter that is a distribution. */
public record DrawReader(Field field, Namespace names, Datasets datasets) {
    private static final Key MIN = new Key("min", NUMBER, REQUIRED, "The lowest value.");
    private static final Key MAX = new Key("max", NUMBER, REQUIRED, "The highest value.");
    private static final Key CUT_BELOW = new Key(MIN.name(), NUMBER, OPTIONAL, "No value below this is drawn.");
    private static final Key CUT_ABOVE = new Key(MAX.name(), NUMBER, OPTIONAL, "No value above this is drawn.");
    private static final Key MEAN = new Key(
            "mean", NUMBER, REQUIRED, "The mean of the value itself, not of its logarithm, before any truncation.");
    private static final Key SD = new Key(
            "sd",
            NUMBER,
            REQUIRED,
            "The standard deviation of the value itself, not of its logarithm, before any truncation.");
    private static final Key SHAPE =
            new Key("shape", NUMBER, REQUIRED, "The shape: the mean squared, divided by the variance.");
    private static final Key ALPHA =
            new Key("alpha", NUMBER, REQUIRED, "The first shape parameter. The mean is alpha / (alpha + beta).");
    private static final Key BETA = new Key("beta", NUMBER, REQUIRED, "The second shape parameter.");

    public static final String FROM_FILE = "file";

    public static final Registry<Function<DrawReader, Draw.Law>> TYPES =
            new Registry<>("distribution", REQUIRED, "The distribution from which each replicate draws the parameter.");

    static {
        TYPES.add("uniform", "A uniform distribution between min and max.", DrawReader::uniform, MIN, MAX);
        TYPES.add(
                "log_uniform",
                "A positive value whose logarithm is uniform. It suits an unknown order of magnitude.",
                DrawReader::logUniform,
                MIN,
                MAX);
        TYPES.add(
                "normal",
                "A normal distribution, which min and max may truncate.",
                DrawReader::normal,
                MEAN,
                SD,
                CUT_BELOW,
                CUT_ABOVE);
        TYPES.add("lognormal", "A positive value whose logarithm is normal.", DrawReader::lognormal, MEAN, SD);
        TYPES.add("gamma", "A gamma distribution.", DrawReader::gamma, MEAN, SHAPE);
        TYPES.add("exponential", "An exponential distribution.", DrawReader::exponential, MEAN);
        TYPES.add("beta", "A beta distribution, for a share.", DrawReader::beta, ALPHA, BETA);
        TYPES.add(
                FROM_FILE,
                "A random row of a table, such as posterior draws.",
                DrawReader::file,
                FileKeys.PATH,
                FileKeys.COLUMN,
                FileKeys.DECIMAL,
                FileKeys.SHEET);
    }

    Draw.Law read() {
        return TYPES.readerOf(field).map(reader -> reader.apply(this)).orElse(new Draw.Rows("", new double[0]));
    }

    private Draw.Law uniform() {
        double min = names.number(field.get(MIN));
        return new Draw.Uniform(min, above(MAX, min));
    }

    private Draw.Law logUniform() {
        double min = positive(MIN);
        return new Draw.Uniform(min, above(MAX, min), true);
    }

    private Draw.Law exponential() {
        return new Draw.Gamma(positive(MEAN), 1);
    }

    private Draw.Law normal() {
        double mean = names.number(field.get(MEAN));
        double sd = positive(SD);
        double min = field.get(CUT_BELOW).isPresent() ? names.number(field.get(CUT_BELOW)) : Double.NEGATIVE_INFINITY;
        double max = field.get(CUT_ABOVE).isPresent() ? above(CUT_ABOVE, min) : Double.POSITIVE_INFINITY;
        if (min > mean + 5 * sd || max < mean - 5 * sd) {
            field.problem("the bounds must come within five standard deviations of the mean");
        }
        return new Draw.Normal(mean, sd, min, max);
    }

    private Draw.Law lognormal() {
        return new Draw.Lognormal(positive(MEAN), positive(SD));
    }

    private Draw.Law gamma() {
        return new Draw.Gamma(positive(MEAN), shape(SHAPE));
    }

    private Draw.Law beta() {
        return new Draw.Beta(shape(ALPHA), shape(BETA));
    }

    private Draw.Law file() {
        PinnedPath pin = pin(field);
        return new Draw.Rows(
                pin.stream() == null ? String.valueOf(pin.sha256()) : pin.stream(),
                table(field, datasets, pin.stream() == null)
                        .map(DrawTable::values)
                        .orElse(new double[0]));
    }

    public static String column(Field field) {
        return Objects.requireNonNullElse(field.get(FileKeys.COLUMN).optionalText(), field.name());
    }

    /**
     * Reads the column of a parameter of {@code type: file}. {@code dividesPercent} is as in {@link DrawTable#read}.
     */
    public static Optional<DrawTable> table(Field field, Datasets datasets, boolean dividesPercent) {
        String column = column(field);
        String decimal = field.get(FileKeys.DECIMAL).optionalText();
        String sheet = field.get(FileKeys.SHEET).optionalText();

        return datasets.read(
                field.get(FileKeys.PATH),
                Arrays.asList(column, decimal, sheet, dividesPercent),
                DrawTable.class,
                bytes -> DrawTable.read(DataTable.read(bytes, sheet, "'sheet'"), column, decimal, dividesPercent));
    }

    private static PinnedPath pin(Field field) {
        return PinnedPath.of(String.valueOf(field.get(FileKeys.PATH).optionalText()));
    }

    private double above(Key key, double min) {
        return names.number(field.get(key), n -> !(n <= min), "above min");
    }

    private double positive(Key key) {
        return names.number(field.get(key), n -> n > 0, "above 0");
    }

    private double shape(Key key) {
        return names.number(field.get(key), n -> n >= 0.05 && n <= 1e9, "from 0.05 to 1e9");
    }
}
