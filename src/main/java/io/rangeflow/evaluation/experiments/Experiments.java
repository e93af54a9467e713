package io.rangeflow.evaluation.experiments;

import io.rangeflow.evaluation.experiments.Study.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs every experiment. One seed gives one set of results. */
public final class Experiments {
    private static final List<Function<Study, Findings>> ALL = List.of(
            GapExperiment::run,
            LossExperiments::losses,
            LossExperiments::radius,
            GossipExperiment::run,
            LossExperiments::rival,
            RefineExperiment::run);

    /** How many tables {@link #run} reports. */
    public static final int COUNT = ALL.size();

    private Experiments() {}

    /**
     * Writes a CSV file for each table, a PNG file for each plot, and {@code results.md}, which shows them all.
     *
     * @param tables is given each table as Markdown when it is done
     */
    public static void run(Path directory, long seed, int trials, Consumer<String> tables) throws IOException {
        if (trials < 2) {
            throw new IllegalArgumentException("a standard error needs at least 2 trials, not " + trials);
        }
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw new IllegalArgumentException(directory + " is a file; the results need a directory");
        }
        Files.createDirectories(directory);
        StringBuilder page = new StringBuilder("# Experiments\n\nSeed " + seed + ", " + trials + " trials each.\n");
        List<Plot> plots = new ArrayList<>();
        for (Function<Study, Findings> experiment : ALL) {
            Findings findings = experiment.apply(new Study(seed, trials));
            Table table = findings.table();
            table.writeCsv(directory.resolve(table.name + ".csv"));
            tables.accept(table.markdown());
            page.append("\n## ").append(table.markdown());
            findings.plots().forEach(plot -> page.append("\n![" + plot.name + "](" + plot.name + ".png)\n"));
            plots.addAll(findings.plots());
        }
        Files.writeString(directory.resolve("results.md"), page);
        draw(plots, directory);
    }

    private static void draw(List<Plot> plots, Path directory) throws IOException {
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        try {
            for (Plot plot : plots) {
                plot.writePng(directory.resolve(plot.name + ".png"));
            }
        } catch (LinkageError | InternalError problem) {
            throw new IOException(
                    "the tables are in " + directory + ", but this Java cannot draw the plots (" + problem
                            + "); install fontconfig and a font",
                    problem);
        }
    }
}
