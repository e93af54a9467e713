package io.rangeflow.web;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rangeflow.evaluation.FaultLog;
import io.rangeflow.evaluation.FaultLog.Spell;
import io.rangeflow.evaluation.Score;
import io.rangeflow.evaluation.Scorer;
import io.rangeflow.evaluation.Truth;
import io.rangeflow.logs.internal.output.PositionJson;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One fleet's part of a report, as the JSON that {@code recording.js} unpacks. Its figures cover every position. */
final class FleetReport {
    /** The first seconds show the tracker starting up, and would swamp an RMS error. */
    static final Duration WARMUP = Duration.ofSeconds(5);

    /** The steps of the error's distribution; even, so that one of them is the median. */
    private static final int QUANTILES = 200;

    /** Millimetres and milliseconds; variances and scales need more. */
    private static final int DECIMALS = 3;

    private static final int FINE_DECIMALS = 6;

    private final String name;
    private final Truth truth;
    private final Scorer settled;

    /** For a log that ends within the warm-up; it is fed only until the other has a score. */
    private final Scorer whole;

    private final FaultLog faults = new FaultLog();
    private final Map<String, Integer> reasons = new LinkedHashMap<>();
    private long start = Long.MAX_VALUE;
    private long end = Long.MIN_VALUE;
    private long positions;
    private long good;

    FleetReport(String name, @Nullable Truth truth) {
        this.name = name;
        this.truth = truth == null ? new Truth() : truth;
        settled = new Scorer(this.truth, Set.of(), WARMUP);
        whole = new Scorer(this.truth, Set.of(), Duration.ZERO);
    }

    void add(Position position) {
        // A log that starts at about zero keeps its own clock, so that times here match those in its files.
        boolean early = position.time() >= 0 && position.time() < 2 * Times.MICROS_PER_SECOND;
        start = Math.min(start, early ? 0 : position.time());
        end = Math.max(end, position.time());
        positions++;
        good += position.status() == Status.GOOD ? 1 : 0;
        faults.add(position);
        settled.add(position);
        if (settled.isEmpty()) {
            whole.add(position);
        }
    }

    boolean isScored() {
        return !settled.isEmpty() || !whole.isEmpty();
    }

    void write(
            List<Anchor> anchors,
            AnchorCourses courses,
            Thinned samples,
            Thinned learnt,
            LiveTracks live,
            @Nullable EventReport events,
            PositionJson values)
            throws IOException {
        JsonGenerator json = values.generator();
        json.writeStartObject();
        json.writeStringField("name", name);
        values.seconds("start", start);
        values.seconds("duration", end - start);
        values.seconds("step", samples.step());
        json.writeNumberField("positions", positions);
        json.writeNumberField("good", good);
        json.writeFieldName("anchors");
        BoardJson.anchors(
                anchors.stream().filter(anchor -> anchor.fleet().equals(name)).toList(), values);
        writeCourses(courses, values, json);
        writeFaults(values, json);
        live.write(name, start, values);
        if (events != null) {
            events.write(name, anchors, end, values);
        }
        if (isScored()) {
            writeScore(settled.isEmpty() ? whole : settled, json);
        }
        json.writeArrayFieldStart("nodes");
        for (Map.Entry<String, List<Position>> node : samples.nodes(name).entrySet()) {
            json.writeStartObject();
            json.writeStringField("id", node.getKey());
            json.writeArrayFieldStart("samples");
            for (Position position : node.getValue()) {
                writeSample(position, values, json);
            }
            json.writeEndArray();
            json.writeArrayFieldStart("learnt");
            for (Position position : learnt.nodes(name).getOrDefault(node.getKey(), List.of())) {
                writeLearnt(position.time(), Objects.requireNonNull(position.diagnostics()), values, json);
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeFieldName("reasons");
        json.writeArray(reasons.keySet().toArray(String[]::new), 0, reasons.size());
        json.writeEndObject();
    }

    /** For each anchor that moves, {@code [[time, x, y]...]}. */
    private void writeCourses(AnchorCourses courses, PositionJson values, JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("courses");
        for (Map.Entry<String, List<AnchorFix>> course : courses.of(name).entrySet()) {
            json.writeStartObject();
            json.writeStringField("anchor", course.getKey());
            json.writeArrayFieldStart("fixes");
            for (AnchorFix fix : course.getValue()) {
                Point point = fix.anchor().point();
                json.writeStartArray();
                numbers(values, DECIMALS, Times.seconds(fix.time() - start), point.x(), point.y());
                json.writeEndArray();
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void writeFaults(PositionJson values, JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("faults");
        for (Spell spell : faults.spells()) {
            json.writeStartObject();
            values.fault(spell.fault());
            values.seconds("from", spell.from() - start);
            values.seconds("until", spell.until() - start);
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void writeScore(Scorer scorer, JsonGenerator json) throws IOException {
        Score score = scorer.score();
        json.writeObjectFieldStart("score");
        json.writeNumberField("warmup", settled.isEmpty() ? 0 : WARMUP.toSeconds());
        json.writeNumberField("rmse", score.horizontalRmse());
        json.writeNumberField("within_accuracy", score.withinAccuracy().orElse(0));
        json.writeFieldName("quantiles");
        json.writeArray(scorer.horizontalQuantiles(QUANTILES), 0, QUANTILES + 1);
        json.writeEndObject();
    }

    /** {@code [time, status, reason, [true x, y] or null, [x, y, accuracy, xx, xy, yy, z, heading]]}; no fix, no last part. */
    private void writeSample(Position position, PositionJson values, JsonGenerator json) throws IOException {
        json.writeStartArray();
        values.number(Times.seconds(position.time() - start), DECIMALS);
        json.writeString(position.status().label());
        json.writeNumber(reasons.computeIfAbsent(position.reason(), unseen -> reasons.size()));
        Point actual = truth.at(name, position.node(), position.time());
        if (actual == null) {
            json.writeNull();
        } else {
            json.writeStartArray();
            numbers(values, DECIMALS, actual.x(), actual.y());
            json.writeEndArray();
        }
        Fix fix = position.fix();
        if (fix != null) {
            json.writeStartArray();
            numbers(values, DECIMALS, fix.point().x(), fix.point().y(), fix.accuracy());
            numbers(
                    values,
                    FINE_DECIMALS,
                    fix.covariance().xx(),
                    fix.covariance().xy(),
                    fix.covariance().yy());
            if (fix.point().dimensions() == 3) {
                values.number(fix.point().zOrZero(), DECIMALS);
            } else if (fix.heading() != null) {
                json.writeNull();
            }
            if (fix.heading() != null) {
                values.number(fix.heading(), DECIMALS);
            }
            json.writeEndArray();
        }
        json.writeEndArray();
    }

    /** {@code [time, sigma, offset, scale, [[peer, range, residual, weight]...]]}. */
    private void writeLearnt(long time, Diagnostics learnt, PositionJson values, JsonGenerator json)
            throws IOException {
        json.writeStartArray();
        numbers(values, DECIMALS, Times.seconds(time - start), learnt.sigma(), learnt.offset());
        values.number(learnt.scale(), FINE_DECIMALS);
        json.writeStartArray();
        for (Diagnostics.Link link : learnt.links()) {
            json.writeStartArray();
            json.writeString(link.peer());
            numbers(values, DECIMALS, link.range(), link.residual(), link.weight());
            json.writeEndArray();
        }
        json.writeEndArray();
        json.writeEndArray();
    }

    private static void numbers(PositionJson values, int decimals, double... numbers) throws IOException {
        for (double number : numbers) {
            values.number(number, decimals);
        }
    }
}
