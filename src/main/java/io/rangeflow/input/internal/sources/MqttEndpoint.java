package io.rangeflow.input.internal.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.datatypes.MqttTopic;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3ClientBuilder;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3SubAckException;
import io.rangeflow.logs.internal.Quote;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.UUID;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** A broker, a topic on it, and the way to log in, for reading or for publishing. */
public final class MqttEndpoint {
    public static final int KEEP_ALIVE_SECONDS = 10;

    /** The longest client id that every broker must accept. */
    private static final int LONGEST_CLIENT_ID = 23;

    private final MqttAddress address;
    private final @Nullable String user;
    private final @Nullable String password;
    private final @Nullable TrustManagerFactory trust;

    MqttEndpoint(MqttAddress address, MqttLogin settings) throws IOException {
        this.address = address;
        user = address.user() != null ? address.user() : settings.user();
        password = address.password() != null ? address.password() : settings.password();
        if (password != null && user == null) {
            throw new IllegalArgumentException(address + " has a password and no user; give --mqtt-user");
        }
        trust = address.tls() && settings.authority() != null ? trusting(settings.authority()) : null;
    }

    public static MqttEndpoint parse(String url, MqttLogin login) throws IOException {
        return new MqttEndpoint(MqttAddress.parse(url), login);
    }

    /** What follows the port: a filter, or a prefix. */
    public String topic() {
        return address.filter();
    }

    /** Whether a subscription here gets what is published on this topic there, as far as the addresses show. */
    public boolean receives(MqttEndpoint publisher, String topic) {
        return address.host().equalsIgnoreCase(publisher.address.host())
                && address.port() == publisher.address.port()
                && MqttTopicFilter.of(address.filter()).matches(MqttTopic.of(topic));
    }

    /** One that has not connected yet. The same {@code name} gives the same client id. */
    public Mqtt3BlockingClient client(String name) {
        String id = "rangeflow"
                + UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString().replace("-", "");
        Mqtt3ClientBuilder builder = MqttClient.builder()
                .useMqttVersion3()
                .identifier(id.substring(0, LONGEST_CLIENT_ID))
                .serverHost(address.host().replaceAll("[\\[\\]]", ""))
                .serverPort(address.port());
        if (address.tls()) {
            builder = builder.sslConfig().trustManagerFactory(trust).applySslConfig();
        }
        if (user != null) {
            var login = builder.simpleAuth().username(user);
            builder = (password == null ? login : login.password(password.getBytes(UTF_8))).applySimpleAuth();
        }
        return builder.buildBlocking();
    }

    /** Why a connection failed, and what to check. */
    public String explain(Throwable problem) {
        if (problem instanceof Mqtt3ConnAckException refused) {
            return "the broker refused the login (" + refused.getMqttMessage().getReturnCode()
                    + "); check --mqtt-user and --mqtt-password";
        }
        if (problem instanceof Mqtt3SubAckException) {
            return "the broker refused the subscription; let this user read " + address.filter();
        }
        Throwable root = problem;
        boolean secure = false;
        while (root.getCause() != null) {
            root = root.getCause();
            secure |= root instanceof SSLException;
        }
        String cause = root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage();
        return secure
                ? "TLS failed (" + Quote.plain(cause)
                        + "); check the port and the host's name, and give its authority with --mqtt-ca"
                : "there is no connection (" + Quote.plain(cause) + "); check that the broker is running there, "
                        + (address.tls() ? "with TLS" : "without TLS");
    }

    /** Without the login. */
    @Override
    public String toString() {
        return address.toString();
    }

    private static TrustManagerFactory trusting(Path authority) throws IOException {
        try (InputStream pem = Files.newInputStream(authority)) {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
                store.setCertificateEntry(Integer.toString(store.size()), certificate);
            }
            if (store.size() == 0) {
                throw new GeneralSecurityException("it is empty");
            }
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init(store);
            return factory;
        } catch (GeneralSecurityException problem) {
            throw new IllegalArgumentException(
                    "--mqtt-ca: " + authority + " is not a PEM file of certificates: " + problem.getMessage(), problem);
        }
    }
}
