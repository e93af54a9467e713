package io.rangeflow.cli.service;

import io.rangeflow.cli.console.StopSignal;
import io.rangeflow.logs.PositionFormat;
import io.rangeflow.logs.PositionWriter;
import io.rangeflow.logs.internal.output.EventWriter;
import io.rangeflow.logs.internal.output.OutputFile;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Position;
import io.rangeflow.model.internal.Selection;
import io.rangeflow.service.internal.Cluster;
import io.rangeflow.service.internal.Registry;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.service.internal.TopicReader;
import io.rangeflow.service.internal.history.Archived;
import io.rangeflow.service.internal.history.History;
import io.rangeflow.service.internal.history.Span;
import java.io.BufferedOutputStream;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "export",
        description = "Writes a service's committed positions, or its events. Each node's are in order of time.",
        footer = "%nWith no broker and no registry named, it reads those of \"rangeflow run --embedded\".")
@SuppressWarnings("NullAway.Init") // picocli injects the mixin
public final class ExportCommand implements Callable<Integer> {
    @Mixin
    private ClusterFlags cluster;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where they go (default: standard output).")
    private @Nullable Path output;

    @Option(names = "--format", paramLabel = "csv|jsonl|geojson", description = "Default: by the output's extension.")
    private @Nullable PositionFormat format;

    @Option(names = "--fleet", paramLabel = "NAME", description = "Only this fleet.")
    private @Nullable String fleet;

    @Option(names = "--node", paramLabel = "ID", description = "Repeatable: only this node.")
    private List<String> nodes = new ArrayList<>();

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "Seconds on the fleet's clock, or as in 2025-01-31T10:00Z.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "The last time, likewise.")
    private @Nullable String to;

    @Option(names = "--events", description = "The events instead, as CSV or JSON Lines.")
    private boolean events;

    @Option(names = "--follow", description = "Go on until Ctrl-C, instead of stopping at the end of the topic.")
    private boolean follow;

    @Option(names = "--rejects", description = "The rejects topic instead, as JSON Lines.")
    private boolean rejects;

    private ServiceConfig config;
    private Selection selection;
    private StopSignal stop;
    private boolean withZ;
    private boolean onEarth;
    private boolean withHeading;

    private interface RecordWriter<T> {
        void write(T record) throws IOException;

        default void writeUnchecked(T record) {
            try {
                write(record);
            } catch (IOException problem) {
                throw new UncheckedIOException(problem);
            }
        }
    }

    @Override
    public Integer call() throws IOException {
        if (rejects && format != null && format != PositionFormat.JSONL) {
            throw new IllegalArgumentException("--rejects writes only JSON Lines; leave --format out");
        }
        if (rejects && (events || from != null || to != null)) {
            throw new IllegalArgumentException("--rejects goes with none of --events, --from and --to");
        }
        if (follow && to != null) {
            throw new IllegalArgumentException("--follow has no end; leave out either that or --to");
        }
        if (events) {
            EventWriter.check(format());
        }
        selection = Selection.parse(fleet, nodes, from, to, "--");
        config = cluster.config()
                .withDefault(ServiceConfig.BOOTSTRAP_SERVERS, "127.0.0.1:" + RunCommand.BROKER_PORT)
                .withDefault(ServiceConfig.REGISTRY_URL, "http://127.0.0.1:" + RunCommand.REGISTRY_PORT);
        String topic = rejects
                ? config.topics().rejects()
                : events ? config.eventsTopic() : config.topics().positions();
        try (StopSignal signal = new StopSignal();
                OutputFile file = OutputFile.open(output)) {
            stop = signal;
            try (Cluster brokers = Cluster.connect(config)) {
                if (!brokers.exists(topic)) {
                    throw new IllegalArgumentException("there is no topic " + topic + "; \"rangeflow run"
                            + (events ? " --events" : "") + "\" creates it when it starts");
                }
            }
            if (rejects) {
                writeRejects(topic, new BufferedOutputStream(file.stream()));
            } else if (events) {
                EventWriter writer = new EventWriter(file.stream(), format());
                read(Archived.events(config), writer, writer::write);
            } else {
                writePositions(file.stream());
            }
            if (stop.requested() && !follow) {
                return ExitCode.SOFTWARE;
            }
            file.commit();
        }
        return ExitCode.OK;
    }

    private PositionFormat format() {
        return format != null ? format : PositionFormat.of(output);
    }

    private void writePositions(OutputStream out) throws IOException {
        Archived<Position> topic = Archived.positions(config);
        withZ = follow;
        onEarth = follow;
        withHeading = follow;
        if (format() == PositionFormat.CSV && !follow) {
            // The header comes first, and only the records can tell which columns it needs.
            read(topic, () -> {}, position -> {
                Fix fix = position.fix();
                withZ |= fix != null && fix.point().z() != null;
                onEarth |= fix != null && fix.geodetic() != null;
                withHeading |= fix != null && fix.heading() != null;
            });
        }
        try (PositionWriter writer = PositionWriter.open(out, format(), withZ, onEarth, withHeading)) {
            read(topic, writer, writer::write);
        }
    }

    private void writeRejects(String topic, OutputStream out) throws IOException {
        try (var reader = new TopicReader<>(
                config, topic, Registry.serdes(config).rejects().deserializer())) {
            read(reader, out, record -> {
                if ((fleet == null || fleet.equals(Objects.toString(record.getFleet(), null)))
                        && selection.isOfNode(Objects.toString(record.getNode(), null))) {
                    // An Avro record prints itself as JSON.
                    out.write((record + "\n").getBytes(StandardCharsets.UTF_8));
                }
            });
        }
    }

    private <T> void read(Archived<T> topic, Flushable out, RecordWriter<T> writer) throws IOException {
        List<Span> spans = List.of();
        if (from != null || to != null || !nodes.isEmpty()) {
            try (History<T> history = new History<>(config, topic, selection)) {
                spans = history.seek();
                history.read(spans, writer::writeUnchecked, stop::requested);
            }
            out.flush();
            if (!follow) {
                return;
            }
        }
        try (TopicReader<T> reader = new TopicReader<>(config, topic.topic(), topic.deserializer())) {
            spans.forEach(span -> reader.seek(span.partition(), span.end()));
            read(reader, out, value -> {
                if (topic.isSelected(selection, value)) {
                    writer.write(value);
                }
            });
        }
    }

    private <T> void read(TopicReader<T> reader, Flushable out, RecordWriter<T> writer) throws IOException {
        TopicReader.Sink<T> sink = (key, record) -> {
            if (record != null) {
                writer.writeUnchecked(record);
            }
        };
        reader.drain(sink, stop::requested);
        out.flush();
        while (follow && !stop.requested()) {
            reader.poll(sink);
            out.flush();
        }
    }
}
