package io.rangeflow.output.internal;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.rangeflow.input.internal.sources.MqttEndpoint;
import io.rangeflow.input.internal.sources.MqttLogin;
import io.rangeflow.model.Range;
import io.rangeflow.service.internal.Cluster;
import io.rangeflow.service.internal.Plan;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.service.internal.history.Archived;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The webhook and the MQTT output of one process, from the check of their flags to their stop. */
public final class Outputs implements AutoCloseable {
    private final PrometheusMeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final @Nullable Webhook webhook;
    private final @Nullable MqttEndpoint mqtt;
    private final List<Relay<?>> relays = new ArrayList<>();

    /**
     * Checks the addresses and connects to nothing, so call it before anything slow.
     *
     * @param sources of live input, none of which may read what is sent here
     */
    public Outputs(
            @Nullable String webhookUrl,
            @Nullable String webhookToken,
            @Nullable String mqttUrl,
            MqttLogin login,
            List<String> sources)
            throws IOException {
        if (webhookUrl == null && webhookToken != null) {
            throw new IllegalArgumentException("--webhook-token needs --webhook URL");
        }
        webhook = webhookUrl == null ? null : new Webhook(webhookUrl, webhookToken);
        mqtt = mqttUrl == null ? null : broker(mqttUrl.strip(), login, sources);
    }

    public List<String> names() {
        return Stream.of(webhook == null ? null : webhook.name(), mqtt == null ? null : mqtt.toString())
                .filter(Objects::nonNull)
                .toList();
    }

    /** Call it before the service starts, so that the first events are not taken for old ones. */
    public void start(ServiceConfig config, Plan plan) {
        if (names().isEmpty()) {
            return;
        }
        try (Cluster cluster = Cluster.connect(config)) {
            cluster.createAll(plan);
        }
        if (webhook != null) {
            relay(config, Archived.events(config), "webhook", "events", webhook, true);
        }
        if (mqtt != null) {
            relay(
                    config,
                    Archived.positions(config),
                    "mqtt-positions",
                    "positions",
                    MqttReceiver.positions(mqtt),
                    false);
        }
        if (mqtt != null && plan.events() != null) {
            relay(config, Archived.events(config), "mqtt-events", "events", MqttReceiver.events(mqtt), true);
        }
    }

    /** In Prometheus' text format. */
    public String metrics() {
        return metrics.scrape();
    }

    /** May be called again. */
    @Override
    public void close() {
        relays.forEach(Relay::close);
        relays.clear();
    }

    private <T> void relay(
            ServiceConfig config,
            Archived<T> topic,
            String output,
            String what,
            Receiver<T> receiver,
            boolean durable) {
        relays.add(new Relay<>(config, topic, output, new Delivery<>(receiver, output, what, metrics), durable));
    }

    private static MqttEndpoint broker(String url, MqttLogin login, List<String> sources) throws IOException {
        if (!url.matches("(?i)mqtts?://[^/]+/[^/+#$\\p{Cc}][^+#\\p{Cc}]*")
                || url.matches("(?i).*/.*/.*/.*%(23|2b).*")) {
            throw new IllegalArgumentException("--mqtt-output is mqtt[s]://[USER:PASSWORD@]HOST[:PORT]/PREFIX, with no"
                    + " wildcard, as in mqtt://localhost/rangeflow");
        }
        MqttEndpoint broker = MqttEndpoint.parse(url, login);
        for (String source : sources) {
            if (source.strip().matches("(?i)mqtts?://.*")) {
                MqttEndpoint input = MqttEndpoint.parse(source.strip(), login);
                if (Stream.of("positions", "events")
                        .anyMatch(what ->
                                input.receives(broker, MqttReceiver.topic(broker, what, Range.DEFAULT_FLEET, "any")))) {
                    throw new IllegalArgumentException("the input " + input + " would read what is sent to " + broker
                            + "; narrow its filter, or choose another prefix");
                }
            }
        }
        return broker;
    }
}
