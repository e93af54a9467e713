package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** One window's measurements, sorted by kind. */
public record ByKind(
        List<Range> ranges, List<TimeDifference> differences, List<Odometry> odometry, List<AnchorFix> fixes) {
    /** A window of ranges alone is not copied. */
    @SuppressWarnings("unchecked")
    public static ByKind of(List<? extends Measurement> window) {
        for (int k = 0; k < window.size(); k++) {
            if (!(window.get(k) instanceof Range)) {
                return new ByKind(
                        only(Range.class, window),
                        only(TimeDifference.class, window),
                        only(Odometry.class, window),
                        only(AnchorFix.class, window));
            }
        }
        return new ByKind((List<Range>) window, List.of(), List.of(), List.of());
    }

    private static <M> List<M> only(Class<M> kind, List<? extends Measurement> window) {
        return window.stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .collect(Collectors.toCollection(ArrayList::new));
    }
}
