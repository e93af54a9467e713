package io.rangeflow.web;

import io.javalin.http.Context;
import io.javalin.http.ServiceUnavailableResponse;
import io.rangeflow.web.Board.Entry;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Server-sent events. Each client has a thread that sends what changed on the board since it last looked, so a slow
 * client skips positions and has no queue.
 */
final class EventStreams {
    /** Well under Jetty's 250 threads, so that probes are always answered. */
    static final int MOST_CLIENTS = 100;

    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(100);

    /** Each position sent lengthens the pause by this much, which holds a client to about 4 MB a second. */
    private static final Duration PAUSE_PER_POSITION = Duration.ofNanos(75_000);

    private static final Duration HEARTBEAT = Duration.ofSeconds(2);

    private final Board board;
    private final BoardJson json;
    private final Function<Context, @Nullable ZoneNews> zones;
    private final Semaphore places = new Semaphore(MOST_CLIENTS);
    private final CountDownLatch closed = new CountDownLatch(1);

    /** @param zones gives null while events are off */
    EventStreams(Board board, BoardJson json, Function<Context, @Nullable ZoneNews> zones) {
        this.zones = zones;
        this.board = board;
        this.json = json;
    }

    void serve(Context request) throws InterruptedException {
        if (!places.tryAcquire()) {
            throw new ServiceUnavailableResponse(
                    "there are " + MOST_CLIENTS + " event streams already; poll /api/positions");
        }
        try {
            request.contentType("text/event-stream").header("X-Accel-Buffering", "no");
            stream(
                    request.queryParam("fleet"),
                    zones.apply(request),
                    request.res().getOutputStream());
        } catch (IOException clientLeft) {
            // That is how every stream ends.
        } finally {
            places.release();
        }
    }

    void close() {
        closed.countDown();
    }

    private void stream(@Nullable String fleet, @Nullable ZoneNews news, OutputStream out)
            throws IOException, InterruptedException {
        List<String> fleetsSent = null;
        long anchorsSent = -1;
        Board.Cursor positionsSent = Board.Cursor.START;
        long lastBeat = System.nanoTime();
        Duration pause;
        do {
            List<String> fleets = board.fleets();
            if (!fleets.equals(fleetsSent)) {
                send(out, "fleets", BoardJson.strings(fleets));
                fleetsSent = fleets;
            }
            long anchors = board.anchorsVersion();
            if (anchors != anchorsSent) {
                send(out, "anchors", json.anchors(fleet));
            }
            if (news != null) {
                news.send(out, anchors != anchorsSent);
            }
            anchorsSent = anchors;
            Board.Changes changes = board.changes(fleet, positionsSent);
            positionsSent = changes.next();
            List<Entry> changed = changes.entries();
            if (!changed.isEmpty()) {
                send(out, "positions", json.positions(changed, false));
            }
            if (System.nanoTime() - lastBeat > HEARTBEAT.toNanos()) {
                send(out, "heartbeat", new byte[] {'{', '}'});
                lastBeat = System.nanoTime();
            }
            out.flush();
            pause = SHORTEST_PAUSE.plus(PAUSE_PER_POSITION.multipliedBy(changed.size()));
        } while (!closed.await(Math.min(pause.toNanos(), HEARTBEAT.toNanos()), TimeUnit.NANOSECONDS));
    }

    static void send(OutputStream out, String event, byte[] data) throws IOException {
        out.write(("event: " + event + "\ndata: ").getBytes(StandardCharsets.UTF_8));
        out.write(data);
        out.write(new byte[] {'\n', '\n'});
    }
}
