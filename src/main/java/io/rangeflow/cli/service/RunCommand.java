package io.rangeflow.cli.service;

import io.rangeflow.cli.console.StopSignal;
import io.rangeflow.cli.flags.EventFlags;
import io.rangeflow.cli.flags.NodesFlag;
import io.rangeflow.cli.flags.TrackingFlags;
import io.rangeflow.embedded.EmbeddedCluster;
import io.rangeflow.events.Zone;
import io.rangeflow.input.internal.HttpInput;
import io.rangeflow.input.internal.kafka.InputPlan;
import io.rangeflow.input.internal.kafka.Inputs;
import io.rangeflow.logs.NodeFile;
import io.rangeflow.output.internal.Outputs;
import io.rangeflow.service.internal.ClientSettings;
import io.rangeflow.service.internal.Plan;
import io.rangeflow.service.internal.Registry;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.tracking.internal.windows.Timing;
import io.rangeflow.web.WebServer;
import io.rangeflow.web.internal.Setup;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "run",
        abbreviateSynopsis = true,
        description = "Runs the service, on your Kafka cluster or on a broker of its own.",
        footer = "%nEach flag is also a setting: --http-port is http.port in --config, or RANGEFLOW_HTTP_PORT.",
        defaultValueProvider = ConfiguredFlags.class,
        modelTransformer = SourceFlags.WithoutFileFlags.class)
@SuppressWarnings("NullAway.Init") // picocli injects the spec and the mixins
public final class RunCommand implements Callable<Integer> {
    /** Lets a cluster's work spread evenly over one, two, three or six instances. */
    public static final int CLUSTER_PARTITIONS = 6;

    static final int BROKER_PORT = 9092;
    static final int REGISTRY_PORT = 8081;

    private static final Logger LOG = LoggerFactory.getLogger(RunCommand.class);
    private static final Path DEFAULT_DATA = Path.of("rangeflow-data");

    @Spec
    private CommandSpec spec;

    @Mixin
    private ClusterFlags cluster;

    @Option(names = "--embedded", description = "Start a broker and a registry too, on loopback.")
    private boolean embedded;

    @Option(
            names = "--input",
            paramLabel = "SOURCE",
            split = ",(?= *((mqtts?|udp|serial):|-$|-,))",
            hideParamSyntax = true,
            description = "Repeatable: " + SourceFlags.FORMS)
    private List<String> sources = new ArrayList<>();

    @Mixin
    private SourceFlags reading;

    @Mixin
    private NodesFlag nodes;

    @Option(names = "--events", description = "Raise events, and take zones; --zones, --near and --webhook imply it.")
    private boolean events;

    @Mixin
    private EventFlags watching;

