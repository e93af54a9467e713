package io.rangeflow.cli.service;

import io.rangeflow.input.internal.kafka.InputPlan;
import io.rangeflow.output.internal.Outputs;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the service sends events and positions, besides their topics. No route of the API can set these. */
final class OutputFlags {
    @Option(names = "--webhook", paramLabel = "URL", description = "Post each event there as JSON, until it is taken.")
    @Nullable
    String webhook;

    @Option(names = "--webhook-token", paramLabel = "TOKEN", description = "Sent to it as a bearer token.")
    private @Nullable String token;

    @Option(
            names = "--mqtt-output",
            paramLabel = "URL",
            description = "mqtt[s]://HOST:PORT/PREFIX, to publish positions and events under.")
    private @Nullable String mqtt;

    Outputs open(InputPlan input) throws IOException {
        return new Outputs(webhook, token, mqtt, input.login(), input.sources());
    }
}
