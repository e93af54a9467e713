package io.rangeflow.cli.service;

import io.rangeflow.cli.console.StopSignal;
import io.rangeflow.input.internal.kafka.Inputs;
import io.rangeflow.service.internal.ServiceConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "bridge",
        abbreviateSynopsis = true,
        description = "Passes ranges from devices on this machine to a service's Kafka cluster.",
        footer = "%nEach flag is also a setting: --mqtt-user is mqtt.user in --config, or RANGEFLOW_MQTT_USER.",
        defaultValueProvider = ConfiguredFlags.class,
        modelTransformer = SourceFlags.WithoutFileFlags.class)
@SuppressWarnings("NullAway.Init") // picocli injects the parameters and the mixins
public final class BridgeCommand implements Callable<Integer> {
    @Parameters(arity = "1..*", paramLabel = "SOURCE", description = SourceFlags.FORMS)
    private List<String> sources;

    @Mixin
    private ClusterFlags cluster;

    @Mixin
    private SourceFlags reading;

    /** Runs until it is stopped, or until every source has ended and Kafka has all that they gave. */
    @Override
    public Integer call() throws IOException {
        ServiceConfig config = cluster.config();
        try (StopSignal stop = new StopSignal();
                Inputs inputs = new Inputs(reading.plan(sources, Optional.empty()))) {
            inputs.start(config, RunCommand.CLUSTER_PARTITIONS, host());
            LoggerFactory.getLogger(BridgeCommand.class)
                    .info("Ready: writing to {}", config.topics().ranges());
            while (!inputs.isFinished() && !stop.await(Instance.WATCH)) {
                inputs.poll();
            }
        }
        return ExitCode.OK;
    }

    private static String host() {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException nameless) {
            return "a bridge";
        }
    }
}
