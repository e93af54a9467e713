package io.rangeflow.testkit;

import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.avro.EventRecord;
import io.rangeflow.avro.MeasurementRecord;
import io.rangeflow.avro.PositionRecord;
import io.rangeflow.avro.RangeRecord;
import io.rangeflow.avro.RejectRecord;
import io.rangeflow.events.Event;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.Zone;
import io.rangeflow.logs.MeasurementLog;
import io.rangeflow.logs.RangeLog;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import io.rangeflow.model.internal.FleetKey;
import io.rangeflow.streams.EventTopology;
import io.rangeflow.streams.Topics;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.streams.TrackingTopology;
import io.rangeflow.streams.internal.events.EventRecords;
import io.rangeflow.streams.internal.events.EventSettings;
import io.rangeflow.streams.internal.records.AnchorUpdate;
import io.rangeflow.streams.internal.records.MeasurementRecords;
import io.rangeflow.streams.internal.records.PositionRecords;
import io.rangeflow.streams.internal.records.Records;
import io.rangeflow.tracking.TrackingOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyDescription;
import org.apache.kafka.streams.TopologyTestDriver;

/**
 * Runs the real topology under {@link TopologyTestDriver}. A failed check throws {@link AssertionError}, so any test
 * framework will do. Not thread-safe.
 *
 * <p>As on a broker, a window's positions come out when later ranges pass it, or when input has been quiet for a while:
 * end with {@link #advance} by a few seconds.
 */
public final class TrackingTestKit implements AutoCloseable {
    private final TopologyTestDriver driver;
    private final TestInputTopic<String, RangeRecord> rangesIn;
    private final TestInputTopic<String, AnchorRecord> anchorsIn;
    private final TestInputTopic<String, MeasurementRecord> measurementsIn;
    private final boolean readsMeasurements;
    private final TestOutputTopic<String, PositionRecord> positionsOut;
    private final TestOutputTopic<String, RejectRecord> rejectsOut;
    private final Map<String, Anchor> anchors = new LinkedHashMap<>();
    private final List<Position> positions = new ArrayList<>();
    private final List<RejectRecord> rejects = new ArrayList<>();

    private final List<Event> events = new ArrayList<>();
    private TestInputTopic<String, String> zonesIn;
    private TestOutputTopic<String, EventRecord> eventsOut;

    private TrackingTestKit(Topology topology, TrackingSerdes serdes, Topics topics, Properties config) {
        Properties complete = new Properties();
        // The id names the state directory, so tests that run side by side need one each.
        complete.put(StreamsConfig.APPLICATION_ID_CONFIG, "rangeflow-test-" + UUID.randomUUID());
        complete.putAll(config);
        driver = new TopologyTestDriver(topology, complete);
        StringSerializer keysIn = new StringSerializer();
        StringDeserializer keysOut = new StringDeserializer();
        rangesIn =
                driver.createInputTopic(topics.ranges(), keysIn, serdes.ranges().serializer());
        anchorsIn = driver.createInputTopic(
                topics.anchors(), keysIn, serdes.anchors().serializer());
        measurementsIn = driver.createInputTopic(
                topics.measurements(), keysIn, serdes.measurements().serializer());
        readsMeasurements = topology.describe().subtopologies().stream()
                .flatMap(part -> part.nodes().stream())
                .anyMatch(node -> node instanceof TopologyDescription.Source source
                        && source.topicSet() != null
                        && source.topicSet().contains(topics.measurements()));
        positionsOut = driver.createOutputTopic(
                topics.positions(), keysOut, serdes.positions().deserializer());
        rejectsOut = driver.createOutputTopic(
                topics.rejects(), keysOut, serdes.rejects().deserializer());
        zonesIn = driver.createInputTopic(EventSettings.ZONES, keysIn, keysIn);
        eventsOut = driver.createOutputTopic(
                EventSettings.EVENTS,
                keysOut,
                EventTopology.serdeWithoutRegistry().deserializer());
    }

    /** The tracking topology by itself. */
    public static TrackingTestKit start(TrackingOptions options) {
        return start(TrackingTopology.of(options, TrackingSerdes.withoutRegistry())
                .withMeasurements()
                .build());
    }

    /** The tracking topology with events. */
    public static TrackingTestKit start(TrackingOptions options, EventRules rules) {
        StreamsBuilder builder = new StreamsBuilder();
        TrackingTopology tracking =
                TrackingTopology.of(options, TrackingSerdes.withoutRegistry()).withMeasurements();
        EventTopology.of(tracking, rules, EventTopology.serdeWithoutRegistry()).addTo(builder, tracking.addTo(builder));
        return start(builder.build());
    }

    /** Your topology, which holds a tracking topology with the default topics and the serdes without a registry. */
    public static TrackingTestKit start(Topology topology) {
        return start(topology, TrackingSerdes.withoutRegistry(), Topics.defaults(), new Properties());
    }

    /** Your topology, which holds a tracking topology with these serdes and topics, under your Streams settings. */
    public static TrackingTestKit start(Topology topology, TrackingSerdes serdes, Topics topics, Properties config) {
        return new TrackingTestKit(topology, serdes, topics, config);
    }

    /** Adds or moves anchors. */
    public TrackingTestKit anchors(Anchor... added) {
        for (Anchor anchor : added) {
            String key = AnchorUpdate.key(anchor.fleet(), anchor.id());
            anchors.put(key, anchor);
            anchorsIn.pipeInput(key, Records.toRecord(anchor));
        }
        return this;
    }

    /** For an {@link EventTopology} of your own with other topics than the default ones, or with a registry. */
    public TrackingTestKit eventTopics(String zonesTopic, String eventsTopic, Serde<EventRecord> serde) {
        zonesIn = driver.createInputTopic(zonesTopic, new StringSerializer(), new StringSerializer());
        eventsOut = driver.createOutputTopic(eventsTopic, new StringDeserializer(), serde.deserializer());
        return this;
    }

