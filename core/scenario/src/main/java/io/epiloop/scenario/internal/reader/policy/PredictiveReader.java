package io.epiloop.scenario.internal.reader.policy;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Program;
import io.epiloop.expression.internal.SlotRewriter;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.OutcomeFunction;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.internal.control.Belief;
import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.control.Criterion;
import io.epiloop.scenario.internal.control.PlannedLever;
import io.epiloop.scenario.internal.control.ReportModel;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a policy of {@code type: predictive}, and compiles it into one {@link ControlProblem}. */
final class PredictiveReader {
    private static final int LONGEST_HORIZON_DAYS = 3660;

    /** The solver is dense, so its time grows with the cube of the values in a plan. */
    private static final int MOST_PLANNED_VALUES = 1000;

    /** The settings and one replicate's memory must fit a Kafka record together. */
    private static final int MOST_REQUEST_BYTES = 800_000;

    /** The values of the cost and the conditions that the rollouts, or the derivatives, of one plan may hold. */
    private static final double MOST_FORECAST_VALUES = 2e7;

    /** By default the rollouts are so many that this number of them would break a condition at the stated risk. */
    private static final int BREAKS_BY_DEFAULT = 40;

    private static final int FEWEST_BREAKS = 5;
    private static final int MOST_ROLLOUTS = 100_000;

    private final PolicyForm form;
    private final Namespace names;

    private PredictiveReader(PolicyForm form) {
        this.form = form;
        this.names = form.names();
    }

    static void read(PolicyForm form) {
        form.policy().hasOneOf(PredictiveKeys.SEES, PredictiveKeys.OBSERVATIONS);
        form.context().beliefs().open(form.policy()).ifPresent(new PredictiveReader(form)::read);
    }

    private void read(BeliefSource.Open open) {
        double every = names.whole(form.field(PolicyForm.EVERY), 1, LONGEST_HORIZON_DAYS);
        double horizon = names.whole(form.field(PredictiveKeys.HORIZON), 1, LONGEST_HORIZON_DAYS);
        double delay = names.whole(form.field(PredictiveKeys.DELAY), 0, LONGEST_HORIZON_DAYS);
        if (horizon < delay + every) {
            form.field(PredictiveKeys.HORIZON)
                    .problem("must reach the end of the first order, which is " + Numbers.text(delay + every)
                            + " days (delay + every)");
        }
        List<PlannedLever> levers = form.field(PredictiveKeys.LEVERS).entries().stream()
                .map(entry -> PlannedLeverReader.read(entry, form, open.levers()))
                .toList();
        if (levers.isEmpty()) {
            form.field(PredictiveKeys.LEVERS).problem("give at least one lever, as in {lockdown: {min: 0, max: 0.8}}");
        }
        form.tally();
        CriterionReader criteria = new CriterionReader(
                open.names(), open.levers(), open.outcomes(), horizon >= 1 ? (int) horizon : LONGEST_HORIZON_DAYS);
        Criterion cost = criteria.cost(form.field(PredictiveKeys.MINIMISE));
        checkSmooth(form.field(PredictiveKeys.MINIMISE), cost, criteria.measures(), levers);
        List<Criterion> conditions = new ArrayList<>();
        for (Field item : form.field(PredictiveKeys.SUBJECT_TO).items()) {
            for (Criterion condition : criteria.conditions(item)) {
                checkSmooth(item, condition, criteria.measures(), levers);
                conditions.add(condition);
            }
        }
        List<ReportModel> reports = PredictiveInputs.reports(form, open.names());
        Optional<Belief> belief = open.finish().get();
        if (belief.isEmpty() || Double.isNaN(every + horizon + delay)) {
            return;
        }
        List<Expr> uses = Stream.of(
                        belief.get().model().expressions(),
                        criteria.measures().stream().map(Outcomes.Measure::of),
                        reports.stream().flatMap(each -> Stream.of(each.of(), each.location(), each.spread())))
                .flatMap(part -> part)
                .toList();
        double risk = risk(belief.get());
        finish(new ControlProblem(
                belief.get(),
                (int) every,
                (int) horizon,
                (int) delay,
                levers,
                criteria.measures(),
                cost,
                conditions,
                risk,
                rollouts(risk),
                PredictiveInputs.inputs(form, belief.get(), levers, uses),
                reports));
    }

