package io.rangeflow.input.internal;

import io.rangeflow.input.internal.Outlet.Parcel;
import io.rangeflow.logs.RangeDecoder;
import io.rangeflow.logs.RangeDecoder.Decoded;
import io.rangeflow.logs.RangeDecoder.Refusal;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.tracking.internal.input.Validation;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the messages of one source, keeps count against its limit, and stores what they hold. For any thread. */
public final class Inlet {
    /** Bytes in a request's body or an MQTT message. */
    public static final int LARGEST_MESSAGE = 1 << 20;

    private final String name;
    private final InputSettings settings;
    private final RangeDecoder decoder;
    private final RateLimit limit;
    private @Nullable List<Anchor> anchorsInUse;

    public Inlet(String name, ReadOptions options, InputSettings settings) {
        this.name = name;
        this.settings = settings;
        decoder = new RangeDecoder(name, options);
        limit = new RateLimit(settings.limit(), System::nanoTime);
    }

    /** How long the source has to wait to keep to its limit. */
    public Duration delay() {
        return limit.delay();
    }

    public Decoded read(Message message) {
        followAnchors();
        return read(message, decoder);
    }

    /** The same for a message that stands alone and is all of one fleet, in whose frame its degrees are read. */
    Decoded read(Message message, String fleet) {
        if (settings.anchors().all().stream()
                .noneMatch(anchor -> anchor.fleet().equals(fleet) && anchor.frame() != null)) {
            return read(message);
        }
        RangeDecoder own =
                new RangeDecoder(name, settings.options().withFleet(fleet).withWarnings(warning -> {}));
        own.setAnchors(settings.anchors().all());
        return read(message, own);
    }

    private Decoded read(Message message, RangeDecoder reader) {
        Decoded decoded = decode(message, reader);
        limit.spend(Math.max(
                decoded.ranges().size()
                        + decoded.others().size()
                        + decoded.refusals().size(),
                1));
        return decoded;
    }

    /** With the name that the health report will know its source by. */
    public Parcel parcel(Message message, Decoded decoded) {
        String source = name
                + (message.from().isEmpty() ? "" : " from " + message.from())
                + (settings.host().isEmpty() ? "" : " on " + settings.host());
        List<Measurement> measurements = new ArrayList<>(decoded.ranges());
        measurements.addAll(decoded.others());
        return new Parcel(source, measurements, decoded.refusals());
    }

    /** Returns once Kafka has it all. The anchors go first, so that no range overtakes them. */
    public void store(List<Anchor> printed, List<Parcel> parcels, Duration patience) throws IOException {
        List<Anchor> news = settings.anchors().news(printed);
        if (!news.isEmpty()) {
            settings.outlet().place(news);
            news.forEach(settings.anchors()::placed);
        }
        settings.outlet().store(parcels, patience);
        for (Parcel parcel : parcels) {
            for (Measurement measurement : parcel.measurements()) {
                if (measurement instanceof AnchorFix fix && Validation.problem(fix) == null) {
                    settings.anchors().moved(fix.anchor());
                }
            }
        }
    }

    /** A fault in a reader costs one message. Thrown on, it would end the source, or come again with each redelivery. */
    private static Decoded decode(Message message, RangeDecoder decoder) {
        String problem = message.problem();
        if (problem == null) {
            try {
                return decoder.decode(message.sender(), message.topic(), message.text(), message.arrival());
            } catch (RuntimeException fault) {
                problem = "reading it failed: " + fault;
            }
        }
        return new Decoded(List.of(), List.of(), List.of(new Refusal(message.text(), problem)));
    }

    @SuppressWarnings("ReferenceEquality") // the list is the same object until it changes
    private synchronized void followAnchors() {
        List<Anchor> known = settings.anchors().all();
        if (known != anchorsInUse) {
            anchorsInUse = known;
            decoder.setAnchors(known);
        }
    }
}
