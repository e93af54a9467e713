package io.rangeflow.output.internal;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import io.rangeflow.events.Event;
import io.rangeflow.input.internal.sources.MqttEndpoint;
import io.rangeflow.logs.internal.output.EventWriter;
import io.rangeflow.logs.internal.output.PositionJson;
import io.rangeflow.model.Position;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Publishes JSON in MQTT 3.1.1, to {@code PREFIX/positions/FLEET/NODE} or {@code PREFIX/events/FLEET/EVENT}. */
final class MqttReceiver<T> implements Receiver<T> {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** What would end a level, be a wildcard, or make a broker drop the connection; and the escape itself. */
    private static final Pattern UNSAFE = Pattern.compile("[%/+#\\p{Cc}\\p{Cs}\\p{IsNoncharacter_Code_Point}]");

    private final MqttEndpoint broker;
    private final MqttQos quality;
    private final Function<T, String> topic;
    private final Function<T, byte[]> payload;
    private @Nullable Mqtt3BlockingClient client;

    private MqttReceiver(MqttEndpoint broker, MqttQos quality, Function<T, String> topic, Function<T, byte[]> payload) {
        this.broker = broker;
        this.quality = quality;
        this.topic = topic;
        this.payload = payload;
    }

    static Receiver<Position> positions(MqttEndpoint broker) {
        return new MqttReceiver<>(
                broker,
                MqttQos.AT_MOST_ONCE,
                position -> topic(broker, "positions", position.fleet(), position.node()),
                position -> PositionJson.bytes(values -> values.write(position)));
    }

    static Receiver<Event> events(MqttEndpoint broker) {
        return new MqttReceiver<>(
                broker,
                MqttQos.AT_LEAST_ONCE,
                event -> topic(broker, "events", event.fleet(), event.type().label()),
                EventWriter::json);
    }

    static String topic(MqttEndpoint broker, String... levels) {
        return broker.topic().replaceFirst("/+$", "")
                + Stream.of(levels)
                        .map(level -> "/"
                                + UNSAFE.matcher(level)
                                        .replaceAll(
                                                unsafe -> URLEncoder.encode(unsafe.group(), StandardCharsets.UTF_8)))
                        .collect(Collectors.joining());
    }

    @Override
    public String name() {
        return broker.toString();
    }

    @Override
    public void deliver(T value) throws IOException, InterruptedException {
        try {
            Mqtt3BlockingClient connected = client;
            if (connected == null || !connected.getState().isConnected()) {
                connected = broker.client(UUID.randomUUID().toString());
                client = connected;
                await(connected
                        .toAsync()
                        .connectWith()
                        .keepAlive(MqttEndpoint.KEEP_ALIVE_SECONDS)
                        .send());
            }
            await(connected
                    .toAsync()
                    .publishWith()
                    .topic(topic.apply(value))
                    .qos(quality)
                    .payload(payload.apply(value))
                    .send());
        } catch (ExecutionException | TimeoutException | RuntimeException problem) {
            close();
            throw new IOException(
                    problem instanceof TimeoutException
                            ? "it did not answer within " + PATIENCE.toSeconds() + " s"
                            : broker.explain(
                                    problem instanceof ExecutionException && problem.getCause() != null
                                            ? problem.getCause()
                                            : problem),
                    problem);
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // a broker that has stopped reading would never confirm it
    public void close() {
        if (client != null) {
            client.toAsync().disconnect();
            client = null;
        }
    }

    private static void await(CompletableFuture<?> step)
            throws ExecutionException, TimeoutException, InterruptedException {
        step.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    }
}
