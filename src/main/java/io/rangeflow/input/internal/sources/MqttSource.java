package io.rangeflow.input.internal.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient.Mqtt3Publishes;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.rangeflow.input.internal.Inlet;
import io.rangeflow.input.internal.LiveInput;
import io.rangeflow.input.internal.Mailbox;
import io.rangeflow.input.internal.Message;
import io.rangeflow.input.internal.Source;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * A subscription in MQTT 3.1.1 at QoS 1. Its session outlives the connection, and a message is acknowledged only once
 * Kafka has it, so whichever side stops, the broker still holds what has not been stored.
 */
final class MqttSource implements Source {
    private static final int WAKE_MILLIS = 200;

    private final MqttAddress address;
    private final MqttEndpoint broker;
    private final Supplier<String> session;

    MqttSource(MqttAddress address, MqttLogin settings, Supplier<String> session) throws IOException {
        this.address = address;
        broker = new MqttEndpoint(address, settings);
        this.session = session;
        try {
            MqttTopicFilter.of(address.filter());
        } catch (IllegalArgumentException problem) {
            throw new IllegalArgumentException(
                    address
                            + ": in a filter, + stands for one whole level, and # for all the last, as in uwb/+/ranges/#",
                    problem);
        }
    }

    @Override
    public String name() {
        return address.toString();
    }

    @Override
    public void read(Mailbox mailbox) throws IOException, InterruptedException {
        Mqtt3BlockingClient client = broker.client(session.get() + " " + address.filter());
        // What the broker kept comes as soon as the session is resumed, before any subscription is confirmed.
        try (Mqtt3Publishes messages = client.publishes(MqttGlobalPublishFilter.ALL, true)) {
            client.connectWith()
                    .cleanSession(false)
                    .keepAlive(MqttEndpoint.KEEP_ALIVE_SECONDS)
                    .send();
            client.subscribeWith()
                    .topicFilter(address.filter())
                    .qos(MqttQos.AT_LEAST_ONCE)
                    .send();
            mailbox.connected();
            while (mailbox.isOpen()) {
                Optional<Mqtt3Publish> next = messages.receive(WAKE_MILLIS, TimeUnit.MILLISECONDS);
                if (next.isPresent()) {
                    pass(next.get(), mailbox);
                } else if (!client.getState().isConnected()) {
                    throw new IOException("the broker closed the connection; check that it is running, and that"
                            + " any other reader of this source has an --mqtt-session of its own");
                }
            }
            mailbox.awaitStored(LiveInput.CLOSING);
        } catch (RuntimeException problem) {
            throw new IOException(broker.explain(problem), problem);
        } finally {
            disconnect(client);
        }
    }

    /** A retained message comes again with every subscription, and is of any age. */
    private static void pass(Mqtt3Publish publish, Mailbox mailbox) throws InterruptedException {
        if (publish.isRetain()) {
            publish.acknowledge();
            return;
        }
        byte[] payload = publish.getPayloadAsBytes();
        String topic = publish.getTopic().toString();
        String problem = payload.length > Inlet.LARGEST_MESSAGE
                ? "the message has " + payload.length + " bytes; the limit is " + Inlet.LARGEST_MESSAGE
                : null;
        String text = new String(payload, 0, Math.min(payload.length, Inlet.LARGEST_MESSAGE), UTF_8);
        mailbox.put(new Message(topic, "", topic, text, Message.now(), problem, () -> acknowledge(publish)));
    }

    private static void acknowledge(Mqtt3Publish publish) {
        try {
            publish.acknowledge();
        } catch (RejectedExecutionException disconnected) {
            // The broker will send it again.
        }
    }

    private static void disconnect(Mqtt3BlockingClient client) {
        try {
            client.disconnect();
        } catch (RuntimeException notConnected) {
            // There is nothing left to close.
        }
    }
}
