package io.rangeflow.cli.solve;

import io.rangeflow.cli.console.Progress;
import io.rangeflow.cli.flags.FloorPlanFlags;
import io.rangeflow.cli.flags.LogFlags;
import io.rangeflow.cli.flags.NodesFlag;
import io.rangeflow.cli.flags.OwnFiles;
import io.rangeflow.logs.AnchorWriter;
import io.rangeflow.logs.RangeLog;
import io.rangeflow.logs.internal.output.OutputFile;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Range;
import io.rangeflow.survey.Survey;
import io.rangeflow.survey.SurveyOptions;
import io.rangeflow.survey.SurveyedAnchor;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.web.FloorPlan;
import io.rangeflow.web.SurveyReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "survey",
        abbreviateSynopsis = true,
        description = "Finds or checks where the anchors are, from ranges between them or from a tag's walk.")
@SuppressWarnings("NullAway.Init") // picocli injects the spec, the parameters and the mixins
public final class SurveyCommand implements Callable<Integer> {
    private static final long MEGABYTE = 1_000_000;

    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "RANGES",
            description = "Logs of time,node,peer,range; - is standard input.")
    private List<Path> files;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where the surveyed anchors go, as CSV (default: standard output).")
    private @Nullable Path output;

    @Option(names = "--report", paramLabel = "FILE", description = "An HTML page that draws the site before and after.")
    private @Nullable Path report;

    @Option(
            names = "--frame",
            paramLabel = "A,B,C",
            description = "With no --anchors: the anchor at the origin, one on the x axis, and one with positive y.")
    private @Nullable String frame;

    @Option(
            names = "--tags",
            paramLabel = "ID",
            split = ",",
            description = "All the devices that are not anchors (default: told from the ranges).")
    private List<String> tags = new ArrayList<>();

    @Option(
            names = "--height",
            paramLabel = "Z",
            description = "The height at which the tags are carried (default: learnt).")
    private @Nullable Double height;

    @Mixin
    private NodesFlag nodes;

    @Mixin
    private LogFlags input;

    @Mixin
    private FloorPlanFlags floorPlan;

    @Override
    public Integer call() throws IOException {
        OwnFiles.require(
                files,
                Stream.concat(Stream.of(input.anchorFile, nodes.file), floorPlan.images.stream()),
                Stream.of(output, report));
        FloorPlan plan = floorPlan.read();
        if (plan != null && report == null) {
            throw new IllegalArgumentException("--floor-plan goes into a report, so add --report FILE");
        }
        SurveyOptions options = options();
        List<Anchor> given = input.anchors(Optional.empty());
        AnchorWriter writer = input.anchorFile != null && Files.isRegularFile(input.anchorFile)
                ? AnchorWriter.keepingColumnsOf(input.anchorFile, input.anchorOptions(Optional.empty()))
                : new AnchorWriter();
        try (OutputFile file = OutputFile.open(output);
                OutputFile page = report == null ? null : OutputFile.open(report)) {
            Survey survey = survey(given, options);
            SurveySummary.print(survey, spec.commandLine().getErr());
            if (survey.anchors().isEmpty()) {
                throw new IllegalArgumentException(
                        "no anchor could be placed. That takes ranges between the anchors, or a"
                                + " walk among three or more; if tags were taken for anchors or anchors for tags, give --tags");
            }
            writer.write(entries(survey), file.stream());
            file.commit();
            if (page != null) {
                SurveyReport.write(survey, LogFlags.title(files), plan, page.stream());
                page.commit();
            }
        }
        return ExitCode.OK;
    }

    private SurveyOptions options() throws IOException {
        Map<String, Double> heights = NodesFlag.withHeights(
                        TrackingOptions.defaults(), nodes.read(input.reading.common()))
                .heights();
        SurveyOptions options = SurveyOptions.defaults()
                .withTags(tags.stream().map(String::strip).toList())
                .withHeights(heights);
        if (frame != null) {
            List<String> ids =
                    Stream.of(frame.split(",", -1)).map(String::strip).toList();
            if (ids.size() != 3 || input.anchorFile != null) {
                throw new IllegalArgumentException(
                        ids.size() != 3
                                ? "--frame takes three anchors, as in --frame A1,A2,A3"
                                : "the anchors in --anchors fix the frame; give either that or --frame");
            }
            options = options.withFrame(ids.get(0), ids.get(1), ids.get(2));
        }
        return height == null ? options : options.withHeight(height);
    }

    private Survey survey(List<Anchor> given, SurveyOptions options) throws IOException {
        try (RangeLog log = RangeLog.open(files, given, input.options().forSurvey());
                Progress progress = new Progress("reading", log.size().orElse(-1), "MB", MEGABYTE, false)) {
            Iterator<Range> watched = new Iterator<>() {
                @Override
                public boolean hasNext() {
                    return log.hasNext();
                }

                @Override
                public Range next() {
                    progress.reach(log.bytesRead());
                    return log.next();
                }
            };
            // A log may carry its anchors' places, which a frame that is named overrules.
            return Survey.of(watched, frame == null ? log.anchors() : List.of(), options);
        }
    }

    private static List<AnchorWriter.Entry> entries(Survey survey) {
        List<AnchorWriter.Entry> entries = new ArrayList<>();
        for (SurveyedAnchor each : survey.results()) {
            Anchor anchor = each.anchor();
            if (anchor != null) {
                entries.add(new AnchorWriter.Entry(
                        anchor,
                        each.accuracy(),
                        each.verticalAccuracy(),
                        each.verdict().label()));
            }
        }
        return entries;
    }
}