    /** A gradient shows nothing of a quantity that changes only in jumps. */
    private static void checkSmooth(
            Field field, Criterion criterion, List<Outcomes.Measure> measures, List<PlannedLever> levers) {
        List<PlannedLever> continuous =
                levers.stream().filter(lever -> !lever.isDiscrete()).toList();
        boolean allContinuous = continuous.size() == levers.size();
        for (int position : SlotRewriter.slotsOf(List.of(criterion.value()))) {
            Outcomes.Measure measure = measures.get(position);
            boolean jumps = allContinuous
                    && (measure.function() == OutcomeFunction.PEAK_DAY
                            || (measure.of() instanceof Expr.Call call
                                    && call.op().givesTruth()
                                    && call.reads(slot -> slot != Expr.TIME)));
            if (jumps
                    || continuous.stream()
                            .anyMatch(lever -> lever.slot() > 0
                                    && (measure.of().reads(slot -> slot == lever.slot() + 1)
                                            || compares(measure.of(), lever.slot())))) {
                field.problem("changes only in jumps, which cannot guide a continuous lever; give the lever 'levels',"
                        + " or write a smooth quantity such as integral(lockdown) or peak(I)");
                return;
            }
        }
    }

    private static boolean compares(Expr expr, int slot) {
        Program program = new Program(List.of(expr));
        return Stream.of(program.inputs())
                .filter(input -> input.slot() == slot)
                .anyMatch(input -> Stream.of(program.instructions())
                        .anyMatch(each -> each.op().givesTruth()
                                && (each.a() == input.register() || each.b() == input.register())));
    }

    private double risk(Belief belief) {
        Field field = form.field(PredictiveKeys.RISK);
        if (!field.isPresent()) {
            return 0;
        }
        if (!(form.field(PredictiveKeys.SUBJECT_TO).node() instanceof Node.Sequence list)
                || list.items().isEmpty()) {
            field.problem("has no effect without a condition in 'subject_to'");
        } else if (!belief.isRandom()) {
            field.problem("has no effect, because nothing in the belief is random; remove it, or give the belief a"
                    + " stochastic method or a parameter with a distribution");
        }
        return names.number(field, n -> n >= 0.001 && n <= 0.5, "from 0.001 to 0.5");
    }

    private int rollouts(double risk) {
        Field field = form.field(PredictiveKeys.ROLLOUTS);
        if (field.isPresent() && !form.field(PredictiveKeys.RISK).isPresent()) {
            field.problem("has no effect without 'risk'");
        }
        if (!(risk > 0)) {
            return 0;
        }
        return (int)
                (field.isPresent()
                        ? names.whole(field, (long) Math.ceil(FEWEST_BREAKS / risk), MOST_ROLLOUTS)
                        : Math.ceil(BREAKS_BY_DEFAULT / risk));
    }

    private void finish(ControlProblem problem) {
        int values = problem.pieces() * problem.levers().size();
        if (values > MOST_PLANNED_VALUES) {
            form.policy()
                    .problem("a plan would have " + values + " values, and may have " + MOST_PLANNED_VALUES
                            + "; shorten 'horizon', raise 'every', or plan fewer levers");
            return;
        }
        double rows = problem.conditions().stream()
                .mapToDouble(condition -> condition.isDaily() ? problem.horizonDays() + 1 : 1)
                .sum();
        if (rows * Math.max(values, problem.rollouts()) > MOST_FORECAST_VALUES) {
            form.policy()
                    .problem("its conditions take too much memory to follow; shorten 'horizon', or give fewer"
                            + " conditions or 'rollouts'");
        }
        String encoded = problem.encode();
        long bytes = encoded.length() + Double.BYTES * problem.mostMemory();
        if (bytes > MOST_REQUEST_BYTES) {
            form.policy()
                    .problem("its belief and its estimate take " + bytes / 1000 + " kB, and may take "
                            + MOST_REQUEST_BYTES / 1000 + " kB; give it a smaller model in 'believes'"
                            + (problem.reports().isEmpty() ? "" : ", or fewer 'observations'"));
            return;
        }
        form.remembers((int) problem.mostMemory());
        form.watchesDaily();
        form.setLong(ControlProblem.SETTING, encoded);
    }
}
