package io.epiloop.inference.internal.sampler;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.inference.internal.filter.FilterResult;
import io.epiloop.inference.internal.filter.SystematicResampler;
import io.epiloop.protocol.internal.SamplerState;
import io.epiloop.protocol.internal.SamplerState.Member;
import io.epiloop.protocol.internal.SamplerState.Phase;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.fit.FitPoints;
import io.epiloop.scenario.internal.reader.Randomness;
import io.epiloop.scenario.internal.resolve.FittedPast;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Density-tempered sequential Monte Carlo over the parameters (Duan and Fulop, "Density-tempered marginalized sequential Monte Carlo
 * samplers", 2015). Each round is many independent filters. The caller runs those that {@link #ask} returns, and tells their results.
 *
 * <p>It passes through the {@link TemperedTarget} twice. A small pilot starts from the prior, and changes the number of particles as it
 * goes, so its weights are only roughly right. The main pass starts from the pilot's result with a fixed number of particles. It needs
 * few temperatures, and its draws and its evidence do not rest on the pilot being right.
 *
 * <p>Under approximate Bayesian computation, a filter has one particle, and the tempered likelihood is the kernel that compares its
 * epidemic with the data. The pilot stops at the temperature at which moves are too seldom accepted, and the main pass ends at the one before.
 */
public final class TemperedSampler {
    private static final int FEWEST_PILOT_MEMBERS = 256;
    private static final int PILOT_MEMBERS_PER_PARAMETER = 16;
    private static final int FEWEST_PARTICLES = 32;
    private static final int MOST_CHOSEN_PARTICLES = 1 << 14;

    /** A filter's particles may hold so many numbers in all: 32 MB, of which it keeps two copies. */
    private static final int MOST_SLOTS_OF_A_FILTER = 1 << 22;

    private static final int MOST_TEMPERATURES = 1000;
    private static final int PROBED_MEMBERS = 48;

    /** Members move until they remember no more than this of where they were, or for so many sweeps. The last temperature asks more. */
    private static final double MEMORY = 0.55;

    private static final double LAST_MEMORY = 0.25;
    private static final int MOST_SWEEPS = 12;
    private static final int MOST_LAST_SWEEPS = 40;

    /** To forget enough within these, about one move in ten must be accepted. */
    private static final int MOST_APPROXIMATE_SWEEPS = 7;

    /** The variance of the tempered log-likelihood at which a filter's cost and the acceptance of moves are about in balance. */
    private static final double NOISE_WANTED = 1;

    private static final double NOISE_TOLERATED = 2;
    private static final double NOISE_HOPELESS = 6;

    /** One pair of filters adds no more than this to the measured noise. A pair in which one died adds as much. */
    private static final double NOISE_OF_AN_OUTLIER = 12;

    /**
     * A proposal is refused untried if its log-prior is this far below that of every member. Such values may make a model explode. The
     * limit follows the members, so data can still pull them anywhere.
     */
    private static final double PRIOR_OUT_OF_REACH = 10;

    /** A draw of the posterior, with the likelihood that its filter has estimated. */
    public record Draw(FitPoints.Point point, double logLikelihood) {}

    private final Variant past;
    private final Fit fit;
    private final List<Prior> priors;
    private final long seed;
    private final boolean isApproximate;
    private final boolean choosesParticles;
    private final SamplerState.Builder state;

    /** An empty state starts it. */
    public TemperedSampler(Variant past, long seed, SamplerState saved) {
        this.past = past;
        this.fit = past.origin().fit();
        this.priors = past.draws().stream().map(Prior::of).toList();
        this.seed = seed;
        this.isApproximate = FittedPast.isApproximated(past);
        this.choosesParticles = !isApproximate && fit.particles() == 0 && Randomness.hasRandomDynamics(past);
        this.state = saved.toBuilder();
        if (saved.getPhase() == Phase.PHASE_UNSPECIFIED) {
            state.setPhase(Phase.START)
                    .setPower(1)
                    .setParticles(choosesParticles ? FEWEST_PARTICLES : Math.max(1, fit.particles()))
                    .addAllMoveChances(MetropolisSweep.FIRST_CHANCES);
        }
    }

    public SamplerState save() {
        return state.build();
    }

    public boolean isDone() {
        return state.getPhase() == Phase.DONE;
    }

    public int particles() {
        return state.getParticles();
    }

    public boolean choosesParticles() {
        return choosesParticles;
    }

    private boolean isPilot() {
        return !state.hasReference();
    }

    /** In words for the user. */
    public String stage() {
        return (isPilot() ? "fitting: pilot" : "fitting: posterior") + ", temperature "
                + Numbers.text(Numbers.rounded(state.getTemperature(), 2)) + " of 1"
                + (particles() > 1 ? ", " + particles() + " particles" : "");
    }

    /** A guess at how many filters will follow this round's. */
    public long filtersLeft() {
        long main = 12L * fit.draws();
        return isPilot()
                ? main + (long) (30 * (1 - state.getTemperature()) * size())
                : (long) (main * (1.25 - state.getTemperature()) * 0.8);
    }

    private int size() {
        return isPilot() ? Math.max(FEWEST_PILOT_MEMBERS, PILOT_MEMBERS_PER_PARAMETER * priors.size()) : fit.draws();
    }

    private int mostParticles() {
        return Math.max(
                FEWEST_PARTICLES,
                Math.min(
                        MOST_CHOSEN_PARTICLES,
                        MOST_SLOTS_OF_A_FILTER / past.model().slotCount()));
    }

    private TemperedTarget target() {
        return new TemperedTarget(priors, isPilot() ? null : new MultivariateT(state.getReference()), state.getPower());
    }

    /** The stream of one purpose in this round. */
    private long key(int purpose) {
        return SplitMix.key(SplitMix.key(seed, state.getRound()), purpose);
    }

    private MetropolisSweep sweep() {
        return new MetropolisSweep(state, target(), new SplitMix().at(key(1)));
    }

    /** This round's positions, with a key each. Those that are out of reach have the likelihood 0 already. */
    private List<Member> candidates() {
        TemperedTarget target = target();
        SplitMix random = new SplitMix().at(key(1));
        List<double[]> members =
                state.getMembersList().stream().map(Members::position).toList();
        List<double[]> positions = switch (state.getPhase()) {
            case START ->
                Stream.generate(() -> target.sampleReference(random))
                        .limit(size())
                        .toList();
            case PROBE ->
                IntStream.range(0, 2 * PROBED_MEMBERS)
                        .mapToObj(i -> members.get(i / 2 * members.size() / PROBED_MEMBERS))
                        .toList();
            case MOVE -> sweep().proposals();
            default -> members;
        };
        double floor = members.stream().mapToDouble(target::logPrior).min().orElse(Double.NEGATIVE_INFINITY)
                - PRIOR_OUT_OF_REACH;
        List<Member> candidates = new ArrayList<>();
        for (double[] position : positions) {
            Member.Builder candidate = Member.newBuilder()
                    .setKey(SplitMix.key(key(2), candidates.size()))
                    .setLogLikelihood(target.logPrior(position) > floor ? 0 : Double.NEGATIVE_INFINITY);
            Arrays.stream(position).forEach(candidate::addPosition);
            candidates.add(candidate.build());
        }
        return candidates;
    }

    /** The filters to run next. Asking changes nothing. */
    public List<FitPoints.Point> ask() {
        TemperedTarget target = target();
        return candidates().stream()
                .filter(TemperedSampler::isAlive)
                .map(candidate -> new FitPoints.Point(target.values(Members.position(candidate)), candidate.getKey()))
                .toList();
    }

    private static boolean isAlive(Member member) {
        return member.getLogLikelihood() > Double.NEGATIVE_INFINITY;
    }

    /** Throws a {@link SimulationException} if the fit cannot succeed. */
    public void tell(List<FilterResult> results) {
        Iterator<FilterResult> next = results.iterator();
        List<Member> tried = candidates().stream()
                .map(candidate -> isAlive(candidate)
                        ? candidate.toBuilder()
                                .setLogLikelihood(next.next().logLikelihood())
                                .build()
                        : candidate)
                .toList();
        switch (state.getPhase()) {
            case START -> start(tried, results);
            case PROBE -> tune(results);
            case REFRESH -> refresh(tried);
            default -> move(tried);
        }
        state.setRound(state.getRound() + 1);
    }

    private void start(List<Member> tried, List<FilterResult> results) {
        long alive = tried.stream().filter(TemperedSampler::isAlive).count();
        if (alive < 3 && choosesParticles && particles() < mostParticles()) {
            state.setParticles(Math.min(mostParticles(), 4 * particles()));
            return;
        }
        if (alive == 0) {
            throw new SimulationException(
                    "the fit cannot start: at all " + results.size() + " values of the parameters that it tried, "
                            + (particles() > 1
                                    ? "all " + particles() + " particles had died by "
                                    : "the model rules out the data by ")
                            + FilterResult.describeDeath(results, past)
                            + ". Check that value and the priors, or let the likelihood allow it, as with"
                            + " mean: x + 0.1");
        }
        state.clearMembers()
                .addAllMembers(tried)
                .setProposal(MultivariateT.shapeOf(
                        tried.stream().map(Members::position).toList()))
                .setTemperature(0)
                .setLogEvidence(0)
                .setInflation(1);
        heat();
    }

    /** Raises the temperature as far as the members can bear, and resamples them. */
    private void heat() {
        if (state.getTemperatures() == MOST_TEMPERATURES) {
            throw new SimulationException("the fit has not reached the posterior in " + MOST_TEMPERATURES
                    + " steps; narrow the priors," + " allow more noise in the likelihood, or leave out 'particles'");
        }
        TemperedTarget target = target();
        List<Member> old = List.copyOf(state.getMembersList());
        double[] logRatios = old.stream()
                .mapToDouble(member -> target.logRatio(Members.position(member), member.getLogLikelihood()))
                .toArray();
        double rest = 1 - state.getTemperature();
        double step = Members.longestStep(logRatios, rest);
        SystematicResampler resampler = new SystematicResampler(old.size());
        int[] ancestors = new int[old.size()];
        double logMeanWeight = resampler.weigh(
                Arrays.stream(logRatios).map(logRatio -> step * logRatio).toArray(), 0);
        resampler.resample(SplitMix.uniform(key(3)), ancestors, 0);
        state.clearMembers();
        for (int ancestor : ancestors) {
            state.addMembers(old.get(ancestor).toBuilder()
                    .clearOrigin()
                    .addAllOrigin(old.get(ancestor).getPositionList())
                    .clearHasMoved());
        }
        state.setLogEvidence(state.getLogEvidence() + logMeanWeight)
                .setInflation(state.getInflation() * old.size() / Members.effectiveSize(logRatios, step))
                .setPreviousTemperature(state.getTemperature())
                .setTemperature(step == rest ? 1 : state.getTemperature() + step)
                .setTemperatures(state.getTemperatures() + 1)
                .setSweeps(0)
                .setPhase(isPilot() && choosesParticles ? Phase.PROBE : Phase.MOVE);
        reshape();
    }

    private void reshape() {
        List<double[]> positions =
                state.getMembersList().stream().map(Members::position).toList();
        state.setProposal(
                Members.distinct(state.getMembersList()) > 2 * priors.size() + 2
                        ? MultivariateT.shapeOf(positions)
                        : MultivariateT.narrowed(state.getProposal(), positions));
    }

    private void tune(List<FilterResult> pairs) {
        double squared = state.getTemperature() * state.getTemperature();
        double noise = 0;
        for (int i = 0; i < pairs.size(); i += 2) {
            double gap = pairs.get(i).logLikelihood() - pairs.get(i + 1).logLikelihood();
            noise += (Double.isFinite(gap)
                            ? Math.min(NOISE_OF_AN_OUTLIER, squared * gap * gap / 2)
                            : NOISE_OF_AN_OUTLIER)
                    / PROBED_MEMBERS;
        }
        state.setNoiseVariance(noise / squared).setPhase(Phase.MOVE);
        if (noise > NOISE_TOLERATED && particles() < mostParticles()) {
            state.setParticles(Math.min(mostParticles(), (noise > 2 * NOISE_TOLERATED ? 4 : 2) * particles()))
                    .setPhase(Phase.REFRESH);
        } else if (noise > NOISE_HOPELESS) {
            throw new SimulationException(
                    "the fit cannot estimate the likelihood, even with " + particles() + " particles"
                            + (pairs.stream().allMatch(FilterResult::isAlive)
                                    ? ""
                                    : "; they all die, at the latest by " + FilterResult.describeDeath(pairs, past))
                            + ". The model strays too far from the data, or there are too many streams. Allow more noise in the likelihood, let"
                            + " transmission drift as a random walk, observe totals, or write method: abc under fit");
        } else if (noise < NOISE_WANTED / 16 && state.getTemperature() < 1) {
            state.setParticles(Math.max(FEWEST_PARTICLES, particles() / 2));
        }
    }

    /** A member whose new filter has died keeps its old one, so that the pilot never loses them all. */
    private void refresh(List<Member> tried) {
        for (int i = 0; i < tried.size(); i++) {
            if (isAlive(tried.get(i))) {
                state.getMembersBuilder(i)
                        .setKey(tried.get(i).getKey())
                        .setLogLikelihood(tried.get(i).getLogLikelihood());
            }
        }
        state.setPhase(Phase.PROBE);
    }

    private void move(List<Member> tried) {
        sweep().decide(tried);
        state.setSweeps(state.getSweeps() + 1);
        reshape();
        boolean isLast = !isPilot() && state.getTemperature() == 1;
        double memory = Members.memory(state.getMembersList());
        boolean isStuck = memory > (isLast ? LAST_MEMORY : MEMORY);
        if (isStuck
                && state.getSweeps()
                        < (isLast
                                ? MOST_LAST_SWEEPS
                                : isApproximate && isPilot() ? MOST_APPROXIMATE_SWEEPS : MOST_SWEEPS)) {
            return;
        }
        // Two copies of one member stay correlated by the square of what each remembers.
        state.setInflation(1 + memory * memory * (state.getInflation() - 1));
        boolean stopsShort = isApproximate && isPilot() && isStuck && state.getPreviousTemperature() > 0;
        if (state.getTemperature() < 1 && !stopsShort) {
            heat();
        } else if (isLast) {
            state.setPhase(Phase.DONE);
        } else {
            state.setReference(state.getProposal())
                    .setPower(stopsShort ? state.getPreviousTemperature() : 1)
                    .setTemperature(0)
                    .setPhase(Phase.START);
            if (choosesParticles) {
                // The variance falls in inverse proportion to the particles.
                int wanted = (int) Math.ceil(particles() * state.getNoiseVariance() / NOISE_WANTED / FEWEST_PARTICLES)
                        * FEWEST_PARTICLES;
                state.setParticles(Math.max(FEWEST_PARTICLES, Math.min(mostParticles(), wanted)));
            }
        }
    }

    /** Once it is done: equally weighted, and shuffled, so that any few of them are a fair sample. */
    public List<Draw> draws() {
        TemperedTarget target = target();
        List<Member> members = state.getMembersList();
        return IntStream.range(0, members.size())
                .boxed()
                .sorted(Comparator.comparingLong(i -> SplitMix.key(key(4), i)))
                .map(members::get)
                .map(member -> new Draw(
                        new FitPoints.Point(target.values(Members.position(member)), member.getKey()),
                        member.getLogLikelihood()))
                .toList();
    }

    /** To which the likelihood is raised in the posterior that was drawn. */
    public double power() {
        return state.getPower();
    }

    public double logEvidence() {
        return state.getLogEvidence();
    }

    /** About how many independent draws would estimate a mean as well. */
    public double effectiveDraws() {
        return Math.min(
                state.getMembersCount() / state.getInflation(), Members.effectiveAmongCopies(state.getMembersList()));
    }
}
