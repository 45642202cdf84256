package io.epiloop.scenario.internal.reader.fit;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Syntax;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.fit.Likelihood;
import io.epiloop.scenario.internal.fit.Observation;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.Namespace;

/** Reads a {@code likelihood}, of a fit or of a predictive policy. */
public final class ObservationLawReader {
    /** The parts have the meanings that they have in {@link Observation}. */
    public record Law(Likelihood likelihood, Expr location, Expr spread) {}

    private static final Expr X = new Expr.Slot(Observation.X);

    private final Namespace names;

    private ObservationLawReader(Namespace names) {
        this.names = names;
    }

    public static Law read(Field law, Namespace names) {
        return new ObservationLawReader(names).read(law);
    }

    private Law read(Field law) {
        Likelihood likelihood = FitKeys.LIKELIHOODS.readerOf(law).orElse(Likelihood.EXACT);
        Expr location = switch (likelihood) {
            case EXACT -> X;
            case BINOMIAL -> withX(law.get(FitKeys.CHANCE));
            default -> withX(law.get(FitKeys.MEAN));
        };
        Expr spread = switch (likelihood) {
            case NEGATIVE_BINOMIAL -> withX(law.get(FitKeys.SIZE));
            case NORMAL, ROUNDED_NORMAL -> withX(law.get(FitKeys.SD));
            case LOGNORMAL -> logSd(law, location);
            default -> Expr.zero();
        };
        return new Law(likelihood, location, spread);
    }

    private Expr withX(Field expression) {
        return names.binder().bind(expression, new ExpressionBinder.Scope() {
            @Override
            public Expr name(String name, Field user) {
                return name.equals("x") ? X : names.everything().name(name, user);
            }

            @Override
            public Expr apply(Syntax.Application call, Field user) {
                return names.everything().apply(call, user);
            }
        });
    }

    /** A lognormal value of mean m and standard deviation s has log(1 + s²/m²) as the variance of its logarithm. */
    private Expr logSd(Field law, Expr location) {
        if (!law.hasOneOf(FitKeys.SD_OF_VALUE, FitKeys.LOG_SD)) {
            return ExpressionBinder.BROKEN;
        }
        if (law.get(FitKeys.LOG_SD).isPresent()) {
            return withX(law.get(FitKeys.LOG_SD));
        }
        Expr relative = Expr.call(Op.DIVIDE, withX(law.get(FitKeys.SD_OF_VALUE)), location);
        return Expr.call(
                Op.SQRT, Expr.call(Op.LOG, Expr.call(Op.ADD, Expr.one(), Expr.call(Op.MULTIPLY, relative, relative))));
    }
}
