package io.rangeflow.benchmarks.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rangeflow.model.Range;
import io.rangeflow.service.internal.Plan;
import io.rangeflow.service.internal.Publisher;
import io.rangeflow.service.internal.Registry;
import io.rangeflow.service.internal.Service;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.service.internal.TopicReader;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.tracking.TrackingOptions;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The live heap of a service in a process of its own with 512 MB, over an hour of event time. A full hour of 10,000
 * nodes is a billion ranges, so by default the fleet ranges at its full rate for one second of each minute.
 *
 * <p>Arguments: nodes (10000), minutes (60), seconds of ranges in each minute (1).
 */
public final class Memory {
    private static final long SECOND = 1_000_000;
    private static final int MINUTES_PER_REPORT = 5;

    private Memory() {}

    public static void main(String[] args) throws IOException {
        Simulation fleet = new Simulation(Scenario.defaults().withNodes(Bench.argument(args, 0, 10_000)));
        int busy = Bench.argument(args, 2, 1);
        try (Bench bench = new Bench()) {
            ServiceConfig config = bench.newTopics(1);
            Process service = start(config);
            try (Publisher publisher = new Publisher(config);
                    var output = new TopicReader<>(
                            config,
                            config.topics().positions(),
                            Registry.serdes(config).positions().deserializer())) {
                publisher.send(fleet.anchors());
                double[] tracked = {-1};
                for (int minute = 1; minute <= Bench.argument(args, 1, 60); minute++) {
                    long skipped = SECOND * (minute - 1) * (60 - busy);
                    fleet.run(Duration.ofSeconds(busy), range -> publisher.send(later(range, skipped)));
                    if (minute % MINUTES_PER_REPORT == 0) {
                        publisher.flush();
                        while (tracked[0] * SECOND < fleet.time() + skipped && service.isAlive()) {
                            output.poll((key, position) -> tracked[0] = position.getTime());
                        }
                        service.getOutputStream().write('\n');
                        service.getOutputStream().flush();
                        System.out.printf(
                                "minute %3d   %s%n",
                                minute, service.inputReader().readLine());
                    }
                }
            } finally {
                service.destroyForcibly().onExit().join();
            }
        }
    }

    private static Range later(Range range, long micros) {
        return new Range(range.fleet(), range.time() + micros, range.node(), range.peer(), range.distance(), 0);
    }

    private static Process start(ServiceConfig config) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+ExitOnOutOfMemoryError",
                "-Djava.io.tmpdir=" + Path.of(config.get("state.dir")).getParent(),
                "-cp",
                System.getProperty("java.class.path"),
                Measured.class.getName()));
        config.keys().forEach(key -> command.addAll(List.of(key, config.get(key))));
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    /** The service, with its settings as arguments. It answers each line of input with the size of its heap. */
    public static final class Measured {
        private Measured() {}

        public static void main(String[] args) throws IOException {
            Bench.quietLogs();
            Map<String, String> settings = new HashMap<>();
            for (int i = 0; i < args.length; i += 2) {
                settings.put(args[i], args[i + 1]);
            }
            BufferedReader questions = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            try (Service service =
                    Service.start(ServiceConfig.of(settings), Plan.live(TrackingOptions.defaults(), 1, 1))) {
                while (questions.readLine() != null) {
                    service.check();
                    ManagementFactory.getMemoryMXBean().gc();
                    long used = ManagementFactory.getMemoryMXBean()
                            .getHeapMemoryUsage()
                            .getUsed();
                    System.out.printf("%d MB of live heap%n", used >> 20);
                }
            }
        }
    }
}
