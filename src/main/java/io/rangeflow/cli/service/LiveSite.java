package io.rangeflow.cli.service;

import io.rangeflow.events.Event;
import io.rangeflow.events.Zone;
import io.rangeflow.logs.NodeFile;
import io.rangeflow.model.internal.FleetKey;
import io.rangeflow.service.internal.Feed;
import io.rangeflow.service.internal.Plan;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.service.internal.ZoneTopic;
import io.rangeflow.web.internal.Site;
import io.rangeflow.web.internal.ZoneBoard;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The zones, events and history of a running service, as the web server shows them. */
final class LiveSite implements AutoCloseable {
    final Site site;

    private final List<Zone> zones;
    private final @Nullable ZoneBoard board;
    private final List<Feed<?>> feeds = new ArrayList<>();
    private volatile @Nullable KafkaArchive archive;

    /** @param zones to publish at the start */
    LiveSite(Plan plan, List<Zone> zones, Map<String, NodeFile.Node> nodes) {
        this.zones = zones;
        board = plan.events() == null ? null : new ZoneBoard();
        site = new Site(nodes, plan.options().frame().orElse(null), board, () -> Optional.ofNullable(archive));
    }

    /** Before the service starts, so that a backlog meets the zones. */
    void publish(ServiceConfig config) throws IOException {
        ZoneTopic.publish(config, zones);
    }

    /** Once the service has made its topics. */
    LiveSite open(ServiceConfig config, Consumer<Event> events) {
        ZoneBoard shown = board;
        if (shown != null) {
            zones.forEach(zone -> shown.put(new FleetKey(zone.fleet(), zone.name()), zone));
            feeds.add(Feed.zones(config, shown::put));
            feeds.add(Feed.events(config, ZoneBoard.MOST_EVENTS, events.andThen(shown::add)));
        }
        archive = new KafkaArchive(config);
        return this;
    }

    /** Once the service is ready, which is when its internal topics exist. */
    void followOccupancy(ServiceConfig config) {
        ZoneBoard shown = board;
        if (shown != null) {
            feeds.add(Feed.occupancy(
                    config, one -> shown.occupy(new FleetKey(one.fleet(), one.zone()), one.node(), one.since())));
        }
    }

    @Override
    public void close() {
        KafkaArchive open = archive;
        archive = null;
        if (open != null) {
            open.close();
        }
        feeds.forEach(Feed::close);
        feeds.clear();
    }
}
