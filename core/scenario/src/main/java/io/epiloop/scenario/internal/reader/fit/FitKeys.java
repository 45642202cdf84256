package io.epiloop.scenario.internal.reader.fit;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.FLAG;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;
import static io.epiloop.scenario.internal.document.ValueType.perStratum;

import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.fit.Likelihood;
import io.epiloop.scenario.internal.reader.FileKeys;
import java.util.List;
import java.util.Map;

/** The keys of the {@code fit} section. */
public final class FitKeys {
    static final Key MEAN = new Key("mean", EXPRESSION, byDefault("x"), "The mean of the observation.");
    static final Key SIZE = new Key(
            "size", EXPRESSION, REQUIRED, "The variance is mean + mean² / size, so a small size allows more noise.");
    static final Key CHANCE =
            new Key("chance", EXPRESSION, REQUIRED, "The probability that each of the x people is observed.");
    static final Key SD = new Key("sd", EXPRESSION, REQUIRED, "The standard deviation of the observation.");
    static final Key SD_OF_VALUE = new Key(SD.name(), EXPRESSION, OPTIONAL, SD.description() + " Give this or log_sd.");
    static final Key LOG_SD =
            new Key("log_sd", EXPRESSION, OPTIONAL, "The standard deviation of the observation's logarithm.");

    static final Registry<Likelihood> LIKELIHOODS = new Registry<Likelihood>(
                    "likelihood", REQUIRED, "The distribution of the data, given the model's value x.")
            .add("poisson", "A count whose variance is its mean.", Likelihood.POISSON, MEAN)
            .add("negative_binomial", "An overdispersed count.", Likelihood.NEGATIVE_BINOMIAL, MEAN, SIZE)
            .add("binomial", "The number observed among x people.", Likelihood.BINOMIAL, CHANCE)
            .add("normal", "A normally distributed number.", Likelihood.NORMAL, MEAN, SD)
            .add(
                    "rounded_normal",
                    "A normal number, rounded to a count of 0 or more.",
                    Likelihood.ROUNDED_NORMAL,
                    MEAN,
                    SD)
            .add(
                    "lognormal",
                    "A positive number whose logarithm is normal.",
                    Likelihood.LOGNORMAL,
                    MEAN,
                    SD_OF_VALUE,
                    LOG_SD)
            .add("exact", "The observation is x itself.", Likelihood.EXACT);

    static final Section FILE_KEYS = new Section(
            FileKeys.PATH,
            FileKeys.TIME,
            FileKeys.DATE_ORDER,
            FileKeys.TIME_UNIT,
            FileKeys.TIME_ZERO,
            FileKeys.DECIMAL,
            FileKeys.SHEET);

    public static final Key DATA = new Key(
            "data", FILE_KEYS, OPTIONAL, "The file of observations. An observation may name a file of its own.");

    static final Section OBSERVATION_KEYS = new Section(DATA);
    public static final Key OF = OBSERVATION_KEYS.add(
            "of",
            EXPRESSION,
            REQUIRED,
            "The model's quantity that the data measure, such as count(onset). The likelihood calls its value x.");
    static final Key NEW = OBSERVATION_KEYS.add(
            "new",
            FLAG,
            byDefault(false),
            "Makes x the increase since the previous row of the file, or since day 0, as for new cases.");
    static final Key SINCE = OBSERVATION_KEYS.add(
            "since",
            oneOf(List.of("row", "value")),
            byDefault("row"),
            "Whether an increase counts from the previous row, or from the previous row that has a value, as for weekly sums in a daily file.");
    static final Key CUMULATIVE = OBSERVATION_KEYS.add(
            "cumulative",
            FLAG,
            byDefault(false),
            "Whether the column holds running totals. Their increases are then fitted.");
    static final Key COLUMN = OBSERVATION_KEYS.add(
            FileKeys.COLUMN.name(), TEXT, inWords("the observation's name"), "The column that holds the values.");
    static final Key COMPLETENESS = OBSERVATION_KEYS.add(
            "completeness",
            listOf(NUMBER),
            OPTIONAL,
            "The shares of the latest values that have been reported so far, with the newest last.");
    public static final Key LIKELIHOOD = OBSERVATION_KEYS.add(
            "likelihood", LIKELIHOODS, REQUIRED, "The distribution of the data around the model's value x.");

    static final Section KEYS = new Section(DATA);
    public static final Key OBSERVATIONS = KEYS.add(
            "observations",
            perStratum(OBSERVATION_KEYS),
            REQUIRED,
            "The series to fit to, each named for its column in the file.");
    static final Key DRAWS = KEYS.add("draws", NUMBER, byDefault(1000), "How many draws of the posterior to make.");
    static final Map<String, Fit.Approach> APPROACHES =
            Map.of("auto", Fit.Approach.AUTO, "filter", Fit.Approach.FILTER, "abc", Fit.Approach.ABC);
    public static final Key METHOD = KEYS.add(
            "method",
            oneOf(List.of("auto", "filter", "abc")),
            byDefault("auto"),
            "A particle filter, or approximate Bayesian computation (abc). With auto, abc is used for a network model or for over 20 observations.");
    public static final Key PARTICLES = KEYS.add(
            "particles", NUMBER, inWords("chosen by the fit"), "The number of particles in each particle filter.");
    static final Key BACKTEST = KEYS.add(
            "backtest",
            NUMBER,
            OPTIONAL,
            "Leaves this many days at the end of the data out of the fit, and scores the forecast of them.");
    public static final Key REUSE = KEYS.add(
            "reuse",
            new Section(FileKeys.PATH),
            OPTIONAL,
            "The fit.json of a finished run with this model and these data, whose posterior is used again.");

    public static final Key FIT = new Key(
            "fit", KEYS, OPTIONAL, "Fits the parameters that have a distribution to data, before the variants run.");

    private FitKeys() {}
}
