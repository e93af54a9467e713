package io.rangeflow.streams.internal.events;

import io.rangeflow.avro.EventRecord;
import io.rangeflow.events.Event;
import io.rangeflow.model.Point;
import io.rangeflow.model.Times;
import io.rangeflow.streams.internal.records.Records;
import java.util.Locale;
import java.util.Objects;

/** Converts events to and from the records of their topic. */
public final class EventRecords {
    private EventRecords() {}

    public static EventRecord toRecord(Event event) {
        EventRecord record = new EventRecord();
        record.setId(event.id());
        record.setTime(Times.seconds(event.time()));
        record.setEvent(event.type().label());
        record.setFleet(event.fleet());
        record.setNode(event.node());
        record.setZone(event.zone());
        record.setPeer(event.peer());
        record.setWithin(event.within());
        record.setDuration(event.duration() == null ? null : Times.seconds(event.duration()));
        Point place = event.place();
        if (place != null) {
            record.setX(place.x());
            record.setY(place.y());
            record.setZ(place.z());
        }
        record.setDetail(event.detail());
        return record;
    }

    /** Throws {@link IllegalArgumentException} for a kind of event that only a later release knows. */
    public static Event toEvent(EventRecord record) {
        return new Event(
                record.getFleet().toString(),
                Records.micros(record.getTime()),
                Event.Type.valueOf(record.getEvent().toString().toUpperCase(Locale.ROOT)),
                Objects.toString(record.getNode(), null),
                Objects.toString(record.getZone(), null),
                Objects.toString(record.getPeer(), null),
                record.getWithin(),
                record.getDuration() == null ? null : Records.micros(record.getDuration()),
                record.getX() == null || record.getY() == null
                        ? null
                        : new Point(record.getX(), record.getY(), record.getZ()),
                record.getDetail().toString());
    }
}
