package io.rangeflow.interop;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.rangeflow.embedded.EmbeddedCluster;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Everything in {@code docker/} that can be tried without a Docker engine. */
@Tag("external")
class DockerIT {
    private static final YAMLMapper YAML = new YAMLMapper();

    @TempDir
    static Path directory;

    private static JsonNode services;
    private static List<String> dockerfile;

    @BeforeAll
    static void readTheFiles() throws Exception {
        String compose = Path.of("docker/compose.yaml").toAbsolutePath().toString();
        services = YAML.readTree(Program.start(directory, "docker-compose", "-f", compose, "config")
                        .output())
                .get("services");
        dockerfile = Files.readAllLines(Path.of("docker/Dockerfile"));
    }

    @Test
    void theImageIsNotRootAndPortsStayOnLoopback() {
        assertThat(instructions("USER")).singleElement().asString().matches("[1-9]\\d*");
        assertThat(services.findValues("ports"))
                .hasSize(3)
                .allMatch(ports -> ports.size() == 1 && ports.get(0).asText().startsWith("127.0.0.1:"));
    }

    @Test
    void kafkaAcceptsTheBrokersSettings() {
        Map<String, String> settings = new HashMap<>();
        environment("kafka")
                .forEach((name, value) -> settings.put(
                        name.substring("KAFKA_".length())
                                .toLowerCase(Locale.ROOT)
                                .replace('_', '.'),
                        value));

        assertThat(KafkaConfig.configDef().names()).containsAll(settings.keySet());
        assertThat(new KafkaConfig(settings, false).getList("advertised.listeners"))
                .contains("INSIDE://" + environment("rangeflow").get("RANGEFLOW_BOOTSTRAP_SERVERS"))
                .contains("INSIDE://" + environment("registry").get("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS"));
    }

    @Test
    void theServiceAndTheSimulatorRunWithTheirCommandsAndEnvironments() throws Exception {
        Path image = buildTheImage();
        int port = Program.freePort();
        try (EmbeddedCluster cluster = EmbeddedCluster.start(directory.resolve("cluster"), 0, 0)) {
            Map<String, String> local = Map.of(
                    "kafka:19092", cluster.bootstrapServers(),
                    "http://registry:8081", cluster.registryUrl(),
                    "0.0.0.0", "127.0.0.1",
                    "8080", String.valueOf(port),
                    "/data", directory.resolve("data").toString(),
                    "/opt/rangeflow:$PATH", image + File.pathSeparator + System.getenv("PATH"));
            UnaryOperator<String> localized = value -> local.getOrDefault(value, value);
            List<String> healthCheck =
                    words(YAML.readTree(instructions("HEALTHCHECK").get(0).replaceFirst(".* CMD ", "")));
            assertThat(inside("rangeflow", localized, healthCheck).exitCode(Program.PATIENCE))
                    .isNotZero();

            try (Program service = inside("rangeflow", localized, command("rangeflow"))) {
                service.awaitPage("http://127.0.0.1:" + port + "/ready", "");
                inside("rangeflow", localized, healthCheck).output();
                try (Program simulator = inside("simulator", localized, command("simulator"))) {
                    String positions = simulator.awaitPage("http://127.0.0.1:" + port + "/api/positions", "\"good\"");
                    assertThat(YAML.readTree(positions).findValuesAsText("node"))
                            .anyMatch(id -> id.matches("n\\d+"));
                }
            }
        }
    }

    /** Follows the Dockerfile's COPY and build instructions, and returns what stands in for /opt/rangeflow. */
    private static Path buildTheImage() throws Exception {
        Path root = Files.createDirectories(directory.resolve("root"));
        Path build = Files.createDirectories(root.resolve("build"));
        for (String line : dockerfile) {
            String[] words = line.split(" ", -1);
            if (line.startsWith("RUN mvn ")) {
                Program.start(build, "sh", "-c", line.substring("RUN ".length()))
                        .output();
            } else if (line.startsWith("COPY ")) {
                String to = words[words.length - 1];
                Path target = to.startsWith("/") ? Path.of(root + to) : build.resolve(to);
                Path source = words[1].startsWith("--from") ? Path.of(root + words[2]) : Path.of(words[1]);
                Files.createDirectories(target.getParent());
                Program.start(root, "cp", "-Rp", source.toAbsolutePath().toString(), target.toString())
                        .output();
            }
        }
        return root.resolve("opt/rangeflow");
    }

    /** Runs a command with the image's environment and then the service's. {@code env} finds it on the new PATH. */
    private static Program inside(String service, UnaryOperator<String> localized, List<String> command)
            throws IOException {
        Map<String, String> environment = new HashMap<>();
        instructions("ENV").stream().map(pair -> pair.split("=", 2)).forEach(pair -> environment.put(pair[0], pair[1]));
        environment.putAll(environment(service));
        environment.replaceAll((name, value) -> localized.apply(value));
        return new Program(
                Files.createDirectories(directory.resolve(service)),
                environment,
                Stream.concat(Stream.of("env"), command.stream()).toList());
    }

    private static List<String> command(String service) throws IOException {
        JsonNode own = services.get(service);
        List<String> command = words(
                own.has("entrypoint")
                        ? own.get("entrypoint")
                        : YAML.readTree(instructions("ENTRYPOINT").get(0)));
        command.addAll(words(own.get("command")));
        return command;
    }

    private static Map<String, String> environment(String service) {
        Map<String, String> variables = new HashMap<>();
        services.get(service)
                .get("environment")
                .properties()
                .forEach(entry -> variables.put(entry.getKey(), entry.getValue().asText()));
        return variables;
    }

    private static List<String> words(JsonNode array) {
        List<String> words = new ArrayList<>();
        array.forEach(word -> words.add(word.asText()));
        return words;
    }

    private static List<String> instructions(String name) {
        return dockerfile.stream()
                .filter(line -> line.startsWith(name + " "))
                .map(line -> line.substring(name.length() + 1))
                .toList();
    }
}
