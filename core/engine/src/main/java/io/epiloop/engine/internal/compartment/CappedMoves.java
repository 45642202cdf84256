package io.epiloop.engine.internal.compartment;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.random.Binomial;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.CompartmentModel.Event;
import io.epiloop.scenario.CompartmentModel.Move;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.DailyCaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Shares each daily cap among the moves that draw on it at one moment. The highest priority is served first. Moves of
 * equal priority that want more than is left get shares in proportion to their demand.
 *
 * <p>Whole people are shared by systematic sampling (Madow, 1949): one uniform number rounds each move's quota up or
 * down, so that its mean is the quota and the total is exact.
 */
final class CappedMoves {
    /** Room for the rounding error of a cap such as 0.29 * 100. */
    private static final double ROUNDING = 1e-9;

    private static final double STOCK_ROUNDING = 1e-3;

    /** One capped move, with scratch space for the moment that is being served. */
    static final class Request {
        private final Move move;
        private final Event event;
        private final int cap;
        private final int[] counters;
        /** The position of its amount among the expressions. Its priority comes next. */
        private final int expression;

        /** Whether another move draws on the same cap and the same compartment. */
        private boolean hasRival;

        private double priority;
        private double demand;

        private Request(Move move, Event event, int cap, int[] counters, int expression) {
            this.move = move;
            this.event = event;
            this.cap = cap;
            this.counters = counters;
            this.expression = expression;
        }
    }

    private static final Comparator<Request> SERVING_ORDER =
            (a, b) -> a.cap != b.cap ? Integer.compare(a.cap, b.cap) : Double.compare(b.priority, a.priority);

    private final List<DailyCaps.Cap> caps;
    private final Map<String, Integer> positions = new HashMap<>();
    /** For each event of the model. */
    private final List<List<Request>> requests = new ArrayList<>();
    /** The caps, then the moves. One program serves all, so that a sum which they share is computed once. */
    private final Evaluator values;

    CappedMoves(CompartmentModel model) {
        caps = model.dailyCaps().caps();
        caps.forEach(cap -> positions.put(cap.name(), positions.size()));
        List<Expr> expressions =
                new ArrayList<>(caps.stream().map(DailyCaps.Cap::people).toList());
        for (Event event : model.events()) {
            List<Request> own = new ArrayList<>(0);
            for (Move move : event.moves()) {
                DailyCaps.Claim claim = move.claim();
                if (claim != null) {
                    int[] counters = model.dailyCaps()
                            .counterSlots(claim.cap(), move.from().name());
                    own.add(new Request(move, event, claim.cap(), counters, expressions.size()));
                    expressions.addAll(List.of(move.amount(), claim.priority()));
                }
            }
            requests.add(own);
        }
        values = new Evaluator(expressions);
        Map<List<Integer>, Request> firsts = new HashMap<>();
        requests.stream().flatMap(List::stream).forEach(request -> {
            Request first =
                    firsts.putIfAbsent(List.of(request.cap, request.move.from().slot()), request);
            if (first != null) {
                first.hasRival = true;
                request.hasRival = true;
            }
        });
    }

    List<Request> requestsOf(int event) {
        return requests.get(event);
    }

    /** A cap of the same name keeps what is left of it that day. */
    void carryOver(CappedMoves other, CompartmentReplicate from, CompartmentReplicate to) {
        to.capsDay = from.capsDay;
        for (int cap = 0; cap < caps.size(); cap++) {
            Integer old = other.positions.get(caps.get(cap).name());
            to.capsLeft[cap] = old == null ? Double.NaN : from.capsLeft[old];
        }
    }

    /** Every demand is found before anyone moves, so nobody passes through two of the moves at one moment. */
    void serve(List<Request> due, CompartmentReplicate replicate, double day) {
        if (replicate.capsDay != Math.floor(day)) {
            replicate.capsDay = Math.floor(day);
            Arrays.fill(replicate.capsLeft, Double.NaN);
        }
        values.run(replicate.slots());
        due.forEach(request -> evaluate(request, replicate, day));
        due.sort(SERVING_ORDER);
        for (int from = 0, to = 0; from < due.size(); from = to) {
            while (to < due.size() && SERVING_ORDER.compare(due.get(from), due.get(to)) == 0) {
                to++;
            }
            share(due.subList(from, to), replicate, day);
        }
    }

