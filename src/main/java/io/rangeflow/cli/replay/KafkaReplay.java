package io.rangeflow.cli.replay;

import io.rangeflow.cli.console.Pace;
import io.rangeflow.cli.console.StopSignal;
import io.rangeflow.cli.service.ClusterFlags;
import io.rangeflow.cli.service.LocalCluster;
import io.rangeflow.cli.service.RunCommand;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.service.internal.Backlog;
import io.rangeflow.service.internal.Cluster;
import io.rangeflow.service.internal.Plan;
import io.rangeflow.service.internal.Publisher;
import io.rangeflow.service.internal.RejectWatch;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.service.internal.ZoneTopic;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.input.Validation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The two ways in which {@code replay} uses Kafka: through a broker of its own, or by publishing to a service. */
final class KafkaReplay {
    enum Engine {
        DIRECT,
        KAFKA
    }

    @Option(
            names = "--engine",
            paramLabel = "direct|kafka",
            description = "Track in memory (default), or through an embedded broker and the real topology.")
    private Engine engine = Engine.DIRECT;

    @Option(names = "--partitions", paramLabel = "N", description = "Partitions of the ranges topic, if it is new.")
    private @Nullable Integer partitions;

    @Option(names = "--shards", paramLabel = "N", description = "With --engine kafka: shards a fleet (default 1).")
    private @Nullable Integer shards;

    @Mixin
    private ClusterFlags cluster = new ClusterFlags();

    @Option(
            names = "--speed",
            paramLabel = "FACTOR",
            description = "When publishing: 1 is real time (default: as fast as possible).")
    private @Nullable Double speed;

    /** Whether Kafka is used at all. Throws {@link IllegalArgumentException} if the flags do not go together. */
    boolean selected() {
        if (engine == Engine.KAFKA && (cluster.namesACluster() || speed != null)) {
            throw new IllegalArgumentException("--engine kafka starts a broker of its own and runs at full speed;"
                    + " to publish to a running service, leave it out");
        }
        if (engine != Engine.KAFKA && shards != null) {
            throw new IllegalArgumentException("--shards needs --engine kafka");
        }
        if (engine != Engine.KAFKA && !publishesOnly() && partitions != null) {
            throw new IllegalArgumentException("--partitions needs --engine kafka or --bootstrap-server");
        }
        if (speed != null && !(speed > 0)) {
            throw new IllegalArgumentException("--speed must be more than 0, not " + speed);
        }
        return engine == Engine.KAFKA || publishesOnly();
    }

    /** Whether the log goes to a running service, so that no positions come back. */
    boolean publishesOnly() {
        return engine != Engine.KAFKA && (cluster.namesACluster() || cluster.file != null || speed != null);
    }

    void replay(
            TrackingOptions options,
            List<Anchor> anchors,
            Iterator<Measurement> measurements,
            Consumer<Position> positions,
            @Nullable ReplayEvents events,
            Consumer<Rejection> rejections) {
        anchors.forEach(Validation::check);
        int width = Objects.requireNonNullElse(partitions, publishesOnly() ? RunCommand.CLUSTER_PARTITIONS : 1);
        Plan plan = Plan.complete(options, width, Objects.requireNonNullElse(shards, 1))
                .withEvents(events == null ? null : events.rules);
        try (StopSignal stop = new StopSignal()) {
            ServiceConfig given = cluster.config();
            if (publishesOnly()) {
                publishZones(given, events);
                publishToService(given, width, anchors, measurements, rejections, stop);
                return;
            }
            try (LocalCluster local = new LocalCluster()) {
                ServiceConfig config = local.config(given);
                try (Cluster own = Cluster.connect(config)) {
                    own.createInputs(width);
                    // One partition keeps the positions in the order of a direct replay.
                    own.create(config.topics().positions(), 1, Map.of());
                }
                publishZones(config, events);
                publish(config, anchors, measurements, measurement -> {}, stop);
                Backlog.track(
                        config,
                        plan,
                        positions,
                        events == null ? none -> {} : events::add,
                        rejections,
                        stop::requested);
            }
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    private static void publishZones(ServiceConfig config, @Nullable ReplayEvents events) throws IOException {
        ZoneTopic.publish(config, events == null ? List.of() : events.zones);
    }

    private void publishToService(
            ServiceConfig config,
            int width,
            List<Anchor> anchors,
            Iterator<Measurement> measurements,
            Consumer<Rejection> rejections,
            StopSignal stop) {
        try (Cluster running = Cluster.connect(config)) {
            running.createInputs(width);
            if (!running.exists(config.topics().rejects())) {
                publish(config, anchors, measurements, measurement -> {}, stop);
                return;
            }
        }
        try (RejectWatch watch = new RejectWatch(config, rejections)) {
            publish(config, anchors, measurements, watch::sending, stop);
            watch.finish(stop::requested);
        }
    }

    private void publish(
            ServiceConfig config,
            List<Anchor> anchors,
            Iterator<Measurement> measurements,
            Consumer<Measurement> sending,
            StopSignal stop) {
        try (Publisher publisher = new Publisher(config)) {
            publisher.send(anchors);
            Pace pace = new Pace(Objects.requireNonNullElse(speed, Double.POSITIVE_INFINITY), stop);
            while (measurements.hasNext()) {
                Measurement measurement = measurements.next();
                if (!pace.reach(measurement.time())) {
                    publisher.flush();
                    throw new CancellationException("stopped before the end of the log");
                }
                sending.accept(measurement);
                publisher.send(measurement);
            }
            publisher.flush();
        }
    }
}
