package io.rangeflow.output.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.rangeflow.events.Event;
import io.rangeflow.input.internal.sources.MqttEndpoint;
import io.rangeflow.input.internal.sources.MqttLogin;
import io.rangeflow.model.Point;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputsTest {
    private static final MqttLogin NOBODY = new MqttLogin(null, null, null);
    private static final Event EXIT =
            new Event("yard", 2_500_000, Event.Type.EXIT, "n1", "bay", null, null, 1_000_000L, Point.of(1, 2), "");

    @Test
    void aWebhookPostsTheEventWithItsIdAndTheToken() throws Exception {
        try (Hook hook = new Hook()) {
            new Webhook(hook.url(), "sesame").deliver(EXIT);

            assertThat(hook.calls).singleElement().satisfies(call -> {
                assertThat(call.key()).isEqualTo(EXIT.id());
                assertThat(call.authorization()).isEqualTo("Bearer sesame");
                assertThat(call.body())
                        .hasToString(
                                "{\"id\":\"" + EXIT.id()
                                        + "\",\"time\":2.5,\"event\":\"exit\",\"fleet\":\"yard\",\"node\":\"n1\",\"zone\":\"bay\",\"duration\":1,\"x\":1,\"y\":2}");
            });
        }
    }

    @ParameterizedTest
    @CsvSource({"500, false", "429, false", "404, false", "401, false", "307, false", "400, true", "422, true"})
    void givesUpOnlyOnAnEventThatIsItselfRefusedAndFollowsNoRedirect(int status, boolean givesUp) throws Exception {
        SimpleMeterRegistry metrics = new SimpleMeterRegistry();
        try (Hook hook = new Hook();
                Delivery<Event> delivery =
                        new Delivery<>(new Webhook(hook.url(), null), "webhook", "events", metrics)) {
            hook.answer = body -> status;

            assertThat(List.of(delivery.offer(EXIT), delivery.offer(EXIT), delivery.offer(EXIT)))
                    .containsExactly(false, false, givesUp);
            assertThat(hook.calls).extracting(Hook.Call::path).containsOnly("/secret-path");
            assertThat(metrics.get("rangeflow.output.dropped").counter().count())
                    .isEqualTo(givesUp ? 1 : 0);
            assertThat(metrics.get("rangeflow.output.failing").gauge().value()).isEqualTo(givesUp ? 0 : 1);
        }
    }

    @Test
    void aReceiverThatIsGoneIsNamedWithoutItsPath() throws IOException {
        Hook hook = new Hook();
        Webhook webhook = new Webhook(hook.url(), null);
        hook.close();

        assertThatIOException().isThrownBy(() -> webhook.deliver(EXIT)).withMessage("there is no connection");
        assertThat(webhook.name()).matches("the webhook at 127.0.0.1:\\d+");
    }

    @ParameterizedTest
    @CsvSource({
        "ftp://127.0.0.1/secret, , --webhook must be a URL",
        "http://127.0.0.1/a secret, , --webhook must be a URL",
        "http://me:secret@127.0.0.1/, , give --webhook-token",
        ", mqtt://127.0.0.1, --mqtt-output is",
        ", mqtt://me:secret@127.0.0.1/site/#, no wildcard",
        ", mqtt://me:secret@127.0.0.1:1883/uwb/out, would read what is sent"
    })
    void refusesAnAddressThatCannotWorkAndRepeatsNoSecret(String webhook, String mqtt, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Outputs(webhook, null, mqtt, NOBODY, List.of("mqtt://127.0.0.1/uwb/#")))
                .withMessageContaining(message)
                .withMessageNotContaining("secret");
    }

    @Test
    void anIdIsOneLevelOfAnMqttTopic() throws IOException {
        MqttEndpoint broker = MqttEndpoint.parse("mqtt://127.0.0.1/site/one/", NOBODY);

        assertThat(MqttReceiver.topic(broker, "positions", "a/b", "#+ 5%\n$ü"))
                .isEqualTo("site/one/positions/a%2Fb/%23%2B 5%25%0A$ü");
    }
}
