package io.rangeflow.cli.service;

import io.rangeflow.cli.console.StopSignal;
import io.rangeflow.events.Event;
import io.rangeflow.input.internal.Message;
import io.rangeflow.input.internal.health.HealthMetrics;
import io.rangeflow.input.internal.health.InputHealth;
import io.rangeflow.input.internal.kafka.HealthWatch;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Position;
import io.rangeflow.service.internal.Feed;
import io.rangeflow.service.internal.Plan;
import io.rangeflow.service.internal.Service;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.streams.internal.records.AnchorUpdate;
import io.rangeflow.web.Board;
import io.rangeflow.web.Probes;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The service as the web server shows it. The server starts first, so that its probes answer during start-up. */
final class Instance {
    /** How often a command looks at the service. */
    static final Duration WATCH = Duration.ofMillis(100);

    final Board board = new Board();

    final InputHealth health = new InputHealth(Message::now);
    final HealthWatch watch = new HealthWatch(health);
    final LiveSite site;
    private final Supplier<String> moreMetrics;
    private final boolean showsFleets;
    private volatile @Nullable Service service;

    /** Without {@code showsFleets} no positions are read back, and the board stays empty. */
    Instance(boolean showsFleets, LiveSite site, Supplier<String> moreMetrics) {
        this.site = site;
        this.moreMetrics = moreMetrics;
        this.showsFleets = showsFleets;
    }

    Probes probes() {
        return new Probes(
                () -> started().flatMap(Service::failure),
                () -> started().map(Service::notReady).orElse(Optional.of("connecting")),
                () -> started()
                        .map(running -> running.metrics() + HealthMetrics.of(health.report()) + moreMetrics.get())
                        .orElse(""));
    }

    /**
     * Starts the service, runs {@code whileRunning} once it is ready, and stops it.
     *
     * @param positions gets every instance's positions, on another thread, as {@code events} gets their events
     */
    void run(
            ServiceConfig config,
            Plan plan,
            StopSignal stop,
            Consumer<Position> positions,
            Consumer<Event> events,
            Consumer<Service> whileRunning)
            throws IOException {
        site.publish(config);
        try (Service running = Service.start(config, plan, watch);
                LiveSite opened = site.open(config, events)) {
            service = running;
            LocalFrame frame = plan.options().frame().orElse(null);
            try (var unusedAnchors = Feed.anchors(config, frame, this::show);
                    var unusedFixes =
                            showsFleets && running.readsMeasurements() ? Feed.fixes(config, frame, this::show) : null;
                    var unusedPositions = showsFleets
                            ? Feed.positions(config, (position, written) -> {
                                positions.accept(position);
                                board.put(position, written);
                                health.located(position, 1000 * written);
                            })
                            : null) {
                while (running.notReady().isPresent()) {
                    running.check();
                    if (stop.await(WATCH)) {
                        return;
                    }
                }
                opened.followOccupancy(config);
                whileRunning.accept(running);
            }
        }
    }

    private void show(AnchorFix fix) {
        health.moveAnchor(fix.anchor());
        if (showsFleets) {
            board.putFix(fix);
        }
    }

    private void show(AnchorUpdate update) {
        Anchor anchor = update.anchor();
        AnchorFix timed = update.timed();
        if (timed != null && update.hasAccuracy()) {
            show(timed);
        } else if (anchor == null) {
            health.removeAnchor(update.fleet(), update.id());
            board.removeAnchor(update.fleet(), update.id());
        } else {
            health.putAnchor(anchor);
            if (showsFleets) {
                board.putAnchor(anchor);
            }
        }
    }

    private Optional<Service> started() {
        return Optional.ofNullable(service);
    }
}
