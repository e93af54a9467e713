package io.rangeflow.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** The examples in other languages, against the service with one kind of registry. Each test has its own fleet. */
@Tag("external")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OutsideClients {
    private static final Path EXAMPLES = Path.of("examples").toAbsolutePath();

    /** Debian's, which sees the packages that apt installs. */
    private static final String PYTHON = "/usr/bin/python3";

    final List<AutoCloseable> running = new ArrayList<>();
    Path directory;
    String broker;
    String registry;

    /** Sets {@link #broker} and {@link #registry}, and returns the flags with which {@code run} uses them. */
    abstract List<String> prepare() throws Exception;

    @BeforeAll
    void startTheService(@TempDir Path temporary) throws Exception {
        directory = temporary;
        if (!EXAMPLES.resolve("javascript/node_modules").toFile().isDirectory()) {
            String prefix = EXAMPLES.resolve("javascript").toString();
            Program.start(directory, "npm", "install", "--prefix", prefix, "--ignore-scripts", "--no-package-lock")
                    .output();
        }
        List<String> arguments = new ArrayList<>(List.of("run"));
        arguments.addAll(prepare());
        int port = Program.freePort();
        arguments.addAll(List.of("--data-dir", "data", "--http-port", String.valueOf(port)));
        Program service = Program.rangeflow(directory, Map.of(), arguments);
        running.add(0, service);
        service.awaitPage("http://127.0.0.1:" + port + "/ready", "");
    }

    @AfterAll
    void stop() throws Exception {
        for (AutoCloseable each : running) {
            each.close();
        }
    }

    @Test
    void pythonWritesRangesAndJavaScriptReadsThePosition() throws Exception {
        example(PYTHON, "python/produce.py", "from-python");
        Positions.assertTagAtThreeFour(example("node", "javascript/consume.js", "from-python"));
    }

    @Test
    void javaScriptWritesRangesAndPythonReadsThePosition() throws Exception {
        example("node", "javascript/produce.js", "from-javascript");
        Positions.assertTagAtThreeFour(example(PYTHON, "python/consume.py", "from-javascript"));
    }

    @Test
    void kcatWritesJson() throws Exception {
        assertThat(Program.start(directory, EXAMPLES.resolve("kcat/produce.sh").toString(), broker)
                        .output())
                .isEmpty();
        Positions.assertTagAtThreeFour(example(PYTHON, "python/consume.py", "default"));
    }

    /** That client writes keys as Avro too. Last, because its shorter schemas become the subjects' latest. */
    @Test
    @Order(Integer.MAX_VALUE)
    void pythonsAvroProducerWritesWithItsOwnSchemas() throws Exception {
        String script = Path.of("src/test/resources/interop/avro_producer.py")
                .toAbsolutePath()
                .toString();
        Program.start(directory, PYTHON, script, broker, registry, "own-schemas")
                .output();
        Positions.assertTagAtThreeFour(example(PYTHON, "python/consume.py", "own-schemas"));
    }

    String example(String interpreter, String script, String fleet) throws Exception {
        return Program.start(directory, interpreter, EXAMPLES.resolve(script).toString(), broker, registry, fleet)
                .output();
    }
}
