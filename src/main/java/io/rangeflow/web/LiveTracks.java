package io.rangeflow.web;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rangeflow.evaluation.Scorer;
import io.rangeflow.evaluation.Truth;
import io.rangeflow.logs.internal.output.PositionJson;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Times;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** For the report of a smoothed replay: what the tracker said live, to be shown beside it. */
final class LiveTracks {
    private static final int MOST_POSITIONS = 60_000;
    private static final int DECIMALS = 3;

    private final Truth truth;
    private final Thinned samples = new Thinned(MOST_POSITIONS, position -> 1);
    private final Map<String, Scorer> scorers = new HashMap<>();

    LiveTracks(@Nullable Truth truth) {
        this.truth = truth == null ? new Truth() : truth;
    }

    void add(Position position) {
        scorers.computeIfAbsent(position.fleet(), fleet -> new Scorer(truth, Set.of(), FleetReport.WARMUP))
                .add(position);
        if (position.fix() != null) {
            samples.add(new Position(
                    position.fleet(),
                    position.time(),
                    position.node(),
                    position.status(),
                    "",
                    position.fix(),
                    0,
                    List.of(),
                    null));
        }
    }

    /** {@code {rmse, step, nodes: [{id, samples: [[time, x, y]...]}...]}}, if the fleet has any. */
    void write(String fleet, long start, PositionJson values) throws IOException {
        Scorer scorer = scorers.get(fleet);
        if (scorer == null) {
            return;
        }
        JsonGenerator json = values.generator();
        json.writeObjectFieldStart("live");
        if (!scorer.isEmpty()) {
            json.writeNumberField("rmse", scorer.score().horizontalRmse());
        }
        json.writeArrayFieldStart("nodes");
        for (Map.Entry<String, List<Position>> node : samples.nodes(fleet).entrySet()) {
            json.writeStartObject();
            json.writeStringField("id", node.getKey());
            json.writeArrayFieldStart("samples");
            for (Position position : node.getValue()) {
                Point point = Objects.requireNonNull(position.fix()).point();
                json.writeStartArray();
                values.number(Times.seconds(position.time() - start), DECIMALS);
                values.number(point.x(), DECIMALS);
                values.number(point.y(), DECIMALS);
                json.writeEndArray();
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
        values.seconds("step", samples.step());
        json.writeEndObject();
    }
}
