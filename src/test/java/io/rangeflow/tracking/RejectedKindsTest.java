package io.rangeflow.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.TimeDifference;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RejectedKindsTest {
    private final List<Rejection> rejections = new ArrayList<>();
    private final Tracker tracker = new Tracker(TrackingOptions.defaults(), position -> {}, rejections::add);

    static Stream<Arguments> invalid() {
        return Stream.of(
                Arguments.of(TimeDifference.of(1, "n", "A", "A", 0), "its own reference"),
                Arguments.of(TimeDifference.of(1, "n", "A", "n", 0), "its own peer or reference"),
                Arguments.of(TimeDifference.of(1, "n", "A", " ", 0), "the reference id is empty"),
                Arguments.of(TimeDifference.of(1, "n", "A", "B", Double.NaN), "the difference is not a number"),
                Arguments.of(TimeDifference.of(1, "n", "A", "B", -1e9), "over the limit"),
                Arguments.of(TimeDifference.of(1, "n", "A", "m", -1), "the reference m is not an anchor"),
                Arguments.of(TimeDifference.of(1, "n", "m", "A", -1), "the peer m is not an anchor"),
                Arguments.of(Odometry.of(1, "n", Double.POSITIVE_INFINITY, 0), "over the limit"),
                Arguments.of(Odometry.of(1, "n", -1, Double.NaN), "not a number of radians"),
                Arguments.of(new Odometry("default", Long.MAX_VALUE, "n", 0, 0), "thousands of years"),
                Arguments.of(AnchorFix.of(1, Anchor.of("V", Double.NaN, 0), 0), "not a number of metres"),
                Arguments.of(AnchorFix.of(1, Anchor.of("V", 0, 0), -1), "accuracy -1.0 is negative"));
    }

    @ParameterizedTest
    @MethodSource("invalid")
    void rejectsWhatCannotBeRight(Measurement measurement, String detail) {
        tracker.putAnchor(Anchor.of("A", 0, 0));
        tracker.accept(measurement);
        tracker.flush();

        assertThat(rejections).singleElement().satisfies(rejection -> {
            assertThat(rejection.measurement()).isEqualTo(measurement);
            assertThat(rejection.reason()).isEqualTo(Rejection.Reason.INVALID);
            assertThat(rejection.detail()).contains(detail);
            assertThatIllegalStateException().isThrownBy(rejection::range);
        });
    }

    @Test
    void takesADifferenceToAnAnchorFromTheWindowOfItsFirstFixUntilItIsRemoved() {
        tracker.putAnchor(Anchor.of("A", 0, 0));
        tracker.accept(AnchorFix.of(0.15, Anchor.of("V", 5, 0), 0));
        Stream.of(0.05, 0.11, 0.25).forEach(time -> tracker.accept(TimeDifference.of(time, "n", "A", "V", 1)));
        tracker.flush();
        tracker.removeAnchor("default", "V");
        tracker.accept(TimeDifference.of(0.35, "n", "A", "V", 1));
        tracker.flush();

        assertThat(rejections)
                .extracting(rejection -> rejection.measurement().time())
                .containsExactly(50_000L, 350_000L);
    }
}
