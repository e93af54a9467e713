package io.rangeflow.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.embedded.EmbeddedBroker;
import java.nio.file.Path;
import java.util.List;

/** Against Apicurio's registry server, through its Confluent-compatible API. */
class ApicurioClientsIT extends OutsideClients {
    private static final Path ARCHIVE = Path.of("target/peers/apicurio.tar.gz").toAbsolutePath();

    @Override
    List<String> prepare() throws Exception {
        assertThat(ARCHIVE)
                .as("the archive that \"mvn -Pexternal verify\" copies")
                .exists();
        Program.start(directory, "tar", "xzf", ARCHIVE.toString()).output();
        int port = Program.freePort();
        Program apicurio = Program.start(
                directory,
                Program.jdk("java"),
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + directory,
                "-Dquarkus.http.host=127.0.0.1",
                "-Dquarkus.http.port=" + port,
                "-jar",
                "apicurio-registry-app-2.3.1.Final-runner.jar");
        running.add(apicurio);
        EmbeddedBroker kafka = EmbeddedBroker.start(directory.resolve("broker"), 0);
        running.add(kafka);
        broker = kafka.bootstrapServers();
        registry = "http://127.0.0.1:" + port + "/apis/ccompat/v6";
        apicurio.awaitPage(registry + "/subjects", "[]");
        return List.of("--bootstrap-server", broker, "--schema-registry", registry);
    }
}
