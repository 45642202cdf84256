package io.epiloop.control.internal.model;

import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.RandomProcess;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Changes the random processes of {@link Courses}, on whole days. */
public final class CourseProcesses {
    private final List<RandomProcess> processes;
    private final double[][] values;
    private final ColumnProgram sds;
    private final double[] normals = new double[ColumnProgram.WIDTH];

    CourseProcesses(List<RandomProcess> processes, IntFunction<double[]> columns) {
        this.processes = processes;
        this.values = processes.stream().map(each -> columns.apply(each.slot())).toArray(double[][]::new);
        this.sds = new ColumnProgram(processes.stream().map(RandomProcess::sd).toList(), columns, slot -> false);
    }

    /** The variance of the process's change on a day, or of its new value, for an sd of 1. It is 0 if it does not change. */
    public static double unitVariance(RandomProcess process, int day) {
        double every = process.everyDays();
        double changes = Math.floor(Simulation.snap(day / every)) - Math.floor(Simulation.snap((day - 1) / every));
        if (process.kind() == RandomProcess.Kind.RANDOM_WALK) {
            return changes * every;
        }
        return changes == 0 ? 0 : 1 / (changes * every);
    }

    /** Says whether any changed. With no source of chance, each takes its expected value. */
    boolean change(int day, int lanes, @Nullable Normals chance) {
        boolean any = false;
        for (int p = 0; p < values.length; p++) {
            double unit = Math.sqrt(unitVariance(processes.get(p), day));
            boolean isWalk = processes.get(p).kind() == RandomProcess.Kind.RANDOM_WALK;
            if (unit == 0 || (isWalk && chance == null)) {
                continue;
            }
            if (chance == null) {
                Arrays.fill(values[p], 0, lanes, 1);
            } else {
                if (!any) {
                    sds.slowSlotsChanged();
                    sds.run(lanes);
                }
                chance.fill(normals, lanes);
                for (int lane = 0; lane < lanes; lane++) {
                    double sd = unit * sds.output(p)[lane];
                    values[p][lane] = isWalk ? values[p][lane] + sd * normals[lane] : gamma(sd, normals[lane]);
                }
            }
            any = true;
        }
        return any;
    }

    /** Wilson and Hilferty's cube of a normal number, which is close to a gamma one of mean 1. */
    private static double gamma(double sd, double normal) {
        double root = Math.max(0, 1 - sd * sd / 9 + normal * sd / 3);
        return root * root * root;
    }
}
