package io.rangeflow.cli;

import io.rangeflow.model.Bounds;
import io.rangeflow.web.FloorPlan;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** An image to lie under the map. */
final class FloorPlanFlags {
    @Option(
            names = "--floor-plan",
            paramLabel = "IMAGE",
            description = "A PNG, JPEG, WebP or SVG to lie under the map.")
    private @Nullable Path image;

    @Option(
            names = "--floor-plan-bounds",
            paramLabel = "XMIN,YMIN:XMAX,YMAX",
            description = "Its bottom left and top right corners, in metres.")
    private @Nullable String corners;

    @Option(names = "--floor-plan-fleet", paramLabel = "NAME", description = "The fleet that it is for (default: all).")
    private @Nullable String fleet;

    /** Null if none was given. */
    @Nullable
    FloorPlan read() throws IOException {
        if (image == null && corners == null && fleet == null) {
            return null;
        }
        if (image == null || corners == null) {
            throw new IllegalArgumentException(
                    "a floor plan needs both --floor-plan IMAGE and --floor-plan-bounds=XMIN,YMIN:XMAX,YMAX");
        }
        Bounds covers;
        try {
            covers = TrackingFlags.box(corners);
        } catch (IllegalArgumentException problem) {
            throw new IllegalArgumentException("--floor-plan-bounds: " + problem.getMessage(), problem);
        }
        return FloorPlan.read(image, covers, fleet);
    }
}
