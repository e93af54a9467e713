package io.rangeflow.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rangeflow.embedded.EmbeddedBroker;
import io.rangeflow.embedded.EmbeddedRegistry;
import io.rangeflow.events.Walk;
import io.rangeflow.model.Range;
import io.rangeflow.output.internal.Hook;
import io.rangeflow.service.internal.Publisher;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The program on a cluster that someone else runs: with the rules on topics of Confluent Cloud and MSK Serverless, with
 * only the rights that the manual lists, and with a registry that has a name from Docker Compose.
 */
class ManagedClusterIT {
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\" password=\"secret\"";
    private static final Pattern RIGHT =
            Pattern.compile("(?m)^\\| (Topic|Group|TransactionalId) \\| `([\\w-]+)(\\*?)` \\| ([\\w, ]+) \\|");
    private static final Pattern TOPIC = Pattern.compile("(?m)^create (\\S+) +(\\d+)(.*)$");

    @TempDir
    Path directory;

    private EmbeddedBroker broker;
    private EmbeddedRegistry registry;
    private Admin admin;

    /** Refuses segments under 50 MiB, and records over 8 MiB. */
    public static final class Policy implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata topic) {
            long segment = Long.parseLong(topic.configs().getOrDefault("segment.bytes", "1073741824"));
            long record = Long.parseLong(topic.configs().getOrDefault("max.message.bytes", "0"));
            if (!topic.topic().startsWith("__") && (segment < 50 << 20 || record > 8 << 20)) {
                throw new PolicyViolationException("not on this plan");
            }
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    @BeforeEach
    void start() throws IOException {
        registry = EmbeddedRegistry.start(directory.resolve("registry"), 0);
        broker = EmbeddedBroker.start(
                directory.resolve("broker"),
                0,
                Map.of(
                        "listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms", "PLAIN",
                        "sasl.mechanism.inter.broker.protocol", "PLAIN",
                        "listener.name.client.plain.sasl.jaas.config",
                                LOGIN.formatted("admin") + " user_admin=\"secret\" user_rangeflow=\"secret\";",
                        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                        "super.users", "User:admin;User:ANONYMOUS",
                        "create.topic.policy.class.name", Policy.class.getName()));
        admin = Admin.create(new HashMap<>(settings("admin")));
        Files.writeString(directory.resolve("hosts"), "127.0.0.1 localhost schema_registry\n");
    }

    @AfterEach
    void stop() {
        admin.close();
        broker.close();
        registry.close();
    }

    @Test
    void createsItsTopicsWithinThePolicyAndWithTheUsersSettings() throws Exception {
        grantTheDocumentedRights((name, operation) -> true, false);
        try (Program refused = run(Map.of("RANGEFLOW_TOPIC_SEGMENT_BYTES", "2000000"), 0)) {
            assertThat(refused.exitCode(Program.PATIENCE)).isOne();
            assertThat(refused.everything()).contains("the topic ranges cannot be created", "not on this plan");
        }

        assertThatItTracks(
                Map.of("RANGEFLOW_TOPIC_SEGMENT_BYTES", "134217728", "RANGEFLOW_RETENTION", "30d"), () -> true);

        List<ConfigResource> topics = admin.listTopics().names().get().stream()
                .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                .toList();
        assertThat(admin.describeConfigs(topics).all().get().values())
                .hasSize(9)
                .allMatch(config -> config.get("segment.bytes").value().equals("134217728"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Tag("external")
    void runsOnTopicsThatWereMadeByHandAsTheManualSays(boolean withEvents) throws Exception {
        grantTheDocumentedRights(
                (name, operation) -> operation != AclOperation.CREATE && operation != AclOperation.ALTER_CONFIGS,
                withEvents);
        List<NewTopic> topics = TOPIC.matcher(manual("topics", withEvents))
                .results()
                .map(line -> new NewTopic(line.group(1), Integer.parseInt(line.group(2)), (short) 1)
                        .configs(Pattern.compile("(\\S+)=(\\S+)")
                                .matcher(line.group(3))
                                .results()
                                .collect(Collectors.toMap(setting -> setting.group(1), setting -> setting.group(2)))))
                .toList();
        admin.createTopics(topics).all().get();

        try (Hook hook = new Hook()) {
            Files.writeString(
                    directory.resolve("zones.geojson"),
                    Walk.box("site", -50, -50, 150, 150).toGeoJson());
            assertThatItTracks(
                    withEvents ? Map.of("RANGEFLOW_ZONES", "zones.geojson", "RANGEFLOW_WEBHOOK", hook.url()) : Map.of(),
                    () -> !withEvents || !hook.taken().isEmpty());
        }
    }

    @Test
    @Tag("external")
    void tracksRangesWithNoRightToTheTopicOfOtherMeasurements() throws Exception {
        grantTheDocumentedRights(
                (name, operation) -> !name.equals("ranges-measurements") || operation == AclOperation.CREATE, false);
        assertThatItTracks(Map.of("RANGEFLOW_RETENTION", "30d"), () -> true);
    }

    /** A page, perhaps without what it adds for events. */
    private static String manual(String page, boolean withEvents) throws IOException {
        String text = Files.readString(Path.of("docs", page + ".md"));
        return withEvents ? text : text.substring(0, text.indexOf("# With events"));
    }

    private void assertThatItTracks(Map<String, String> environment, Callable<Boolean> delivered) throws Exception {
        int port = Program.freePort();
        try (Program service = run(environment, port)) {
            service.awaitPage("http://127.0.0.1:" + port + "/ready", "");
            try (Publisher publisher = new Publisher(ServiceConfig.of(settings("admin")))) {
                Simulation fleet = new Simulation(Scenario.defaults().withNodes(6));
                publisher.send(fleet.anchors());
                publisher.send(Range.of(0, "n1", "n1", 1));
                fleet.run(Duration.ofSeconds(1), publisher::send);
                publisher.flush();
            }

            service.awaitPage("http://127.0.0.1:" + port + "/api/positions", "{\"time\":1,");
            await().atMost(Program.PATIENCE).until(delivered);
            assertThat(service.everything())
                    .doesNotContain("A transaction failed", "Cannot read", "Cannot pass", "Nothing reads", "ERROR");
        }
    }

    private void grantTheDocumentedRights(BiPredicate<String, AclOperation> wanted, boolean withEvents)
            throws Exception {
        List<AclBinding> rights = new ArrayList<>();
        for (MatchResult row :
                RIGHT.matcher(manual("clusters", withEvents)).results().toList()) {
            ResourcePattern resource = new ResourcePattern(
                    ResourceType.fromString(constant(row.group(1))),
                    row.group(2),
                    row.group(3).isEmpty() ? PatternType.LITERAL : PatternType.PREFIXED);
            Stream.of(row.group(4).split(", ", -1))
                    .map(operation -> AclOperation.fromString(constant(operation)))
                    .filter(operation -> wanted.test(row.group(2), operation))
                    .forEach(operation -> rights.add(new AclBinding(
                            resource,
                            new AccessControlEntry("User:rangeflow", "*", operation, AclPermissionType.ALLOW))));
        }
        admin.createAcls(rights).all().get();
    }

    private static String constant(String camelCase) {
        return camelCase.replaceAll("(?<=[a-z])(?=[A-Z])", "_");
    }

    private Program run(Map<String, String> more, int httpPort) throws IOException {
        Map<String, String> environment = new HashMap<>(more);
        settings("rangeflow")
                .forEach((key, value) ->
                        environment.put("RANGEFLOW_" + key.replace('.', '_').toUpperCase(Locale.ROOT), value));
        environment.put("JDK_JAVA_OPTIONS", "-Djdk.net.hosts.file=hosts");
        String flags = "run --shards 2 --partitions 2 --http-port %d --schema-registry http://schema_registry:%d";
        return Program.rangeflow(
                directory,
                environment,
                List.of(flags.formatted(httpPort, registry.port()).split(" ", -1)));
    }

    private Map<String, String> settings(String user) {
        return Map.of(
                "bootstrap.servers",
                broker.bootstrapServers(),
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                LOGIN.formatted(user) + ";");
    }
}
