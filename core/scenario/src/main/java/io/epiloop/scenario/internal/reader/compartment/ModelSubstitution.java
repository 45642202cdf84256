package io.epiloop.scenario.internal.reader.compartment;

import io.epiloop.expression.Expr;
import io.epiloop.expression.internal.Substitution;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.CompartmentModel.Assignment;
import io.epiloop.scenario.CompartmentModel.Event;
import io.epiloop.scenario.CompartmentModel.Move;
import io.epiloop.scenario.CompartmentModel.Transition;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.internal.DailyCaps;
import io.epiloop.scenario.internal.EventTiming;
import io.epiloop.scenario.internal.RandomProcess;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the values of free parameters into a compartment model's rates and events. */
public final class ModelSubstitution {
    private final Substitution substitution;
    private boolean needsReading;

    private ModelSubstitution(Substitution substitution) {
        this.substitution = substitution;
    }

    /**
     * Empty if the model must be read again: because a value is out of range, or because it changes the structure of
     * the model.
     */
    public static Optional<CompartmentModel> apply(CompartmentModel model, Substitution substitution) {
        ModelSubstitution rewriter = new ModelSubstitution(substitution);
        CompartmentModel bound = rewriter.model(model);
        return rewriter.needsReading ? Optional.empty() : Optional.of(bound);
    }

    private CompartmentModel model(CompartmentModel model) {
        needsReading = Stream.concat(model.compartments().stream(), model.variables().stream())
                .anyMatch(compartment -> substitution.changes(compartment.initial()));
        if (model.compartments().stream().anyMatch(compartment -> compartment.stages() > 1)) {
            needsReading |= model.transitions().stream().anyMatch(transition -> hidesFactors(transition.rate()));
        }
        return new CompartmentModel(
                model.compartments(),
                model.transitions().stream()
                        .map(each -> new Transition(
                                each.name(), each.sources(), each.targets(), substitution.apply(each.rate())))
                        .toList(),
                model.events().stream().map(this::event).toList(),
                model.slotCount(),
                model.variables(),
                model.allowsNegative(),
                model.notes(),
                model.processes().stream().map(this::process).toList(),
                new DailyCaps(
                        model.dailyCaps().caps().stream()
                                .map(cap -> new DailyCaps.Cap(cap.name(), amount(cap.people(), Limits.COUNT)))
                                .toList(),
                        model.dailyCaps().counters()));
    }

    private RandomProcess process(RandomProcess process) {
        Expr start = substitution.apply(process.start());
        needsReading |= start instanceof Expr.Constant constant && !Double.isFinite(constant.value());
        return new RandomProcess(
                process.name(),
                process.slot(),
                process.kind(),
                amount(process.sd(), Double.MAX_VALUE),
                start,
                process.everyDays());
    }

    /** A chain of stages is built from a rate's factors, and a free condition or exponent may decide what those are. */
    private boolean hidesFactors(Expr rate) {
        if (!(rate instanceof Expr.Call call) || !substitution.changes(rate)) {
            return false;
        }
        return switch (call.op()) {
            case IF -> substitution.changes(call.arguments().get(0));
            case POWER -> substitution.changes(call.arguments().get(1));
            case MULTIPLY, DIVIDE -> call.arguments().stream().anyMatch(this::hidesFactors);
            default -> false;
        };
    }

    private Event event(Event event) {
        EventTiming timing = event.timing();
        Expr delay = timing.delay();
        return new Event(
                event.label(),
                event.day(),
                optional(event.condition()),
                event.assignments().stream()
                        .map(each -> new Assignment(each.compartment(), amount(each.value(), Limits.COUNT)))
                        .toList(),
                event.moves().stream().map(this::move).toList(),
                new EventTiming(
                        delay == null ? null : amount(delay, Limits.COUNT),
                        optional(timing.priority()),
                        timing.evaluatesAtTrigger(),
                        timing.isPersistent(),
                        timing.firesAtStart(),
                        timing.recurrence()));
    }

    private Move move(Move move) {
        DailyCaps.Claim claim = move.claim();
        return new Move(
                move.from(),
                move.to(),
                amount(move.amount(), move.isShare() ? 1 : Limits.COUNT),
                move.isShare(),
                claim == null ? null : new DailyCaps.Claim(claim.cap(), substitution.apply(claim.priority())));
    }

    private Expr amount(Expr open, double most) {
        Expr amount = substitution.apply(open);
        needsReading |= substitution.changes(open)
                && amount instanceof Expr.Constant constant
                && !(constant.value() >= 0 && constant.value() <= most);
        return amount;
    }

    private @Nullable Expr optional(@Nullable Expr expr) {
        return expr == null ? null : substitution.apply(expr);
    }
}
