package io.rangeflow.web;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.TooManyRequestsResponse;
import io.rangeflow.input.internal.HttpInput;
import io.rangeflow.input.internal.HttpInput.Posted;
import io.rangeflow.logs.RangeDecoder.Refusal;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Range;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The routes that take ranges and change anchors. */
final class WriteRoutes {
    private static final int MOST_ERRORS_SHOWN = 10;
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private final WriteGuard guard;
    private final Board board;
    private final Supplier<Optional<HttpInput>> writes;

    WriteRoutes(WriteGuard guard, Board board, Supplier<Optional<HttpInput>> writes) {
        this.guard = guard;
        this.board = board;
        this.writes = writes;
    }

    void addTo(RoutesConfig routes) {
        routes.post("/api/ranges", request -> guard.run(request, writes, WriteRoutes::postRanges));
        routes.put("/api/anchors/{anchor}", request -> guard.run(request, writes, this::putAnchor));
        routes.delete("/api/anchors/{anchor}", request -> guard.run(request, writes, this::deleteAnchor));
    }

    private static void postRanges(Context request, HttpInput input) throws IOException {
        Duration delay = input.delay();
        if (!delay.isZero()) {
            request.header("Retry-After", Long.toString(delay.toSeconds() + 1));
            throw new TooManyRequestsResponse(
                    "the limit is " + input.limit() + " ranges a second; send fewer, or raise --input-limit");
        }
        Posted posted = input.post(request.ip(), request.queryParam("fleet"), WriteGuard.body(request));
        ObjectNode answer = JSON.createObjectNode();
        if (posted.accepted() == 0 && !posted.refusals().isEmpty()) {
            request.status(HttpStatus.BAD_REQUEST);
            answer.put("error", posted.refusals().get(0).cause());
        }
        answer.put("accepted", posted.accepted())
                .put("rejected", posted.refusals().size());
        for (Refusal refusal :
                posted.refusals().stream().limit(MOST_ERRORS_SHOWN).toList()) {
            answer.withArray("errors")
                    .addObject()
                    .put("input", Quote.plain(refusal.text()))
                    .put("error", refusal.cause());
        }
        request.contentType(Api.JSON).result(JSON.writeValueAsBytes(answer));
    }

    private void putAnchor(Context request, HttpInput input) throws IOException {
        ObjectNode record = object(WriteGuard.body(request));
        agree(record, "anchor", request.pathParam("anchor"));
        agree(record, "fleet", request.queryParam("fleet"));
        Anchor anchor = input.place(JSON.writeValueAsBytes(record));
        board.putAnchor(anchor);
        request.contentType(Api.JSON).result(BoardJson.bytes((values, json) -> BoardJson.anchor(anchor, values)));
    }

    private void deleteAnchor(Context request, HttpInput input) throws IOException {
        String fleet = Objects.requireNonNullElse(request.queryParam("fleet"), Range.DEFAULT_FLEET);
        if (!input.remove(fleet, request.pathParam("anchor"))) {
            throw new NotFoundResponse(
                    "that fleet has no such anchor; /api/anchors lists them, and ?fleet= names the fleet");
        }
        board.removeAnchor(fleet, request.pathParam("anchor"));
        request.status(HttpStatus.NO_CONTENT);
    }

    private static void agree(ObjectNode record, String field, @Nullable String inAddress) {
        if (inAddress != null
                && record.hasNonNull(field)
                && !record.get(field).asText().equals(inAddress)) {
            throw new BadRequestResponse("the body and the address name a different " + field);
        }
        if (inAddress != null) {
            record.put(field, inAddress);
        }
    }

    private static ObjectNode object(byte[] body) throws IOException {
        String form = "the body must be a JSON object such as {\"x\": 0, \"y\": 8}";
        try {
            if (JSON.readTree(body) instanceof ObjectNode object) {
                return object;
            }
            throw new BadRequestResponse(form);
        } catch (JsonProcessingException problem) {
            throw new BadRequestResponse(form + ": " + Quote.plain(problem.getOriginalMessage()));
        }
    }
}
