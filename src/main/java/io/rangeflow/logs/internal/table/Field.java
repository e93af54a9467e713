package io.rangeflow.logs.internal.table;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a column can hold, with the names that it usually goes by, the likeliest first. */
public enum Field {
    TIME("time timestamp t ts stamp datetime headerstamp epoch unixtime epochtime unixtimestamp eventtime utc timeutc"
            + " timestamputc systemtime localtime hosttime elapsed elapsedtime timeofday uptime clock secs sec"),
    /** The fraction of a time whose whole seconds are in another column. */
    NANOSECONDS("nsecs nsec nanosec"),
    DATE("date day"),
    NODE("node nodeid tag tagid nodename tagname mobile mobileid robot robotid vehicle vehicleid from fromid source"
            + " sourceid src srcid initiator initiatorid nodea node1 ida id1 device deviceid agent rover asset"),
    PEER("peer peerid anchor anchorid anchorname beacon beaconid to toid target targetid destination destinationid"
            + " dest dst dstid responder responderid nodeb node2 idb id2 neighbour neighbor landmark landmarkid station"
            + " stationid base basestation remote remoteid anchoraddress bssid"),
    RANGE("range distance dist measuredrange measureddistance distancefromtag rawrange rangeraw ranging ranges"
            + " distances dis rng measurement d r length"),
    TRAVEL_TIME("traveltime owtt onewaytraveltime tof timeofflight"),
    REFERENCE("reference referenceid ref refid referenceanchor refanchor"),
    DIFFERENCE(
            "difference tdoa diff timedifference rangedifference distancedifference rangediff distancediff tdoameas"),
    /** The distance of odometry, by the names that a range never has. */
    FORWARD("forward ds deltadistance deltas"),
    TURN("turn dtheta dyaw deltatheta deltayaw deltaheading headingchange yawchange"),
    SIGMA("sigma std stddev stdev sd rangesigma rangestd rangestddev distancestd distancestddev standarddeviation"),
    FLEET("fleet fleetid"),
    UNIT("unit units rangeunit distanceunit"),
    /** An id that does not say whose it is. */
    ID("id name label address addr mac uid"),
    X("x posx positionx xpos anchorx xcoord xcoordinate coordx truex gtx px east easting"),
    Y("y posy positiony ypos anchory ycoord ycoordinate coordy truey gty py north northing"),
    Z("z posz positionz zpos anchorz zcoord zcoordinate coordz truez gtz pz up height altitude alt elevation elev h"),
    LATITUDE("latitude lat"),
    LONGITUDE("longitude lon lng long"),
    OFFSET("offset rangeoffset bias"),
    ACCURACY("accuracy");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    private final List<String> keys;

    Field(String names) {
        this.keys = List.of(names.split(" ", -1));
    }

    /** The field that a word in {@code --columns} stands for. */
    public static @Nullable Field named(String word) {
        for (Field field : values()) {
            if (field.keys.contains(word.toLowerCase(Locale.ROOT))) {
                return field;
            }
        }
        return null;
    }

    /** How well a column's name fits: 0 best, negative not at all. {@code pose.x} fits, but after any plain name. */
    public int rank(Column column) {
        int whole = keys.indexOf(column.key());
        int last = keys.indexOf(column.lastKey());
        return whole >= 0 || last < 0 ? whole : keys.size() + last;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace("_", "");
    }
}
