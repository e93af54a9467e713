package io.rangeflow.web;

import io.rangeflow.model.AnchorFix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** An even sample of the fixes of each anchor that moves, within a budget, as {@link Thinned} keeps of positions. */
final class AnchorCourses {
    private static final int MOST_FIXES = 30_000;
    private static final long FIRST_STEP_MICROS = 200_000;

    private final Map<String, Map<String, List<AnchorFix>>> fleets = new HashMap<>();
    private int kept;
    private int allowance = MOST_FIXES;
    private long step;

    void add(AnchorFix fix) {
        keep(
                fix,
                fleets.computeIfAbsent(fix.fleet(), fleet -> new TreeMap<>())
                        .computeIfAbsent(fix.node(), id -> new ArrayList<>()));
        if (kept > allowance) {
            step = Math.max(FIRST_STEP_MICROS, Math.min(2 * step, Long.MAX_VALUE / 4));
            kept = 0;
            fleets.values().forEach(anchors -> anchors.replaceAll((id, fixes) -> fewer(fixes)));
            allowance = Math.max(MOST_FIXES, kept + MOST_FIXES / 4);
        }
    }

    /** By id, each in order of time. */
    Map<String, List<AnchorFix>> of(String fleet) {
        return fleets.getOrDefault(fleet, Map.of());
    }

    private List<AnchorFix> fewer(List<AnchorFix> fixes) {
        List<AnchorFix> fewer = new ArrayList<>();
        fixes.forEach(fix -> keep(fix, fewer));
        return fewer;
    }

    private void keep(AnchorFix fix, List<AnchorFix> course) {
        if (course.isEmpty() || fix.time() - course.get(course.size() - 1).time() >= step) {
            course.add(fix);
            kept++;
        }
    }
}
