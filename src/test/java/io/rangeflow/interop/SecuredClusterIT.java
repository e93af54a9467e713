package io.rangeflow.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.embedded.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The program against a broker that demands a SASL login, and a registry that demands a password over TLS. */
class SecuredClusterIT {
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"rangeflow\" password=\"%s\"";
    private static final String[] SECRETS = {"broker-secret", "registry-secret", "wrong-secret"};

    /** What the docs promise for an error at start-up. */
    private static final Duration PROMPTLY = Duration.ofSeconds(30);

    @TempDir
    static Path directory;

    private static EmbeddedBroker broker;
    private static GuardedRegistry registry;

    @BeforeAll
    static void start() throws Exception {
        registry = new GuardedRegistry(directory);
        broker = EmbeddedBroker.start(
                directory.resolve("broker"),
                0,
                Map.of(
                        "listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms", "PLAIN",
                        "sasl.mechanism.inter.broker.protocol", "PLAIN",
                        "listener.name.client.plain.sasl.jaas.config",
                                LOGIN.formatted("broker-secret") + " user_rangeflow=\"broker-secret\";"));
        Files.write(
                directory.resolve("secure.properties"),
                List.of(
                        "bootstrap.servers=" + broker.bootstrapServers(),
                        "security.protocol=SASL_PLAINTEXT",
                        "sasl.mechanism=PLAIN",
                        "sasl.jaas.config=" + LOGIN.formatted("broker-secret") + ";",
                        "schema.registry.url=" + registry.url(),
                        "basic.auth.credentials.source=USER_INFO",
                        "basic.auth.user.info=" + GuardedRegistry.LOGIN,
                        "schema.registry.ssl.truststore.type=PEM",
                        "schema.registry.ssl.truststore.location=" + registry.certificate.getFileName()));
    }

    @AfterAll
    static void stop() {
        broker.close();
        registry.close();
    }

    @Test
    void rangesGoInAndPositionsComeOutAndNoSecretIsLogged() throws Exception {
        Files.writeString(directory.resolve("anchors.csv"), "anchor,x,y\nA,0,0\nB,10,0\nC,0,10\n");
        Files.writeString(
                directory.resolve("ranges.csv"), "time,node,peer,range\n1,tag,A,5\n1,tag,B,8.062\n1,tag,C,6.708\n");
        Map<String, String> verbose = Map.of("RANGEFLOW_LOG", "debug");
        int port = Program.freePort();

        try (Program service = rangeflow(verbose, "run", "--http-port", String.valueOf(port), "--partitions", "1")) {
            service.awaitPage("http://127.0.0.1:" + port + "/ready", "");
            Program replay = rangeflow(verbose, "replay", "ranges.csv", "--anchors", "anchors.csv");
            replay.output();
            service.awaitPage("http://127.0.0.1:" + port + "/api/positions", "tag");
            Program export = rangeflow(verbose, "export", "--output", "positions.jsonl");
            export.output();

            Positions.assertTagAtThreeFour(
                    Files.readAllLines(directory.resolve("positions.jsonl")).get(0));
            assertThat(Stream.of(service, replay, export)
                            .flatMap(program -> program.everything().lines()))
                    .anyMatch(line -> line.contains("sasl.jaas.config"))
                    .filteredOn(line -> Stream.of(SECRETS).anyMatch(line::contains))
                    .isEmpty();
        }
    }

    static Stream<Arguments> mistakes() throws IOException {
        String nowhere = "127.0.0.1:" + Program.freePort();
        return Stream.of(
                Arguments.of("RANGEFLOW_SASL_JAAS_CONFIG", LOGIN.formatted("wrong-secret") + ";", "sasl.jaas.config"),
                Arguments.of("RANGEFLOW_BASIC_AUTH_USER_INFO", "rangeflow:wrong-secret", "basic.auth.user.info"),
                Arguments.of("RANGEFLOW_BOOTSTRAP_SERVERS", nowhere, nowhere));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("mistakes")
    void aMistakeEndsTheServiceWithOneLineThatNamesIt(String variable, String value, String words) throws Exception {
        try (Program service = rangeflow(Map.of(variable, value), "run", "--http-port", "0")) {
            assertThat(service.exitCode(PROMPTLY)).as(service.everything()).isNotZero();
            assertThat(service.everything()).doesNotContain(SECRETS).doesNotContain("\tat ");
            assertThat(service.everything().lines().filter(line -> line.startsWith("rangeflow: ")))
                    .singleElement()
                    .asString()
                    .contains(words);
        }
    }

    private static Program rangeflow(Map<String, String> environment, String... arguments) throws IOException {
        List<String> all = new ArrayList<>(List.of(arguments));
        all.addAll(List.of("--config", "secure.properties"));
        return Program.rangeflow(directory, environment, all);
    }
}
