package io.epiloop.inference.internal.sampler;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.protocol.internal.SamplerState;
import io.epiloop.protocol.internal.SamplerState.Member;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One Metropolis–Hastings move for each member. A member keeps the estimate of the likelihood with which it was accepted, which makes
 * the posterior exact however noisy that estimate is (Andrieu and Roberts, "The pseudo-marginal approach", 2009).
 */
final class MetropolisSweep {
    private enum Kind {
        /** A draw of the population's own shape, which forgets the most where the posterior is close to normal. */
        FRESH(0),
        LONG_STEP(2.38),
        /** For a posterior that is curved, or has several peaks. */
        SHORT_STEP(0.5);

        private final double scale;

        Kind(double scale) {
            this.scale = scale;
        }
    }

    static final List<Double> FIRST_CHANCES = List.of(0.6, 0.2, 0.2);
    private static final double LEAST_CHANCE = 0.08;

    private record Move(Kind kind, double[] to, double logUniform) {}

    private final SamplerState.Builder state;
    private final TemperedTarget target;
    private final MultivariateT shape;
    private final List<Move> moves = new ArrayList<>();

    MetropolisSweep(SamplerState.Builder state, TemperedTarget target, SplitMix random) {
        this.state = state;
        this.target = target;
        this.shape = new MultivariateT(state.getProposal());
        for (Member member : state.getMembersList()) {
            double dice = random.uniform();
            Kind kind = dice < state.getMoveChances(0)
                    ? Kind.FRESH
                    : dice < 1 - state.getMoveChances(2) ? Kind.LONG_STEP : Kind.SHORT_STEP;
            double[] to = kind == Kind.FRESH
                    ? shape.sample(random)
                    : shape.step(Members.position(member), kind.scale / Math.sqrt(member.getPositionCount()), random);
            moves.add(new Move(kind, to, -random.exponential()));
        }
    }

    List<double[]> proposals() {
        return moves.stream().map(Move::to).toList();
    }

    /** Accepts some of the proposals, and from then on favours the kinds of move that went furthest. */
    void decide(List<Member> proposed) {
        double[] jumps = new double[Kind.values().length];
        int[] tries = new int[jumps.length];
        for (int i = 0; i < moves.size(); i++) {
            Move move = moves.get(i);
            Member member = state.getMembers(i);
            double[] from = Members.position(member);
            double logOdds = target.logDensity(move.to(), proposed.get(i).getLogLikelihood(), state.getTemperature())
                    - target.logDensity(from, member.getLogLikelihood(), state.getTemperature())
                    + (move.kind() == Kind.FRESH ? shape.logDensity(from) - shape.logDensity(move.to()) : 0);
            tries[move.kind().ordinal()]++;
            if (move.logUniform() < logOdds) {
                jumps[move.kind().ordinal()] += shape.squaredDistance(from, move.to());
                state.setMembers(
                        i,
                        proposed.get(i).toBuilder()
                                .addAllOrigin(member.getOriginList())
                                .setHasMoved(true));
            }
        }
        Arrays.setAll(jumps, kind -> jumps[kind] / Math.max(1, tries[kind]));
        double total = Arrays.stream(jumps).sum();
        for (int kind = 0; total > 0 && kind < jumps.length; kind++) {
            state.setMoveChances(kind, LEAST_CHANCE + (1 - jumps.length * LEAST_CHANCE) * jumps[kind] / total);
        }
    }
}
