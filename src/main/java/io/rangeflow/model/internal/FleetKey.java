package io.rangeflow.model.internal;

import io.rangeflow.model.Range;

/** The key that lets a compacted topic keep one record for each anchor or zone. The first slash ends the fleet's name. */
public record FleetKey(String fleet, String id) {
    public static FleetKey parse(String text) {
        int slash = text.indexOf('/');
        String fleet = slash < 0
                ? Range.DEFAULT_FLEET
                : text.substring(0, slash).replace("%2F", "/").replace("%25", "%");
        return new FleetKey(fleet, text.substring(slash + 1));
    }

    public String text() {
        boolean bare = fleet.equals(Range.DEFAULT_FLEET) && !id.contains("/");
        return bare ? id : fleet.replace("%", "%25").replace("/", "%2F") + "/" + id;
    }
}
