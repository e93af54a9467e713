package io.rangeflow.cli.service;

import io.rangeflow.cli.console.Pace;
import io.rangeflow.cli.console.Progress;
import io.rangeflow.cli.console.StopSignal;
import io.rangeflow.cli.flags.NodesFlag;
import io.rangeflow.cli.flags.TrackingFlags;
import io.rangeflow.logs.PositionFormat;
import io.rangeflow.logs.PositionWriter;
import io.rangeflow.logs.internal.output.OutputFile;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.service.internal.Plan;
import io.rangeflow.service.internal.Publisher;
import io.rangeflow.service.internal.Service;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.web.WebServer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Tracks a simulated fleet through a real broker, and shows it on a map.")
@SuppressWarnings("NullAway.Init") // picocli injects the spec and the mixins
public final class DemoCommand implements Callable<Integer> {
    private static final Duration UNATTENDED = Duration.ofSeconds(30);

    /** How long the last positions may take once their window can close. They need a small part of it. */
    private static final Duration DRAIN = Duration.ofSeconds(20);

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "How long to run (default: until Ctrl-C on a terminal, otherwise 30s).")
    private @Nullable Duration duration;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Also write the positions to this file.")
    private @Nullable Path output;

    @Mixin
    private HttpFlags http;

    @Mixin
    private TrackingFlags tracking;

    private final DemoFleet fleet = new DemoFleet();
    private final Queue<Position> arrived = new ConcurrentLinkedQueue<>();
    private DemoReport report;
    private PositionWriter writer;
    private long trackedThrough;

    @Override
    public Integer call() throws IOException {
        TrackingOptions options = NodesFlag.withHeights(tracking.options(), fleet.site.nodes);
        boolean onEarth = options.frame().isPresent();
        if (PositionFormat.of(output) == PositionFormat.GEOJSON && !onEarth) {
            throw new IllegalArgumentException("GeoJSON needs latitude and longitude; add --origin LAT,LON");
        }
        boolean piped = output != null && OutputFile.isStandardOutput(output);
        PrintWriter out =
                piped ? spec.commandLine().getErr() : spec.commandLine().getOut();
        report = new DemoReport(fleet.simulation, out);
        Plan plan = Plan.live(options, 1, 1).withEvents(fleet.site.rules());
        Instance instance = new Instance(true, new LiveSite(plan, DemoSite.zones(), fleet.site.nodes), () -> "");
        try (StopSignal stop = new StopSignal();
                OutputFile file = output == null ? null : OutputFile.open(output);
                WebServer web = http.start(instance, fleet, DemoSite.floorPlan())) {
            OutputStream stream = file == null ? OutputStream.nullOutputStream() : file.stream();
            writer = PositionWriter.open(
                    stream, PositionFormat.of(output), options.height().isPresent(), onEarth);
            introduce(out, web);
            try (LocalCluster cluster = new LocalCluster()) {
                ServiceConfig config = cluster.config(ServiceConfig.of(Map.of()));
                instance.run(
                        config, plan, stop, arrived::add, report::count, service -> drive(config, plan, service, stop));
            }
            report.printSummary();
            writer.close();
            if (file != null) {
                file.commit();
            }
        }
        return ExitCode.OK;
    }

    private void introduce(PrintWriter out, WebServer web) {
        out.println("Watch the map at " + web.url() + (length() == Long.MAX_VALUE ? "   (Ctrl-C stops)" : ""));
        out.println(fleet.simulation.nodes().size() + " forklifts and people range to each other and to "
                + fleet.simulation.anchors().size() + " anchors. After " + DemoFleet.BREAKS_AT + " s, "
                + DemoFleet.BAD_APPLE + " starts to read short.");
        out.println("The map shows zones and events. Draw a zone of your own, or drag the slider back in time.");
        out.println("Starting a Kafka broker and the tracking topology...");
        out.flush();
    }

    /** Publishes the fleet's ranges in real time, and reports the positions as they come back. */
    private void drive(ServiceConfig config, Plan plan, Service service, StopSignal stop) {
        Simulation simulation = fleet.simulation;
        long sentThrough = -1;
        try (Publisher publisher = new Publisher(config)) {
            publisher.send(simulation.anchors());
            report.printHeader();
            Pace pace = new Pace(1, stop);
            for (long end = length(); simulation.time() < end && !stop.requested(); ) {
                for (Range range : fleet.nextRound()) {
                    if (range.time() < end && pace.reach(range.time())) {
                        publisher.send(range);
                        sentThrough = range.time();
                    }
                }
                service.check();
                takeArrivals();
            }
            publisher.flush();
        }
        long deadline = System.nanoTime() + DRAIN.plus(plan.options().window()).toNanos();
        // One more look after the last window's first position, for the rest of that window.
        boolean complete = false;
        while (!complete && System.nanoTime() < deadline && !stop.await(Instance.WATCH)) {
            service.check();
            complete = trackedThrough > sentThrough;
            takeArrivals();
        }
    }

    private void takeArrivals() {
        try {
            for (Position position = arrived.poll(); position != null; position = arrived.poll()) {
                trackedThrough = position.time();
                report.add(position);
                writer.write(position);
            }
            writer.flush();
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /** Microseconds. */
    private long length() {
        if (duration == null && Progress.isTerminal(1)) {
            return Long.MAX_VALUE;
        }
        return TimeUnit.MICROSECONDS.convert(duration == null ? UNATTENDED : duration);
    }
}
