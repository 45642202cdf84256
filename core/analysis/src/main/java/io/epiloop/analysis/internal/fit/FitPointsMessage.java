package io.epiloop.analysis.internal.fit;

import io.epiloop.protocol.Batch;
import io.epiloop.scenario.internal.fit.FitPoints;
import java.util.Arrays;
import java.util.List;

/** Turns {@link FitPoints} into the message that carries them, and back. */
public final class FitPointsMessage {
    private FitPointsMessage() {}

    public static Batch.Points of(FitPoints points) {
        Batch.Points.Builder message = Batch.Points.newBuilder()
                .setPurpose(Batch.Points.Purpose.valueOf(points.purpose().name()))
                .addAllParameters(points.parameters())
                .setParticles(points.particles())
                .setValuesEach(points.valuesEach())
                .setFirst(points.first());
        for (FitPoints.Point point : points.points()) {
            Batch.Points.Point.Builder each =
                    message.addPointsBuilder().setKey(point.key()).setChecksum(point.checksum());
            Arrays.stream(point.values()).forEach(each::addValues);
            Arrays.stream(point.lineage()).forEach(each::addLineage);
        }
        return message.build();
    }

    public static FitPoints read(Batch.Points message) {
        return new FitPoints(
                FitPoints.Purpose.valueOf(message.getPurpose().name()),
                List.copyOf(message.getParametersList()),
                message.getParticles(),
                message.getValuesEach(),
                message.getFirst(),
                message.getPointsList().stream()
                        .map(point -> new FitPoints.Point(
                                point.getValuesList().stream()
                                        .mapToDouble(value -> value)
                                        .toArray(),
                                point.getKey(),
                                point.getLineageList().stream()
                                        .mapToInt(particle -> particle)
                                        .toArray(),
                                point.getChecksum()))
                        .toList());
    }

    /** No point takes more in a message. */
    public static int bytesEach(FitPoints points) {
        return 40
                + Double.BYTES * points.parameters().size()
                + 3 * points.points().get(0).lineage().length;
    }
}
