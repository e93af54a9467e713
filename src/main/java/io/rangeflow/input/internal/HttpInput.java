package io.rangeflow.input.internal;

import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.logs.RangeDecoder.Decoded;
import io.rangeflow.logs.RangeDecoder.Refusal;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.text.Encodings;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.streams.internal.records.AnchorUpdate;
import io.rangeflow.tracking.internal.input.Validation;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Measurements and anchors that come in requests. Each method returns once Kafka has them. For any thread. */
public final class HttpInput {
    /** What became of a body. */
    public record Posted(int accepted, List<Refusal> refusals) {}

    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** The anchors topic's own reader of JSON, so that the two take the same fields. */
    private static final Deserializer<AnchorRecord> ANCHORS =
            TrackingSerdes.withoutRegistry().anchors().deserializer();

    private final InputSettings settings;
    private final @Nullable LocalFrame frame;
    private final Inlet inlet;

    /** {@code frame} is for anchors in degrees, in a fleet that has none yet. */
    public HttpInput(InputSettings settings, @Nullable LocalFrame frame) {
        this.settings = settings;
        this.frame = frame;
        inlet = new Inlet("http", settings.options(), settings);
    }

    /** How long until a body would be within the limit on the rate. */
    public Duration delay() {
        return inlet.delay();
    }

    public int limit() {
        return settings.limit();
    }

    /** With a {@code fleet}, all of the body goes there. */
    public Posted post(String client, @Nullable String fleet, byte[] body) throws IOException {
        StringWriter text = new StringWriter();
        Encodings.reader(new BufferedInputStream(new ByteArrayInputStream(body)), null, guess -> {})
                .transferTo(text);
        Message message = new Message(null, client, "", text.toString(), Message.now(), null, () -> {});
        Decoded decoded = fleet == null ? inlet.read(message) : inFleet(fleet, inlet.read(message, fleet));
        Outlet.Parcel parcel = inlet.parcel(message, decoded);
        inlet.store(decoded.anchors(), List.of(parcel), PATIENCE);
        List<Refusal> refusals = new ArrayList<>(decoded.refusals());
        String rangesOnly =
                decoded.others().isEmpty() ? null : settings.outlet().whyRangesOnly();
        int accepted = 0;
        for (Measurement measurement : parcel.measurements()) {
            String problem = rangesOnly != null && !(measurement instanceof Range)
                    ? rangesOnly
                    : Validation.problem(measurement);
            if (problem == null) {
                accepted++;
            } else {
                refusals.add(new Refusal(
                        measurement instanceof Range range
                                ? range.node() + " to " + range.peer()
                                : Quote.measurement(measurement),
                        problem));
            }
        }
        return new Posted(accepted, refusals);
    }

    /**
     * Adds or moves an anchor. It takes its fleet's place on the Earth, unless it gives its own.
     *
     * @param json a record of the anchors topic
     * @throws IllegalArgumentException if that cannot be right
     */
    public Anchor place(byte[] json) throws IOException {
        AnchorRecord record;
        try {
            record = ANCHORS.deserialize("anchors", json);
        } catch (SerializationException problem) {
            throw new IllegalArgumentException(problem.getMessage(), problem);
        }
        List<Anchor> fleet = settings.anchors().all().stream()
                .filter(other -> other.fleet().contentEquals(record.getFleet()))
                .toList();
        LocalFrame own = fleet.stream()
                .map(Anchor::frame)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(frame);
        AnchorUpdate update = AnchorUpdate.of(null, record, own);
        Anchor given = Objects.requireNonNull(update.anchor());
        Anchor anchor = given.frame() != null
                ? given
                : new Anchor(given.fleet(), given.id(), given.point(), given.offset(), own);
        List<Anchor> others =
                fleet.stream().filter(other -> !other.id().equals(anchor.id())).toList();
        if (!others.isEmpty()
                && others.stream()
                        .noneMatch(other ->
                                other.point().dimensions() == anchor.point().dimensions())) {
            throw new IllegalArgumentException(
                    anchor.point().dimensions() == 2
                            ? "the fleet's other anchors have a height; give z"
                            : "the fleet's other anchors lie in a plane; leave out z, or give all their heights with --anchors");
        }
        AnchorFix timed = update.timed();
        if (timed != null && update.hasAccuracy()) {
            storeFix(new AnchorFix(anchor, timed.time(), timed.accuracy()));
            return anchor;
        }
        settings.outlet().place(List.of(anchor));
        settings.anchors().put(anchor);
        return anchor;
    }

    private void storeFix(AnchorFix fix) throws IOException {
        String problem = Validation.problem(fix);
        problem = problem != null ? problem : settings.outlet().whyRangesOnly();
        if (problem != null) {
            throw new IllegalArgumentException(problem);
        }
        inlet.store(List.of(), List.of(new Outlet.Parcel("http", List.of(fix), List.of())), PATIENCE);
    }

    /** False if there is no such anchor. */
    public boolean remove(String fleet, String id) throws IOException {
        if (settings.anchors().all().stream()
                .noneMatch(anchor -> anchor.fleet().equals(fleet) && anchor.id().equals(id))) {
            return false;
        }
        settings.outlet().remove(fleet, id);
        settings.anchors().remove(fleet, id);
        return true;
    }

    private static Decoded inFleet(String fleet, Decoded decoded) {
        return new Decoded(
                decoded.ranges().stream()
                        .map(range -> new Range(
                                fleet, range.time(), range.node(), range.peer(), range.distance(), range.sigma()))
                        .toList(),
                decoded.anchors().stream().map(anchor -> inFleet(fleet, anchor)).toList(),
                decoded.refusals(),
                decoded.others().stream().map(other -> inFleet(fleet, other)).toList());
    }

    private static Anchor inFleet(String fleet, Anchor anchor) {
        return new Anchor(fleet, anchor.id(), anchor.point(), anchor.offset(), anchor.frame());
    }

    private static Measurement inFleet(String fleet, Measurement other) {
        if (other instanceof TimeDifference it) {
            return new TimeDifference(
                    fleet, it.time(), it.node(), it.peer(), it.reference(), it.difference(), it.sigma());
        }
        if (other instanceof Odometry it) {
            return new Odometry(fleet, it.time(), it.node(), it.distance(), it.turn());
        }
        AnchorFix fix = (AnchorFix) other;
        return new AnchorFix(inFleet(fleet, fix.anchor()), fix.time(), fix.accuracy());
    }
}
