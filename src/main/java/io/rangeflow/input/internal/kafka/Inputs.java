package io.rangeflow.input.internal.kafka;

import io.rangeflow.input.internal.InputSettings;
import io.rangeflow.input.internal.KnownAnchors;
import io.rangeflow.input.internal.LiveInput;
import io.rangeflow.input.internal.Source;
import io.rangeflow.input.internal.health.HealthReport.Connection;
import io.rangeflow.input.internal.sources.Sources;
import io.rangeflow.model.Anchor;
import io.rangeflow.service.internal.Cluster;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.streams.internal.records.AnchorUpdate;
import io.rangeflow.tracking.internal.input.Validation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** All the live input of one process, from the check of its flags to its stop. */
public final class Inputs implements AutoCloseable {
    private final InputPlan plan;
    private final KnownAnchors known;
    private final List<Source> sources = new ArrayList<>();
    private final List<LiveInput> running = new CopyOnWriteArrayList<>();
    private volatile String session = "";
    private @Nullable KafkaOutlet outlet;
    private @Nullable AnchorTopic anchors;

    /** Checks the sources and takes their ports, so call it before anything slow. */
    public Inputs(InputPlan plan) throws IOException {
        this.plan = plan;
        known = new KnownAnchors(plan.anchors().isEmpty());
        plan.anchors().forEach(Validation::check);
        try {
            for (String text : plan.sources()) {
                Source source = Sources.parse(text.strip(), plan.login(), () -> session, plan.serialCommands());
                sources.add(source);
                if (sources.stream()
                                .filter(other -> other.name().equals(source.name()))
                                .count()
                        > 1) {
                    throw new IllegalArgumentException(source.name() + " is named twice");
                }
            }
        } catch (IOException | RuntimeException problem) {
            sources.forEach(Source::close);
            throw problem;
        }
    }

    public List<String> names() {
        return sources.stream().map(Source::name).toList();
    }

    /**
     * Publishes the given anchors, learns the others, and starts the sources.
     *
     * @param partitions of the ranges topic, if it is missing
     * @param host added to the sources' names; empty in the service itself
     * @return what further inlets need
     */
    public InputSettings start(ServiceConfig config, int partitions, String host) throws IOException {
        try (Cluster cluster = Cluster.connect(config)) {
            cluster.createInputs(partitions);
            if (host.isEmpty()) {
                // The service is about to do the same, and its sources may be quicker.
                cluster.offerMeasurements();
            }
            // A restart, also on another machine, then finds the session that holds its messages.
            session = Objects.requireNonNullElse(
                    plan.mqttSession(), cluster.id() + " " + config.topics().ranges());
        }
        outlet = new KafkaOutlet(config);
        if (!plan.anchors().isEmpty()) {
            outlet.place(plan.anchors());
        }
        anchors = new AnchorTopic(config, plan.frame(), this::learn);
        anchors.catchUp();
        InputSettings settings = new InputSettings(plan.options(), plan.limit(), host, known, outlet);
        sources.forEach(source -> running.add(LiveInput.start(source, settings)));
        return settings;
    }

    /** Takes up changes of the anchors. It waits a moment for some. */
    public void poll() {
        Objects.requireNonNull(anchors).poll();
    }

    public List<Connection> connections() {
        return running.stream().map(LiveInput::connection).toList();
    }

    /** Whether every source has ended, and Kafka has all that they gave. */
    public boolean isFinished() {
        return running.stream().allMatch(LiveInput::isFinished);
    }

    /** May be called again. */
    @Override
    public void close() {
        try {
            LiveInput.stop(List.copyOf(running));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } finally {
            running.clear();
            sources.forEach(Source::close);
            if (anchors != null) {
                anchors.close();
                anchors = null;
            }
            if (outlet != null) {
                outlet.close();
                outlet = null;
            }
        }
    }

    private void learn(AnchorUpdate update) {
        Anchor anchor = update.anchor();
        if (anchor == null) {
            known.remove(update.fleet(), update.id());
        } else if (update.timed() != null) {
            known.moved(anchor);
        } else {
            known.put(anchor);
        }
    }
}
