package io.epiloop.control.internal.model;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.CompartmentModel.Assignment;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.CompartmentModel.Event;
import io.epiloop.scenario.CompartmentModel.Move;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.DailyCaps;
import io.epiloop.scenario.internal.Recurrence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Fires a belief's timed events in {@link Courses}, each on the first whole day that is not before it, with its expected amounts. */
final class CourseEvents {
    /** A move under a daily cap, with the people who are eligible today. */
    private record Claim(int cap, Move move, double[] priority, double[] eligible, int[] counters) {}

    /** The program gives the values of the assignments, then the amount and the priority of each move. */
    private record Compiled(Event event, ColumnProgram program, double[][] amounts, List<Claim> claims) {}

    private final IntFunction<double[]> columns;
    private final List<Compiled> events = new ArrayList<>();
    private final ColumnProgram caps;
    private final int capCount;
    private final double[] present = new double[ColumnProgram.WIDTH];
    private final double[] moving = new double[ColumnProgram.WIDTH];
    private final double[] left = new double[ColumnProgram.WIDTH];
    private final double[] served = new double[ColumnProgram.WIDTH];

    CourseEvents(CompartmentModel model, IntFunction<double[]> columns) {
        this.columns = columns;
        DailyCaps dailyCaps = model.dailyCaps();
        capCount = dailyCaps.caps().size();
        caps = new ColumnProgram(
                dailyCaps.caps().stream().map(DailyCaps.Cap::people).toList(), columns, slot -> false);
        for (Event event : model.events()) {
            List<Expr> amounts = new ArrayList<>(
                    event.assignments().stream().map(Assignment::value).toList());
            List<Expr> priorities = new ArrayList<>();
            for (Move move : event.moves()) {
                amounts.add(move.amount());
                priorities.add(move.claim() == null ? Expr.zero() : move.claim().priority());
            }
            ColumnProgram program = new ColumnProgram(
                    Stream.concat(amounts.stream(), priorities.stream()).toList(), columns, slot -> false);
            List<Claim> claims = new ArrayList<>();
            for (int m = 0; m < priorities.size(); m++) {
                Move move = event.moves().get(m);
                if (move.claim() != null) {
                    int cap = move.claim().cap();
                    claims.add(new Claim(
                            cap,
                            move,
                            program.output(amounts.size() + m),
                            new double[ColumnProgram.WIDTH],
                            dailyCaps.counterSlots(cap, move.from().name())));
                }
            }
            events.add(new Compiled(event, program, new double[amounts.size()][ColumnProgram.WIDTH], claims));
        }
    }

    /** Says whether an event set a value, which may be that of a variable. */
    boolean fire(int day, int lanes) {
        if (events.isEmpty()) {
            return false;
        }
        boolean hasSet = false;
        List<Claim> claims = new ArrayList<>();
        for (Compiled each : events) {
            long firings = firingsUpTo(each.event(), day) - firingsUpTo(each.event(), day - 1);
            for (long k = 0; k < firings; k++) {
                fire(each, lanes, k == 0);
                hasSet |= !each.event().assignments().isEmpty();
            }
            if (firings > 0) {
                claims.addAll(each.claims());
            }
        }
        if (!claims.isEmpty()) {
            serveCaps(claims, lanes);
        }
        return hasSet;
    }

    private static long firingsUpTo(Event event, int day) {
        Recurrence recurrence = event.timing().recurrence();
        double last = recurrence == null ? day : Math.min(day, recurrence.untilDay());
        if (last < event.day()) {
            return 0;
        }
        return recurrence == null ? 1 : 1 + (long) Simulation.snap((last - event.day()) / recurrence.everyDays());
    }

    private void fire(Compiled each, int lanes, boolean isFirstToday) {
        each.program().slowSlotsChanged();
        each.program().run(lanes);
        double[][] amounts = each.amounts();
        for (int i = 0; i < amounts.length; i++) {
            System.arraycopy(each.program().output(i), 0, amounts[i], 0, lanes);
        }
        int next = 0;
        for (Assignment assignment : each.event().assignments()) {
            set(assignment.compartment(), amounts[next++], lanes);
        }
        int claim = 0;
        for (Move move : each.event().moves()) {
            double[] amount = amounts[next++];
            count(move.from(), 0, lanes);
            for (int lane = 0; lane < lanes; lane++) {
                moving[lane] = Math.max(0, move.isShare() ? amount[lane] * present[lane] : amount[lane]);
            }
            if (move.claim() == null) {
                transfer(move, 0, lanes);
            } else {
                double[] eligible = each.claims().get(claim++).eligible();
                for (int lane = 0; lane < lanes; lane++) {
                    eligible[lane] = Math.min(present[lane], moving[lane] + (isFirstToday ? 0 : eligible[lane]));
                }
            }
        }
    }