    /** Adds or changes zones. The topology must have events. */
    public TrackingTestKit zones(Zone... added) {
        for (Zone zone : added) {
            zonesIn.pipeInput(zone.key(), zone.toGeoJson());
        }
        return this;
    }

    public TrackingTestKit removeZone(String fleet, String name) {
        zonesIn.pipeInput(new FleetKey(fleet, name).text(), (String) null);
        return this;
    }

    public TrackingTestKit removeAnchor(String fleet, String id) {
        String key = AnchorUpdate.key(fleet, id);
        anchors.remove(key);
        anchorsIn.pipeInput(key, (AnchorRecord) null);
        return this;
    }

    public TrackingTestKit pipe(Range... ranges) {
        for (Range range : ranges) {
            rangesIn.pipeInput(range.node(), Records.toRecord(range));
        }
        return this;
    }

    /** Pipes measurements of any kind. For any but ranges, your own topology must be made {@code withMeasurements}. */
    public TrackingTestKit pipe(Measurement... measurements) {
        for (Measurement measurement : measurements) {
            if (measurement instanceof Range range) {
                pipe(range);
            } else if (readsMeasurements) {
                measurementsIn.pipeInput(measurement.node(), MeasurementRecords.toRecord(measurement));
            } else {
                throw new IllegalStateException(
                        "the topology reads only ranges; build it with TrackingTopology.withMeasurements()");
            }
        }
        return this;
    }

    /** Pipes a recorded log and its anchors, read as {@code rangeflow replay} reads them. A bad row fails the test. */
    public TrackingTestKit replay(Path rangeFile, Path anchorFile) throws IOException {
        ReadOptions options = ReadOptions.defaults().withStrict(true);
        try (MeasurementLog log = MeasurementLog.of(List.of(rangeFile), options)
                .withAnchors(anchorFile, options)
                .open()) {
            return replay(log);
        }
    }

    /** Pipes a log of any kinds of measurement, and its anchors. The caller closes it. */
    public TrackingTestKit replay(MeasurementLog log) {
        log.anchors().forEach(this::anchors);
        log.forEachRemaining(this::pipe);
        return this;
    }

    /** Pipes a log that was opened with options of its own, and its anchors. The caller closes it. */
    public TrackingTestKit replay(RangeLog log) {
        log.anchors().forEach(this::anchors);
        log.forEachRemaining(this::pipe);
        return this;
    }

    /** Pipes the exact ranges from a node of the default fleet at {@code place} to each of that fleet's anchors. */
    public TrackingTestKit measure(double seconds, String node, Point place) {
        List<Anchor> heard = anchors.values().stream()
                .filter(anchor -> anchor.fleet().equals(Range.DEFAULT_FLEET))
                .toList();
        if (heard.isEmpty()) {
            throw new IllegalStateException("the default fleet has no anchors to measure to; call anchors(...) first");
        }
        for (Anchor anchor : heard) {
            pipe(Range.of(seconds, node, anchor.id(), place.distanceTo(anchor.point()) + anchor.offset()));
        }
        return this;
    }

    /** Lets wall-clock time pass with no input. After the quiet time, 2 s by default, every open window closes. */
    public TrackingTestKit advance(Duration time) {
        driver.advanceWallClockTime(time);
        return this;
    }

    /** Every position so far, in the order in which they came out. */
    public List<Position> positions() {
        positionsOut.readValuesToList().forEach(record -> positions.add(PositionRecords.toPosition(record)));
        return List.copyOf(positions);
    }

    /** Every event so far, in the order in which they came out. */
    public List<Event> events() {
        eventsOut.readValuesToList().forEach(record -> events.add(EventRecords.toEvent(record)));
        return List.copyOf(events);
    }

    /** Every record so far on the rejects topic. */
    public List<RejectRecord> rejects() {
        rejects.addAll(rejectsOut.readValuesToList());
        return List.copyOf(rejects);
    }

    /** The latest position of a node of the default fleet. Fails the test if there is none. */
    public Position latest(String node) {
        return latest(Range.DEFAULT_FLEET, node);
    }

    /** The latest position of a node. Fails the test if there is none. */
    public Position latest(String fleet, String node) {
        return positions().stream()
                .filter(position ->
                        position.fleet().equals(fleet) && position.node().equals(node))
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> new AssertionError("no position of " + node + " in fleet " + fleet + hint()));
    }

    /** Fails the test unless the latest position of a node of the default fleet is this near to {@code expected}. */
    public TrackingTestKit assertNear(String node, Point expected, double metres) {
        Position position = latest(node);
        Fix fix = position.fix();
        String subject = node + " at " + Times.seconds(position.time()) + " s is ";
        if (fix == null) {
            throw new AssertionError(subject + position.status().label() + ": " + position.reason());
        }
        Point found = fix.point();
        double error = expected.z() == null ? found.horizontalDistanceTo(expected) : found.distanceTo(expected);
        if (!(error <= metres)) {
            throw new AssertionError(String.format(
                    Locale.ROOT,
                    "%s%.3f m from %s, not within %s m: it is at %s",
                    subject,
                    error,
                    expected,
                    metres,
                    found));
        }
        return this;
    }

    /** For the topics and stores of your own topology. */
    public TopologyTestDriver driver() {
        return driver;
    }

    @Override
    public void close() {
        driver.close();
    }

    private String hint() {
        if (!rejects().isEmpty()) {
            return "; " + rejects.size() + " rejected, the first because "
                    + rejects.get(0).getDetail();
        }
        return "; if its last window is still open, call advance(Duration.ofSeconds(3))";
    }
}
