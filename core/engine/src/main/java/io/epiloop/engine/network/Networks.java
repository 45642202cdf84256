package io.epiloop.engine.network;

import io.epiloop.engine.Course;
import io.epiloop.engine.Dynamics;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Replicate;
import io.epiloop.engine.Work;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.stream.DoubleStream;

/** The network engine as the rest of the engine sees it. */
public final class Networks {
    private static final double SECONDS_PER_CASE = 0.5e-6;

    /** About 200 MB. */
    private static final int MOST_PEOPLE_TOUCHED = 1 << 21;

    /** Someone untouched takes two bits. */
    private static final int MOST_PEOPLE_IN_A_WAVE = 1 << 26;

    private static final int FIT_THE_CACHE = 4;

    private Networks() {}

    public static Dynamics dynamics(Variant variant, EngineOptions options) {
        return dynamics(new Setting(variant, options));
    }

    private static Dynamics dynamics(Setting setting) {
        return new Dynamics() {
            @Override
            public Dynamics of(Variant own) {
                return dynamics(new Setting(own, setting.options, setting.marks));
            }

            @Override
            public DoubleStream stops() {
                return DoubleStream.empty();
            }

            @Override
            public Replicate start(int index, double[] slots) {
                return new Outbreak(setting, index, slots);
            }

            @Override
            public int wave(boolean controllerIsNear) {
                return controllerIsNear
                        ? FIT_THE_CACHE
                        : Math.max(1, MOST_PEOPLE_IN_A_WAVE / setting.model.population());
            }

            @Override
            public List<Course> run(List<Course> courses) {
                return runWithinMemory(courses);
            }
        };
    }

    /** Only when the epidemics have grown is it known how many fit. */
    private static List<Course> runWithinMemory(List<Course> courses) {
        long alive = courses.stream().mapToLong(Networks::touched).sum();
        int kept = courses.size();
        for (int i = 0; i < kept; i++) {
            alive -= touched(courses.get(i));
            courses.get(i).run();
            alive += touched(courses.get(i));
            while (alive > MOST_PEOPLE_TOUCHED && kept > i + 1) {
                alive -= touched(courses.get(--kept));
            }
        }
        return List.copyOf(courses.subList(kept, courses.size()));
    }

    private static int touched(Course course) {
        return ((Outbreak) course.replicate()).touched();
    }

    /** If everyone is infected. An epidemic that is contained costs less in proportion. */
    public static Work work(NetworkModel model) {
        double seconds =
                model.population() * SECONDS_PER_CASE * (model.response().kind().traces() ? 4 : 1);
        return new Work(3.0 * model.population(), seconds, seconds);
    }
}
