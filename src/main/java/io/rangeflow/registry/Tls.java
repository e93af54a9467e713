package io.rangeflow.registry;

import java.net.http.HttpClient;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;

/** Applies {@code schema.registry.ssl.*} through Kafka's own code, so each means what it does for a broker. */
final class Tls {
    private static final String PREFIX = "schema.registry.";

    private Tls() {}

    static void configure(HttpClient.Builder client, Map<String, ?> settings) {
        Map<String, Object> given = new HashMap<>();
        settings.forEach((name, value) -> {
            if (name.startsWith(PREFIX + "ssl.")) {
                given.put(name.substring(PREFIX.length()), value);
            }
        });
        if (given.isEmpty()) {
            return;
        }
        try {
            Map<String, Object> parsed = new ConfigDef().withClientSslSupport().parse(given);
            if ("".equals(parsed.get(SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG))) {
                throw new IllegalArgumentException("an empty ssl.endpoint.identification.algorithm is not supported;"
                        + " address the registry by the name in its certificate");
            }
            try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
                factory.configure(parsed);
                client.sslContext(factory.sslContext());
                client.sslParameters(factory.createClientSslEngine("", 0, "").getSSLParameters());
            }
        } catch (KafkaException | IllegalArgumentException problem) {
            String cause = problem.getCause() == null ? "" : " (" + problem.getCause() + ")";
            throw new IllegalArgumentException(PREFIX + "ssl.*: " + problem.getMessage() + cause, problem);
        }
    }
}
