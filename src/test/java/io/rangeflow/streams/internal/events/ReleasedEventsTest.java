package io.rangeflow.streams.internal.events;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.events.Event;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.Proximity;
import io.rangeflow.events.internal.FleetEvents;
import io.rangeflow.events.internal.Ledger;
import io.rangeflow.events.internal.ZoneCatalog;
import io.rangeflow.model.Times;
import io.rangeflow.model.internal.FleetKey;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * What a release has stored must stay readable. In the sample, {@code a} and {@code b} have been in the bay and near each
 * other since 1 s, {@code c} was last heard then and is lost, and {@code a} and the anchor {@code A} are faulty. The
 * positions that wait in the internal topic, from 100 s, end all of that.
 */
class ReleasedEventsTest {
    private static final Path SAMPLE = Path.of("src/test/resources/released/2/events.txt");

    @Test
    void carriesOnFromTheStoredStateAndTheInternalTopic() throws IOException {
        List<Event> events = new ArrayList<>();
        FleetEvents fleet =
                new FleetEvents("yard", EventRules.defaults().with(Proximity.within(3)), events::add, Ledger.NONE);
        ZoneCatalog zones = new ZoneCatalog();
        lines("zones").forEach(line -> zones.put(ZoneTable.read(FleetKey.parse(line[1]), bytes(line))));

        lines("store").forEach(line -> fleet.restore(StoreKeys.split(line[1], 2).get(1), bytes(line)));
        lines("topic")
                .forEach(line ->
                        fleet.accept(Sightings.serde().deserializer().deserialize("", bytes(line)), zones.of("yard")));

        assertThat(events)
                .extracting(event -> event.node() + " " + event.type().label() + " " + Times.seconds(event.duration()))
                .containsExactly("a healed 98.0", "A healed 98.0", "a exit 99.0", "a apart 99.0", "c found 99.0");
    }

    @Test
    void readsWhoIsInEachZone() throws IOException {
        assertThat(lines("occupancy"))
                .extracting(line -> Occupancy.read(line[1].getBytes(StandardCharsets.UTF_8), bytes(line)))
                .containsExactly(
                        new Occupancy("yard", "bay", "a", 1_000_000L), new Occupancy("yard", "bay", "b", 1_000_000L));
    }

    private static List<String[]> lines(String kind) throws IOException {
        return Files.readAllLines(SAMPLE).stream()
                .map(line -> line.split(" ", -1))
                .filter(line -> line[0].equals(kind))
                .toList();
    }

    private static byte[] bytes(String[] line) {
        return Base64.getDecoder().decode(line[2]);
    }
}
