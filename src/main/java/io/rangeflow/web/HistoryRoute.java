package io.rangeflow.web;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.TooManyRequestsResponse;
import io.rangeflow.logs.internal.output.EventWriter;
import io.rangeflow.logs.internal.output.PositionJson;
import io.rangeflow.model.internal.Page;
import io.rangeflow.model.internal.Selection;
import io.rangeflow.web.internal.Site;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** {@code GET /api/history}: the positions or the events of a span of time, a page at a time. */
final class HistoryRoute {
    private static final int USUAL_LIMIT = 1000;
    private static final int LARGEST_LIMIT = 10_000;

    /** Each takes a connection to the brokers, and a core while it decodes. */
    private static final int MOST_AT_ONCE = 4;

    private final Site site;
    private final Semaphore places = new Semaphore(MOST_AT_ONCE);

    private interface Item<T> {
        void write(T item, PositionJson values) throws IOException;
    }

    HistoryRoute(Site site) {
        this.site = site;
    }

    void serve(Context request) {
        Site.Archive topics =
                site.topics().get().orElseThrow(() -> WriteGuard.later(request, "the service is starting"));
        if (!places.tryAcquire()) {
            request.header("Retry-After", "1");
            throw new TooManyRequestsResponse(
                    MOST_AT_ONCE + " pages of history are being read already; ask for fewer at once");
        }
        try {
            request.contentType(Api.JSON).result(read(request, topics));
        } catch (IllegalArgumentException problem) {
            throw new BadRequestResponse(String.valueOf(problem.getMessage()));
        } catch (IOException problem) {
            throw WriteGuard.later(request, String.valueOf(problem.getMessage()));
        } finally {
            places.release();
        }
    }

    private byte[] read(Context request, Site.Archive topics) throws IOException {
        Selection selection = Selection.parse(
                request.queryParam("fleet"),
                request.queryParams("node"),
                request.queryParam("from"),
                request.queryParam("to"),
                "");
        String cursor = request.queryParam("cursor");
        int limit = limit(request.queryParam("limit"));
        String what = Objects.requireNonNullElse(request.queryParam("of"), "positions");
        if (what.equals("events")) {
            ZoneRoutes.require(site);
            return json(what, topics.events(selection, cursor, limit), EventWriter::json);
        }
        if (!what.equals("positions")) {
            throw new IllegalArgumentException("of must be positions or events");
        }
        return json(what, topics.positions(selection, cursor, limit), (position, values) -> {
            values.generator().writeStartObject();
            values.fields(position);
            values.generator().writeEndObject();
        });
    }

    private static int limit(@Nullable String text) {
        int limit = text == null ? USUAL_LIMIT : text.matches("\\d{1,6}") ? Integer.parseInt(text) : 0;
        if (limit < 1 || limit > LARGEST_LIMIT) {
            throw new IllegalArgumentException("limit must be a whole number from 1 to " + LARGEST_LIMIT);
        }
        return limit;
    }

    private static <T> byte[] json(String what, Page<T> page, Item<T> item) {
        return BoardJson.bytes((values, json) -> {
            json.writeStartObject();
            json.writeArrayFieldStart(what);
            for (T each : page.items()) {
                item.write(each, values);
            }
            json.writeEndArray();
            json.writeStringField("next", page.next());
            json.writeEndObject();
        });
    }
}
