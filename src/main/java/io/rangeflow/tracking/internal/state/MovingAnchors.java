package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Vector3;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/** The anchors that are known by their fixes. Unlike the others, their places are part of the saved state. */
public final class MovingAnchors {
    private static final Comparator<AnchorFix> ORDER = Comparator.comparingLong(AnchorFix::time)
            .thenComparing(AnchorFix::node)
            .thenComparing(AnchorFix::toString);

    /** The level velocity that they have on average as of the latest window, which a node among them may well have too. */
    public final Vector3 velocity = new Vector3();

    private final Roster roster;

    /** In the order of their ids. One that has since been removed, or put in a fixed place, is dropped when next met. */
    private final SortedMap<String, Device> devices = new TreeMap<>();

    private boolean layoutChanged;

    MovingAnchors(Roster roster) {
        this.roster = roster;
    }

    public boolean isEmpty() {
        return devices.isEmpty();
    }

    /** Whether the {@link Space} is out of date since the last call. That is at most once a second for each anchor. */
    public boolean takeChange() {
        boolean was = layoutChanged;
        layoutChanged = false;
        return was;
    }

    /** Takes the fixes of the window that starts at {@code start}, and returns how many were exact repeats. */
    public int take(List<AnchorFix> fixes, long start) {
        if (fixes.isEmpty() && devices.isEmpty()) {
            return 0;
        }
        devices.values().removeIf(device -> device.course == null);
        devices.values().forEach(device -> trackOf(device).beginWindow());
        List<AnchorFix> distinct = fixes.stream().sorted(ORDER).distinct().toList();
        distinct.forEach(this::take);
        for (Device device : List.copyOf(devices.values())) {
            AnchorTrack track = trackOf(device);
            if (track.isOverdueAt(start) && track.wasMoving()) {
                // Nothing says where it has gone but its ranges, so it is a node until its next fix.
                roster.removeAnchor(device.id);
                devices.remove(device.id);
                layoutChanged = true;
            } else if (track.isSilentAt(start) && !track.wasMoving() && track.park()) {
                device.followCourse();
                roster.changed(device);
            }
        }
        average();
        return fixes.size() - distinct.size();
    }

    private void average() {
        velocity.set(0, 0, 0);
        devices.values().stream()
                .filter(device -> device.course != null)
                .forEach(device -> velocity.add(1.0 / devices.size(), trackOf(device).velocity));
        velocity.z = 0;
    }

    private void take(AnchorFix fix) {
        Device device = roster.table.device(fix.node());
        if (device.course == null) {
            enrol(device, fix.anchor());
        }
        AnchorTrack track = trackOf(device);
        if (Math.floorDiv(fix.time(), Times.MICROS_PER_SECOND)
                != Math.floorDiv(track.time(), Times.MICROS_PER_SECOND)) {
            layoutChanged |= roster.moveAnchor(device, fix.anchor());
        }
        track.take(fix);
        device.followCourse();
        roster.changed(device);
    }

    private void enrol(Device device, Anchor anchor) {
        roster.putAnchor(anchor);
        device.course = new AnchorTrack();
        devices.put(device.id, device);
        layoutChanged = true;
    }

    private static AnchorTrack trackOf(Device device) {
        return Objects.requireNonNull(device.course);
    }

    void transfer(Fields fields, Device device) {
        Anchor known = fields.reading() ? Anchor.of(device.id, 0, 0) : Objects.requireNonNull(device.anchor);
        String fleet = fields.of(known.fleet());
        Point point =
                Point.of(fields.of(known.point().x()), fields.of(known.point().y()));
        if (fields.of(known.point().z() != null)) {
            point = Point.of(point.x(), point.y(), fields.of(known.point().zOrZero()));
        }
        double offset = fields.of(known.offset());
        LocalFrame frame = known.frame();
        if (fields.of(frame != null)) {
            Geodetic origin = frame == null ? new Geodetic(0, 0, 0) : frame.origin();
            frame = new LocalFrame(new Geodetic(
                    fields.of(origin.latitude()), fields.of(origin.longitude()), fields.of(origin.altitude())));
        }
        if (fields.reading()) {
            enrol(device, new Anchor(fleet, device.id, point, offset, frame));
        }
        trackOf(device).transfer(fields);
        if (fields.reading()) {
            device.followCourse();
            average();
        }
    }
}
