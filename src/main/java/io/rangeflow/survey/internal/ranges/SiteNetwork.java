package io.rangeflow.survey.internal.ranges;

import io.rangeflow.model.Point;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A connected static network to survey. Anchors and tags are numbered by their places in the lists.
 *
 * @param solid whether heights are solved for; otherwise the anchors lie in the plane z = 0
 * @param typical the median range in metres
 */
public record SiteNetwork(
        List<Device> anchors,
        List<Device> tags,
        List<Station> stations,
        List<Link> links,
        boolean solid,
        double typical) {
    /**
     * An anchor or a tag.
     *
     * @param listed where the anchors file puts it
     * @param height its z, if that was measured
     */
    public record Device(
            String id, @Nullable Point listed, @Nullable Double height) {}

    /** A place on a tag's walk, with one range to each of some anchors. Its time is in seconds. */
    @SuppressWarnings("ArrayRecordComponent") // never compared or changed
    public record Station(int tag, double time, int[] anchors, double[] ranges) {}

    /**
     * The range between two anchors. Its repeats share its lasting error, so they count as one.
     *
     * @param unsteadiness metres of error that its repeats show and other links' do not
     */
    public record Link(int from, int to, double range, double unsteadiness) {}

    public SiteNetwork inSpace() {
        return new SiteNetwork(anchors, tags, stations, links, true, typical);
    }

    public boolean isListed(int anchor) {
        return anchors.get(anchor).listed() != null;
    }

    /** The numbers of the anchors that the file lists. */
    public int[] listed() {
        return IntStream.range(0, anchors.size()).filter(this::isListed).toArray();
    }
}
