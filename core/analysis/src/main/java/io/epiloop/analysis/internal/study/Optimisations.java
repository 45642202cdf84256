package io.epiloop.analysis.internal.study;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.internal.GradientState;
import io.epiloop.protocol.internal.OptimiserState;
import io.epiloop.protocol.internal.SideBySideState;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Puts the search of {@code optimise} together from its method, its starts and the points of its frontier. */
final class Optimisations {
    /**
     * As shares of each range. To let an epidemic pass slowly and to hold it off are often two separate optima, so the gradient
     * method starts from weak and from strong measures too.
     */
    private static final double[] STARTS = {0.5, 0.15, 0.85};

    private Optimisations() {}

    /** Empty bytes start it. */
    static Search read(Scenario scenario, Question.Optimise first, ByteString saved)
            throws InvalidProtocolBufferException {
        List<Question.Optimise> frontier = scenario.question().frontier();
        if (frontier.isEmpty()) {
            return one(scenario, first, saved);
        }
        SideBySideState state = SideBySideState.parseFrom(saved);
        List<Search> points = new ArrayList<>();
        for (Question.Optimise point : frontier) {
            points.add(one(scenario, point, SideBySide.saved(state, points.size())));
        }
        return new SideBySide<>(points, ended -> {
            Conclusion.Builder all = Conclusion.newBuilder();
            for (int i = 0; i < ended.size(); i++) {
                Conclusion own = ended.get(i).conclusion();
                String name = scenario.variants().get(frontier.get(i).variant()).name();
                all.addFrontier(own.toBuilder().clearWarnings());
                own.getWarningsList().forEach(warning -> all.addWarnings(name + ": " + warning));
            }
            return all.build();
        });
    }

    private static Search one(Scenario scenario, Question.Optimise question, ByteString saved)
            throws InvalidProtocolBufferException {
        if (!question.settings().usesGradient()) {
            return new Optimiser(scenario, question, OptimiserState.parseFrom(saved));
        }
        SideBySideState state = SideBySideState.parseFrom(saved);
        SmoothProblem problem = new SmoothProblem(scenario, question);
        List<GradientSearch> starts = new ArrayList<>();
        for (double start : STARTS) {
            starts.add(new GradientSearch(
                    problem, start, GradientState.parseFrom(SideBySide.saved(state, starts.size()))));
        }
        return new SideBySide<>(
                starts,
                ended -> Collections.min(ended, Comparator.comparing(GradientSearch::best, Optimiser.BEST_FIRST))
                        .conclusion());
    }
}
