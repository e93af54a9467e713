package io.rangeflow.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rangeflow.registry.RegistryException;
import io.rangeflow.registry.RegistrySerde;
import io.rangeflow.registry.sample.Reading;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryTlsTest {
    private static GuardedRegistry registry;

    private final Map<String, String> settings = new HashMap<>();

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        registry = new GuardedRegistry(directory);
    }

    @AfterAll
    static void stop() {
        registry.close();
    }

    @BeforeEach
    void trustTheRegistry() {
        registry.demandsCertificate = false;
        settings.put("schema.registry.url", registry.url());
        settings.put("basic.auth.user.info", GuardedRegistry.LOGIN);
        settings.put("schema.registry.ssl.truststore.type", "PEM");
        settings.put("schema.registry.ssl.truststore.location", registry.certificate.toString());
    }

    @Test
    void trustsACertificateInAPemFile() {
        assertThat(register()).isEqualTo(1);
    }

    @Test
    void refusesACertificateThatItWasNotToldToTrust() {
        settings.keySet().removeIf(name -> name.contains("truststore"));
        assertThatThrownBy(this::register).isInstanceOf(RegistryException.class).hasMessageContaining("not trusted");
    }

    @Test
    void refusesACertificateForAnotherHostName() {
        settings.put("schema.registry.url", registry.url().replace("127.0.0.1", "localhost"));
        assertThatThrownBy(this::register).isInstanceOf(RegistryException.class).hasMessageContaining("not trusted");
    }

    @Test
    void showsItsOwnCertificateWhenAsked() {
        registry.demandsCertificate = true;
        assertThatThrownBy(this::register).isInstanceOf(RegistryException.class);

        settings.put("schema.registry.ssl.keystore.location", registry.keyStore.toString());
        settings.put("schema.registry.ssl.keystore.password", GuardedRegistry.STORE_PASSWORD);
        assertThat(register()).isEqualTo(1);
    }

    @Test
    void doesNotRepeatAWrongStorePassword() {
        settings.put("schema.registry.ssl.keystore.location", registry.keyStore.toString());
        settings.put("schema.registry.ssl.keystore.password", "hunter2");
        assertThatIllegalArgumentException()
                .isThrownBy(this::register)
                .withMessageContainingAll("registry.p12", "password")
                .withMessageNotContaining("hunter2");
    }

    private int register() {
        return new RegistrySerde<>(Reading.class, settings).register("t");
    }
}
