package io.rangeflow.survey;

import io.rangeflow.model.Anchor;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a survey found of one anchor.
 *
 * @param given as it was before; null if the given anchors lack it
 * @param anchor as it should be used now; null if it was not given and the ranges cannot place it
 * @param accuracy the radius in metres that holds its true horizontal place 95% of the time; null if undetermined
 * @param verticalAccuracy the same for its height; null in a plane, and where the ranges cannot tell the height
 * @param note in words: what was changed, or why nothing could be and what to do about it
 */
public record SurveyedAnchor(
        String fleet,
        String id,
        Verdict verdict,
        @Nullable Anchor given,
        @Nullable Anchor anchor,
        @Nullable Double accuracy,
        @Nullable Double verticalAccuracy,
        String note) {
    /** What became of an anchor's place. */
    public enum Verdict {
        /** The ranges bear out the given place, which is kept exactly. */
        CONFIRMED,
        /** The ranges put it elsewhere. */
        MOVED,
        /** It stands at the place that was given for another anchor. */
        SWAPPED,
        /** It was not given, and has been placed. */
        ADDED,
        /** The ranges cannot tell. A given anchor is kept as it was, and any other is left out. */
        UNDETERMINED;

        /** As files and reports spell it. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
