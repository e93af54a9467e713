package io.rangeflow.output.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;

/** A webhook's receiver on loopback. */
public final class Hook implements AutoCloseable {
    /** The status for each body. */
    public volatile ToIntFunction<JsonNode> answer = body -> 204;

    public final List<Call> calls = new CopyOnWriteArrayList<>();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

    public record Call(String path, String key, String authorization, JsonNode body, int status) {}

    public Hook() throws IOException {
        ObjectMapper json = new ObjectMapper();
        server.createContext("/", exchange -> {
            JsonNode body = json.readTree(exchange.getRequestBody());
            int status = answer.applyAsInt(body);
            var headers = exchange.getRequestHeaders();
            calls.add(new Call(
                    exchange.getRequestURI().getPath(),
                    headers.getFirst("Idempotency-Key"),
                    headers.getFirst("Authorization"),
                    body,
                    status));
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        });
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/secret-path";
    }

    /** The ids of the events that it took, in order. */
    public List<String> taken() {
        return calls.stream()
                .filter(call -> call.status / 100 == 2)
                .map(Call::key)
                .toList();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