    private void serveCaps(List<Claim> claims, int lanes) {
        caps.slowSlotsChanged();
        caps.run(lanes);
        for (int cap = 0; cap < capCount; cap++) {
            List<Claim> own = new ArrayList<>();
            for (Claim claim : claims) {
                if (claim.cap() == cap) {
                    own.add(claim);
                }
            }
            System.arraycopy(caps.output(cap), 0, left, 0, lanes);
            for (int from = 0; from < lanes; ) {
                int to = lanes;
                for (Claim claim : own) {
                    to = endOfRun(claim.priority(), from, to);
                }
                serve(own, from, to);
                from = to;
            }
        }
    }

    private static int endOfRun(double[] values, int from, int limit) {
        int to = from + 1;
        while (to < limit && values[to] == values[from]) {
            to++;
        }
        return to;
    }

    /** For lanes that agree on the priorities. Claims of equal priority get the same share of their eligible people. */
    private void serve(List<Claim> claims, int from, int to) {
        Map<Double, List<Claim>> ranks = new TreeMap<>();
        claims.forEach(claim -> ranks.computeIfAbsent(0 - claim.priority()[from], rank -> new ArrayList<>())
                .add(claim));
        for (List<Claim> equals : ranks.values()) {
            Arrays.fill(served, from, to, Double.MIN_NORMAL);
            equals.forEach(claim -> add(served, claim.eligible(), from, to));
            for (int lane = from; lane < to; lane++) {
                double given = Math.max(0, Math.min(left[lane], served[lane]));
                left[lane] -= given;
                served[lane] = given / served[lane];
            }
            for (Claim claim : equals) {
                for (int lane = from; lane < to; lane++) {
                    moving[lane] = served[lane] * claim.eligible()[lane];
                }
                count(claim.move().from(), from, to);
                transfer(claim.move(), from, to);
                for (int counter : claim.counters()) {
                    add(columns.apply(counter), moving, from, to);
                }
            }
        }
    }

    /** Moves as many of those {@code moving} as are {@code present}, from all stages alike. */
    private void transfer(Move move, int from, int to) {
        for (int lane = from; lane < to; lane++) {
            moving[lane] = Math.max(0, Math.min(moving[lane], present[lane]));
        }
        for (int stage = 0; stage < move.from().stages(); stage++) {
            double[] people = columns.apply(move.from().slot() + stage);
            for (int lane = from; lane < to; lane++) {
                people[lane] -= people[lane] * (moving[lane] / (present[lane] + Double.MIN_NORMAL));
            }
        }
        add(columns.apply(move.to().slot()), moving, from, to);
    }

    /** Those who are added enter the first stage, and those who are removed leave all stages alike. */
    private void set(Compartment compartment, double[] totals, int lanes) {
        count(compartment, 0, lanes);
        for (int stage = 0; stage < compartment.stages(); stage++) {
            double[] people = columns.apply(compartment.slot() + stage);
            for (int lane = 0; lane < lanes; lane++) {
                if (compartment.stages() == 1) {
                    people[lane] = totals[lane];
                } else if (totals[lane] < present[lane]) {
                    people[lane] *= totals[lane] / present[lane];
                } else if (stage == 0) {
                    people[lane] += totals[lane] - present[lane];
                }
            }
        }
    }

    private void count(Compartment compartment, int from, int to) {
        Arrays.fill(present, from, to, 0);
        for (int stage = 0; stage < compartment.stages(); stage++) {
            add(present, columns.apply(compartment.slot() + stage), from, to);
        }
    }

    private static void add(double[] sum, double[] term, int from, int to) {
        for (int lane = from; lane < to; lane++) {
            sum[lane] += term[lane];
        }
    }
}