    private void evaluate(Request request, CompartmentReplicate replicate, double day) {
        Move move = request.move;
        double amount = values.get(request.expression);
        EventEffect.check(
                amount, move.isShare() ? 1 : Limits.COUNT, request.event.label(), move.from(), replicate, day);
        request.priority = values.get(request.expression + 1) + 0.0;
        if (Double.isNaN(request.priority)) {
            throw new SimulationException(
                    replicate.index, day, "a priority in " + request.event.label() + " is not a number");
        }
        double present = present(move.from(), replicate.slots());
        if (!move.isShare()) {
            request.demand = Math.min(present, EventEffect.people(replicate, amount, request.event));
        } else {
            request.demand =
                    replicate.isStochastic ? Binomial.sample(replicate.moves, present, amount) : present * amount;
        }
    }

    /** Serves moves of one cap and one priority. */
    private void share(List<Request> equals, CompartmentReplicate replicate, double day) {
        int cap = equals.get(0).cap;
        double[] slots = replicate.slots();
        if (Double.isNaN(replicate.capsLeft[cap])) {
            replicate.capsLeft[cap] = limit(cap, replicate, day);
        }
        if (replicate.capsLeft[cap] <= 0) {
            return;
        }
        Map<Integer, List<Request>> rivals = new LinkedHashMap<>();
        for (Request request : equals) {
            // An earlier move may have taken the same people.
            request.demand = Math.min(request.demand, present(request.move.from(), slots));
            if (request.hasRival) {
                rivals.computeIfAbsent(request.move.from().slot(), slot -> new ArrayList<>())
                        .add(request);
            }
        }
        for (List<Request> alike : rivals.values()) {
            ration(alike, present(alike.get(0).move.from(), slots), replicate);
        }
        ration(equals, replicate.capsLeft[cap], replicate);
        for (Request request : equals) {
            double moved = EventEffect.moveCount(slots, request.move, request.demand);
            replicate.capsLeft[cap] -= moved;
            for (int counter : request.counters) {
                slots[counter] += moved;
            }
        }
    }

    /** Cuts the demands in proportion, if together they pass the supply. */
    private static void ration(List<Request> requests, double supply, CompartmentReplicate replicate) {
        double wanted = 0;
        for (Request request : requests) {
            wanted += request.demand;
        }
        if (wanted <= supply) {
            return;
        }
        double offset = replicate.isStochastic ? replicate.moves.uniform() : 0;
        double wantedSoFar = 0;
        double granted = 0;
        for (Request request : requests) {
            wantedSoFar += request.demand;
            double quota = supply * (wantedSoFar / wanted);
            // Rounding must not grant more than the supply, nor leave more of it than the later moves want.
            double total = replicate.isStochastic ? Math.floor(quota + offset) : quota;
            total = Math.min(supply, Math.max(total, supply - (wanted - wantedSoFar)));
            request.demand = Math.max(0, Math.min(request.demand, total - granted));
            granted += request.demand;
        }
    }

    private double limit(int cap, CompartmentReplicate replicate, double day) {
        double people = values.get(cap);
        // A stock that is used up may end a rounding error below 0.
        if (!(people >= -STOCK_ROUNDING)) {
            throw new SimulationException(
                    replicate.index,
                    day,
                    "the daily cap " + caps.get(cap).name() + " is " + Numbers.text(people)
                            + ", and must be 0 or more");
        }
        return replicate.isStochastic ? Math.floor(people + ROUNDING) : people;
    }

    private static double present(Compartment compartment, double[] slots) {
        double people = 0;
        for (int stage = 0; stage < compartment.stages(); stage++) {
            people += Math.max(0, slots[compartment.slot() + stage]);
        }
        return people;
    }
}
