package io.rangeflow.cli.service;

import io.rangeflow.cli.flags.LogFlags;
import io.rangeflow.input.internal.kafka.InputPlan;
import io.rangeflow.input.internal.sources.MqttLogin;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.model.LocalFrame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** How live input is read, the same for {@code run} and {@code bridge}. */
final class SourceFlags {
    static final String FORMS =
            "mqtt[s]://HOST:PORT/FILTER, serial:DEVICE, udp://ADDRESS:PORT, or - for standard input.";

    @Mixin
    private LogFlags reading = new LogFlags();

    @Option(names = "--stamp-on-arrival", description = "Ignore the times that ranges bear, as for a wrong clock.")
    private boolean stamp;

    @Option(
            names = "--input-limit",
            paramLabel = "N",
            description = "Ranges a second from each source (default 20000).")
    private int limit = 20_000;

    @Option(
            names = "--serial-send",
            paramLabel = "TEXT",
            description = "Written to each serial port as it opens, with \\r and \\n; repeat it for a second's pause.")
    private List<String> serialCommands = new ArrayList<>();

    @Option(names = "--mqtt-user", paramLabel = "NAME", description = "For MQTT sources that name none.")
    private @Nullable String mqttUser;

    @Option(names = "--mqtt-password", paramLabel = "TEXT", description = "Safer as RANGEFLOW_MQTT_PASSWORD.")
    private @Nullable String mqttPassword;

    @Option(names = "--mqtt-ca", paramLabel = "FILE", description = "PEM certificates to trust for mqtts.")
    private @Nullable Path mqttAuthority;

    @Option(names = "--mqtt-session", paramLabel = "NAME", description = "Tells apart readers of the same MQTT source.")
    private @Nullable String mqttSession;

    /** Reads the anchors file. */
    InputPlan plan(List<String> sources, Optional<LocalFrame> frame) throws IOException {
        if (limit < 1) {
            throw new IllegalArgumentException("--input-limit must be at least 1, not " + limit);
        }
        if (sources.contains("-") && String.valueOf(reading.anchorFile).equals("-")) {
            throw new IllegalArgumentException("standard input can be the anchors or a source, but not both");
        }
        ReadOptions options = frame.map(reading.options()::withFrame).orElseGet(reading::options);
        return new InputPlan(
                sources,
                new MqttLogin(mqttUser, mqttPassword, mqttAuthority),
                mqttSession,
                serialCommands,
                stamp ? options.withoutTime() : options,
                limit,
                reading.anchors(frame),
                frame.orElse(null));
    }

    /** For the other files of the command. */
    ReadOptions common() {
        return reading.reading.common();
    }

    /** Takes out the flags that only a file has a use for. */
    static final class WithoutFileFlags implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            Stream.of("--strict", "--reorder")
                    .map(command::findOption)
                    .filter(Objects::nonNull)
                    .forEach(command::remove);
            return command;
        }
    }
}
