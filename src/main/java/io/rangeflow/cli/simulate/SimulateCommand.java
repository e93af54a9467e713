package io.rangeflow.cli.simulate;

import io.rangeflow.cli.console.Progress;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.NetworkKind;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

@Command(
        name = "simulate",
        abbreviateSynopsis = true,
        description = "Writes the log of a synthetic fleet: ranges.csv, anchors.csv and truth.csv.",
        showDefaultValues = true)
@SuppressWarnings("NullAway.Init") // picocli injects the spec and the required option
public final class SimulateCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "DIR",
            description = "The folder for the files.")
    private Path folder;

    @Option(
            names = "--network",
            paramLabel = "fleet|deep|blocked|swarm|convoy",
            description =
                    "Deep, blocked and swarm lie many hops from corner anchors, and a convoy's anchors move. Each has defaults of its own.")
    private NetworkKind network = NetworkKind.FLEET;

    @Option(
            names = "--measure",
            split = ",",
            paramLabel = "KIND",
            defaultValue = "ranges",
            description = "Any of ranges, differences and odometry, each in a file of its name.")
    private Set<SimulatedLog.Kind> kinds;

    @Option(names = "--nodes", paramLabel = "N", description = "Above 30, the field and its anchors grow too.")
    private int nodes = 30;

    @Option(names = "--duration", paramLabel = "TIME", defaultValue = "60s", description = "Of the log.")
    private Duration duration;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same log.")
    private long seed = 1;

    @Option(names = "--dimensions", paramLabel = "2|3", description = "Vehicles in a plane, or drones.")
    private int dimensions = 2;

    @Option(names = "--rate", paramLabel = "HZ", description = "How often each link is measured.")
    private double rate = 5;

    @Option(names = "--noise", paramLabel = "METRES", description = "Standard deviation of each range.")
    private double noise = 0.1;

    @Option(names = "--blocked", paramLabel = "SHARE", description = "Of links that read long at any time.")
    private double blocked = 0.05;

    @Option(names = "--dropout", paramLabel = "SHARE", description = "Of ranges that never arrive.")
    private double dropout = 0.05;

    @Option(names = "--range-offset", paramLabel = "METRES", description = "How much too long every range reads.")
    private double offset = 0;

    @Option(names = "--range-scale", paramLabel = "FACTOR", description = "By which every range reads too long.")
    private double scale = 1;

    @Option(
            names = "--odometry-noise",
            paramLabel = "METRES",
            description = "Standard deviation after a metre's drive.")
    private double wheelNoise = 0.02;

    @Option(names = "--odometry-scale", paramLabel = "FACTOR", description = "By which its distances read too long.")
    private double wheelScale = 1.02;

    @Option(names = "--odometry-drift", paramLabel = "RAD/S", description = "By which its turns read too far left.")
    private double gyroDrift = 0.002;

    @Option(names = "--fix-accuracy", paramLabel = "METRES", description = "The 95%% radius of a convoy's anchors.")
    private double fixAccuracy = 0.05;

    @Option(names = "--fix-rate", paramLabel = "HZ", description = "How often a convoy's anchors have a fix.")
    private double fixRate = 5;

    @Option(names = "--min-speed", paramLabel = "M/S", description = "Of the slowest leg; at most --max-speed.")
    private double slowest = 0.5;

    @Option(
            names = "--max-speed",
            paramLabel = "M/S",
            description = "Of the fastest leg; 0 for nodes that stand still.")
    private double fastest = 3;

    @Option(names = "--margin", paramLabel = "METRES", description = "How far outside the anchors nodes may roam.")
    private double margin = 0;

    @Option(names = "--fleet", paramLabel = "NAME", description = "Any other name adds a fleet column.")
    private String fleet = Range.DEFAULT_FLEET;

    @Option(names = "--start", paramLabel = "SECONDS|now", description = "The time of the first range.")
    private String start = "0";

    @Option(
            names = "--fault",
            paramLabel = "DEVICE:KIND[@FROM[-UNTIL]]",
            showDefaultValue = Visibility.NEVER,
            description = "As in n7:short@10s-30s; repeatable. KIND is noisy, short, moved, silent, clock,"
                    + " spinning, lifted, carried or swapped=OTHER.")
    private List<String> faults = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        Simulation simulation = new Simulation(scenario());
        faults.forEach(fault -> FaultFlag.apply(fault, simulation));
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new IllegalArgumentException(folder + " is a file; --output names a folder for the files");
        }
        Files.createDirectories(folder);
        long first = simulation.time();
        long length = TimeUnit.MICROSECONDS.convert(duration);
        String written;
        try (SimulatedLog log = new SimulatedLog(simulation, fleet, kinds, folder);
                Progress progress = new Progress("Simulating", length, " s", Times.MICROS_PER_SECOND, false)) {
            while (simulation.time() - first < length) {
                progress.reach(simulation.time() - first);
                log.writeRound();
            }
            written = log.finish();
        }
        PrintWriter err = spec.commandLine().getErr();
        err.println("Wrote " + written + " to " + folder);
        err.flush();
        return ExitCode.OK;
    }

    private Scenario scenario() {
        if (!start.matches("now|-?\\d{1,11}(\\.\\d*)?")) {
            throw new IllegalArgumentException("--start is a number of seconds or \"now\", not \"" + start + "\"");
        }
        ParseResult given = spec.commandLine().getParseResult();
        Scenario scenario = Scenario.of(network);
        scenario = given.hasMatchedOption("--nodes") ? scenario.withNodes(nodes) : scenario;
        scenario = given.hasMatchedOption("--rate") ? scenario.withRate(rate) : scenario;
        scenario = given.hasMatchedOption("--blocked") ? scenario.withBlocked(blocked) : scenario;
        scenario = given.hasMatchedOption("--dropout") ? scenario.withDropout(dropout) : scenario;
        if (given.hasMatchedOption("--min-speed") || given.hasMatchedOption("--max-speed")) {
            scenario = scenario.withSpeed(Math.min(slowest, fastest), fastest);
        }
        return scenario.withSeed(seed)
                .withDimensions(dimensions)
                .withNoise(noise)
                .withBias(offset, scale)
                .withRanges(kinds.contains(SimulatedLog.Kind.RANGES))
                .withDifferences(kinds.contains(SimulatedLog.Kind.DIFFERENCES))
                .withOdometry(kinds.contains(SimulatedLog.Kind.ODOMETRY))
                .withOdometryErrors(wheelNoise, wheelScale, gyroDrift)
                .withFixes(fixAccuracy, fixRate)
                .withMargin(margin)
                .withFleet(fleet)
                .withStart(
                        start.equals("now")
                                ? 1000 * System.currentTimeMillis()
                                : Times.micros(Double.parseDouble(start)));
    }
}