    @Mixin
    private OutputFlags sending;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "For local state, and the embedded broker's topics (then by default ./rangeflow-data).")
    private @Nullable Path dataDirectory;

    @Option(names = "--broker-port", paramLabel = "N", description = "Of the embedded broker (default 9092; 0: any).")
    private int brokerPort = BROKER_PORT;

    @Option(names = "--registry-port", paramLabel = "N", description = "Of the embedded registry (default 8081).")
    private int registryPort = REGISTRY_PORT;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            description = "Partitions of the ranges topic, if it is new (default 6; embedded, 1).")
    private @Nullable Integer partitions;

    @Option(names = "--shards", paramLabel = "N", description = "Spread each fleet over N shards (default 1).")
    private int shards = 1;

    @Option(names = "--grace", paramLabel = "TIME", description = "How far out of order ranges come (default 200ms).")
    private Duration grace = Timing.DEFAULT_GRACE;

    @Option(names = "--quiet", paramLabel = "TIME", description = "Silence that closes open windows (default 2s).")
    private Duration quiet = Timing.DEFAULT_QUIET;

    @Option(names = "--no-map", description = "Leave the map and the API empty, and so read no positions back.")
    private boolean noMap;

    @Mixin
    private RetentionFlag retention;

    @Mixin
    private TrackingFlags tracking;

    @Mixin
    private HttpFlags http;

    @Option(
            names = "--http-write-token",
            paramLabel = "TOKEN",
            description =
                    "That lets a client post ranges and change anchors and zones; not needed on loopback with --embedded.")
    private @Nullable String writeToken;

    @Override
    public Integer call() throws IOException {
        if (embedded && cluster.namesACluster()) {
            throw new IllegalArgumentException("--embedded starts its own broker and registry; leave out either that,"
                    + " or --bootstrap-server and --schema-registry");
        }
        if (quiet.isZero()) {
            throw new IllegalArgumentException("--quiet must be more than 0, or windows would close half full");
        }
        int width = Objects.requireNonNullElse(partitions, embedded ? 1 : CLUSTER_PARTITIONS);
        Map<String, NodeFile.Node> described = nodes.read(reading.common());
        Plan plan = new Plan(NodesFlag.withHeights(tracking.options(), described), width, shards, grace, quiet)
                .withEvents(
                        events || watching.areGiven() || sending.webhook != null ? watching.rules(described) : null);
        Path data = embedded && dataDirectory == null ? DEFAULT_DATA : dataDirectory;
        ServiceConfig config = config(data);
        InputPlan input = reading.plan(sources, plan.options().frame());
        List<Zone> zones =
                watching.zones(reading.common(), input.anchors(), plan.options().frame());
        Outputs outputs = sending.open(input);
        Instance instance = new Instance(!noMap, new LiveSite(plan, zones, described), outputs::metrics);
        AtomicReference<@Nullable HttpInput> writes = new AtomicReference<>();
        Setup setup = new Setup(instance.health::report, () -> Optional.ofNullable(writes.get()));
        try (StopSignal stop = new StopSignal();
                Inputs inputs = new Inputs(input);
                WebServer web = http.start(instance, setup, writeToken, embedded);
                EmbeddedCluster own = embedded
                        ? EmbeddedCluster.start(Objects.requireNonNull(data), brokerPort, registryPort)
                        : null) {
            if (own != null) {
                say("broker " + own.bootstrapServers());
                say("registry " + own.registryUrl());
            }
            inputs.names().forEach(name -> say("input " + name));
            outputs.names().forEach(name -> say("output " + name));
            say("map " + web.url());
            ServiceConfig target = own == null ? config : LocalCluster.pointAt(own, config);
            retention.apply(target, plan);
            // The sources stop first, while the broker can still take what they hold.
            try (outputs;
                    inputs) {
                outputs.start(target, plan);
                instance.health.watch(inputs::connections);
                writes.set(new HttpInput(
                        inputs.start(target, width, ""), plan.options().frame().orElse(null)));
                instance.run(target, plan, stop, position -> {}, event -> {}, service -> {
                    LOG.info("Ready: reading {}", target.topics().ranges());
                    while (!stop.await(Instance.WATCH)) {
                        service.check();
                        inputs.poll();
                        instance.watch.logNewFindings();
                    }
                    LOG.info("Stopping, as asked by a signal");
                    inputs.close();
                });
            }
        }
        return ExitCode.OK;
    }

    private ServiceConfig config(@Nullable Path data) throws IOException {
        ServiceConfig config = cluster.config();
        if (!embedded && config.get(ServiceConfig.BOOTSTRAP_SERVERS) == null) {
            throw new IllegalArgumentException(
                    "give --bootstrap-server and --schema-registry, or --embedded for a broker of its own");
        }
        if (!embedded) {
            Registry.requireUrl(config);
        }
        Set<String> flags = spec.options().stream().map(ConfiguredFlags::key).collect(Collectors.toSet());
        ClientSettings.unknownKeys(config, flags).forEach(key -> LOG.warn("Nothing reads the setting {}", key));
        return data == null ? config : config.withDefault(StreamsConfig.STATE_DIR_CONFIG, data.resolve("state"));
    }

    private void say(String line) {
        spec.commandLine().getOut().println(line);
        spec.commandLine().getOut().flush();
    }
}
