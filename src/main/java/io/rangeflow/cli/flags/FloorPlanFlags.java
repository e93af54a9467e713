package io.rangeflow.cli.flags;

import io.rangeflow.model.Bounds;
import io.rangeflow.web.FloorPlan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** An image to lie under the map, or one for each storey. */
public final class FloorPlanFlags {
    @Option(
            names = "--floor-plan",
            paramLabel = "IMAGE",
            split = ";",
            hideParamSyntax = true,
            description = "A PNG, JPEG, WebP or SVG to lie under the map; repeat it for each storey.")
    public List<Path> images = new ArrayList<>();

    @Option(
            names = "--floor-plan-bounds",
            paramLabel = "XMIN,YMIN:XMAX,YMAX",
            split = ";",
            hideParamSyntax = true,
            description = "Its bottom left and top right corners, in metres; for a storey, each with its z.")
    private List<String> corners = new ArrayList<>();

    @Option(names = "--floor-plan-fleet", paramLabel = "NAME", description = "The fleet that it is for (default: all).")
    private @Nullable String fleet;

    /** Null if none was given. */
    @Nullable
    public FloorPlan read() throws IOException {
        if (images.isEmpty() && corners.isEmpty() && fleet == null) {
            return null;
        }
        if (images.isEmpty() || images.size() != corners.size()) {
            throw new IllegalArgumentException(
                    "a floor plan needs both --floor-plan IMAGE and --floor-plan-bounds=XMIN,YMIN:XMAX,YMAX");
        }
        List<FloorPlan> storeys = new ArrayList<>();
        for (int i = 0; i < images.size(); i++) {
            storeys.add(FloorPlan.read(images.get(i), box(corners.get(i)), fleet));
        }
        return FloorPlan.ofStoreys(storeys);
    }

    private static Bounds box(String text) {
        try {
            return TrackingFlags.box(text.strip());
        } catch (IllegalArgumentException problem) {
            throw new IllegalArgumentException("--floor-plan-bounds: " + problem.getMessage(), problem);
        }
    }
}
