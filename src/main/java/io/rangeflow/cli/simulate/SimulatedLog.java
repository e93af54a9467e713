package io.rangeflow.cli.simulate;

import io.rangeflow.cli.console.Tally;
import io.rangeflow.logs.internal.output.CsvOutput;
import io.rangeflow.logs.internal.output.OutputFile;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.simulation.Simulation;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes a simulation as the files that {@code replay} and {@code evaluate} read. */
final class SimulatedLog implements Closeable {
    /** What the nodes measure. Each has a file of its name. */
    enum Kind {
        RANGES("time,node,peer,range"),
        DIFFERENCES("time,node,peer,reference,difference"),
        ODOMETRY("time,node,distance,turn");

        private final String header;

        Kind(String header) {
            this.header = header;
        }
    }

    /** A step of odometry is far smaller than a range, and its errors add up. */
    private static final int STEP_DECIMALS = 6;

    private final Simulation simulation;
    private final String fleet;
    private final boolean withZ;
    private final Map<OutputFile, CsvOutput> files = new LinkedHashMap<>();
    private final Map<Kind, CsvOutput> logs = new EnumMap<>(Kind.class);
    private final Tally written = new Tally();
    private final List<String> nodes;
    private final CsvOutput anchors;
    private final CsvOutput truth;

    SimulatedLog(Simulation simulation, String fleet, Set<Kind> kinds, Path folder) throws IOException {
        this.simulation = simulation;
        this.fleet = fleet;
        nodes = simulation.nodes();
        withZ = simulation.truth(nodes.get(0), simulation.time()).dimensions() == 3;
        String place = withZ ? "x,y,z" : "x,y";
        try {
            for (Kind kind : kinds) {
                logs.put(kind, open(folder.resolve(kind.name().toLowerCase(Locale.ROOT) + ".csv"), kind.header));
            }
            anchors = open(
                    folder.resolve("anchors.csv"),
                    simulation.anchors().isEmpty() ? "time,anchor," + place + ",accuracy" : "anchor," + place);
            truth = open(
                    folder.resolve("truth.csv"),
                    "time,node," + place + (kinds.contains(Kind.ODOMETRY) ? ",heading" : ""));
        } catch (IOException | RuntimeException problem) {
            close();
            throw problem;
        }
    }

    void writeRound() throws IOException {
        writeTruth();
        for (Measurement measurement : simulation.nextMeasurements()) {
            written.add(measurement);
            endRow(write(measurement));
        }
    }

    /** Puts the files in place, and says what they hold. The truth gets a last row, so that it spans the last round. */
    String finish() throws IOException {
        writeTruth();
        for (Anchor anchor : simulation.anchors()) {
            anchors.text(anchor.id());
            anchors.point(anchor.point(), withZ);
            endRow(anchors);
        }
        for (CsvOutput csv : files.values()) {
            csv.flush();
        }
        for (OutputFile file : files.keySet()) {
            file.commit();
        }
        int fixed = simulation.anchors().size();
        return String.join(", ", written.parts()) + (fixed == 0 ? "" : ", " + Tally.count(fixed, "anchor"))
                + " and the truth";
    }

    @Override
    public void close() throws IOException {
        for (OutputFile file : files.keySet()) {
            file.close();
        }
    }

    private CsvOutput open(Path path, String header) throws IOException {
        OutputFile file = OutputFile.open(path);
        CsvOutput csv = new CsvOutput(file.stream(), header + (fleet.equals(Range.DEFAULT_FLEET) ? "" : ",fleet"));
        files.put(file, csv);
        return csv;
    }

    private CsvOutput write(Measurement measurement) {
        CsvOutput csv;
        if (measurement instanceof Range range) {
            csv = start(logs.get(Kind.RANGES), range);
            csv.text(range.peer());
            csv.cell().fixed(range.distance(), CsvOutput.METRE_DECIMALS);
        } else if (measurement instanceof TimeDifference difference) {
            csv = start(logs.get(Kind.DIFFERENCES), difference);
            csv.text(difference.peer());
            csv.text(difference.reference());
            csv.cell().fixed(difference.difference(), CsvOutput.METRE_DECIMALS);
        } else if (measurement instanceof Odometry step) {
            csv = start(logs.get(Kind.ODOMETRY), step);
            csv.cell().fixed(step.distance(), STEP_DECIMALS);
            csv.cell().fixed(step.turn(), STEP_DECIMALS);
        } else {
            AnchorFix fix = (AnchorFix) measurement;
            csv = start(anchors, fix);
            csv.point(fix.anchor().point(), withZ);
            csv.cell().fixed(fix.accuracy(), CsvOutput.METRE_DECIMALS);
        }
        return csv;
    }

    private static CsvOutput start(@Nullable CsvOutput csv, Measurement measurement) {
        Objects.requireNonNull(csv).cell().seconds(measurement.time());
        csv.text(measurement.node());
        return csv;
    }

    private void writeTruth() throws IOException {
        for (String node : nodes) {
            truth.cell().seconds(simulation.time());
            truth.text(node);
            truth.point(simulation.truth(node, simulation.time()), withZ);
            if (logs.containsKey(Kind.ODOMETRY)) {
                truth.cell().fixed(simulation.heading(node, simulation.time()), CsvOutput.RADIAN_DECIMALS);
            }
            endRow(truth);
        }
    }

    private void endRow(CsvOutput csv) throws IOException {
        if (!fleet.equals(Range.DEFAULT_FLEET)) {
            csv.text(fleet);
        }
        csv.endRow();
    }
}
