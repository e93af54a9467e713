package io.rangeflow.cli.flags;

import io.rangeflow.model.Bounds;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.tracking.Estimator;
import io.rangeflow.tracking.TrackingOptions;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The tracking options, the same on every command that tracks. */
@SuppressWarnings("NullAway.Init") // picocli injects the spec
public final class TrackingFlags {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    private UnaryOperator<TrackingOptions> changes = UnaryOperator.identity();

    /** The defaults, with the flags that were given. */
    public TrackingOptions options() {
        return over(TrackingOptions.defaults());
    }

    /** {@code base}, with the flags that were given. */
    TrackingOptions over(TrackingOptions base) {
        return changes.apply(base);
    }

    @Option(names = "--window", paramLabel = "TIME", description = "How often positions come out (default 100ms).")
    void window(Duration length) {
        change("--window", options -> options.withWindow(length));
    }

    @Option(
            names = "--estimator",
            paramLabel = "tracker|relaxation",
            description = "The full tracker (default), or the paper's relaxation alone.")
    void estimator(Estimator estimator) {
        change("--estimator", options -> options.withEstimator(estimator));
    }

    @Option(names = "--sigma", paramLabel = "METRES", description = "Range noise (default: learnt).")
    void sigma(double metres) {
        change("--sigma", options -> options.withSigma(metres));
    }

    @Option(
            names = "--agility",
            paramLabel = "M/S",
            description = "How much a node's velocity changes in a second (default: learnt).")
    void agility(double metresPerSecond) {
        change("--agility", options -> options.withAgility(metresPerSecond));
    }

    @Option(
            names = "--range-offset",
            paramLabel = "METRES",
            description = "How much too long every range reads (default: learnt).")
    void rangeOffset(double metres) {
        change("--range-offset", options -> options.withRangeOffset(metres));
    }

    @Option(
            names = "--range-scale",
            paramLabel = "FACTOR",
            description = "The factor by which every range reads too long (default: learnt).")
    void rangeScale(double factor) {
        change("--range-scale", options -> options.withRangeScale(factor));
    }

    @Option(names = "--height", paramLabel = "Z", description = "Hold every node at this height.")
    void height(double metres) {
        change("--height", options -> options.withHeight(metres));
    }

    @Option(
            names = "--bounds",
            paramLabel = "XMIN,YMIN[,ZMIN]:XMAX,YMAX[,ZMAX]",
            description = "A box that the nodes stay inside.")
    void bounds(String box) {
        change("--bounds", options -> options.withBounds(box(box)));
    }

    public static Bounds box(String text) {
        String[] corners = text.split(":", -1);
        if (corners.length != 2) {
            throw new IllegalArgumentException("\"" + text + "\" is not two corners with \":\" between them");
        }
        return new Bounds(point(corners[0]), point(corners[1]));
    }

    @Option(
            names = "--origin",
            paramLabel = "LAT,LON[,ALT]",
            description = "Where x = y = z = 0 lies in WGS84, with x east and y north.")
    void origin(String place) {
        change("--origin", options -> options.withFrame(frame(place)));
    }

    public static LocalFrame frame(String origin) {
        Point degrees = point(origin);
        return new LocalFrame(new Geodetic(degrees.x(), degrees.y(), degrees.zOrZero()));
    }

    private void change(String flag, UnaryOperator<TrackingOptions> next) {
        UnaryOperator<TrackingOptions> before = changes;
        changes = options -> next.apply(before.apply(options));
        try {
            options();
        } catch (IllegalArgumentException problem) {
            throw new ParameterException(command.commandLine(), flag + ": " + problem.getMessage());
        }
    }

    private static Point point(String text) {
        String expected = "\"" + text + "\" is not two or three numbers with commas between them";
        double[] values;
        try {
            values = Arrays.stream(text.split(",", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
        } catch (NumberFormatException problem) {
            throw new IllegalArgumentException(expected, problem);
        }
        return switch (values.length) {
            case 2 -> Point.of(values[0], values[1]);
            case 3 -> Point.of(values[0], values[1], values[2]);
            default -> throw new IllegalArgumentException(expected);
        };
    }
}
