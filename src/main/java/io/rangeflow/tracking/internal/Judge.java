package io.rangeflow.tracking.internal;

import java.util.ArrayList;
import java.util.List;

/** Collects what the nodes of one window say about anchors, and then rules on each anchor that was spoken of. */
final class Judge {
    private final Roster roster;
    private final List<Device> accused = new ArrayList<>();

    Judge(Roster roster) {
        this.roster = roster;
    }

    /** See {@link Health#observe}. */
    void testify(Device anchor, int side, boolean jumped) {
        if (anchor.slot < 0) {
            anchor.slot = accused.size();
            accused.add(anchor);
        }
        anchor.health.observe(side, jumped);
    }

    void rule(long time) {
        for (Device anchor : accused) {
            anchor.slot = -1;
            anchor.faulty = anchor.health.judge(time, anchor.faulty);
            anchor.usable = !anchor.faulty;
            roster.changed(anchor);
        }
        accused.clear();
    }
}
