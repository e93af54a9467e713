package io.rangeflow.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;

/** A small Schema Registry for Avro that speaks Confluent's REST API. */
public final class EmbeddedRegistry implements AutoCloseable {
    private static final String FORMAT = "rangeflow-registry 1";

    /** The most that Confluent's registry can store in one Kafka record. */
    private static final int MAX_BODY_BYTES = 1 << 20;

    private static final Pattern LOOPBACK_HOST = Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1)(:\\d+)?");
    private static final ObjectMapper JSON = new ObjectMapper();

    private final DataDirectory directory;
    private final RegistryRoutes routes;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();

    private EmbeddedRegistry(DataDirectory directory, int port) throws IOException {
        this.directory = directory;
        routes = new RegistryRoutes(new SchemaStore(directory.resolve("schemas.json")));
        try {
            server = HttpServer.create(Loopback.address(port, "registry"), 0);
        } catch (BindException problem) {
            throw Loopback.taken(port, "registry", problem);
        }
        server.createContext("/", this::serve);
        server.setExecutor(threads);
        server.start();
    }

    /**
     * Returns once clients can connect, with the schemas that were in {@code dataDirectory}.
     *
     * @param port 0 for any free one
     */
    public static EmbeddedRegistry start(Path dataDirectory, int port) throws IOException {
        DataDirectory directory = DataDirectory.open(dataDirectory, FORMAT);
        try {
            return new EmbeddedRegistry(directory, port);
        } catch (IOException | RuntimeException problem) {
            directory.close();
            throw problem;
        }
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public String url() {
        return "http://" + Loopback.HOST + ":" + port();
    }

    @Override
    public synchronized void close() {
        if (!threads.isShutdown()) {
            server.stop(0);
            threads.shutdown();
            directory.close();
        }
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            int status = 200;
            Object answer;
            try {
                refuseWebPages(exchange);
                answer = routes.answer(exchange.getRequestMethod(), segments(exchange), body(exchange));
            } catch (Refusal refusal) {
                status = refusal.status();
                answer = Map.of("error_code", refusal.code(), "message", String.valueOf(refusal.getMessage()));
            }
            byte[] bytes = JSON.writeValueAsBytes(answer);
            exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
            exchange.sendResponseHeaders(status, bytes.length);
            exchange.getResponseBody().write(bytes);
        }
    }

    /** A page from any site can make the user's browser call loopback. It gives itself away by these headers. */
    private static void refuseWebPages(HttpExchange exchange) {
        String host = exchange.getRequestHeaders().getFirst("Host");
        if (exchange.getRequestHeaders().containsKey("Origin")
                || (host != null && !LOOPBACK_HOST.matcher(host).matches())) {
            throw new Refusal(40301, "the embedded registry serves only programs that address it as localhost");
        }
    }

    private static List<String> segments(HttpExchange exchange) {
        return Arrays.stream(exchange.getRequestURI().getRawPath().split("/", -1))
                .filter(segment -> !segment.isEmpty())
                .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), UTF_8))
                .toList();
    }

    private static JsonNode body(HttpExchange exchange) throws IOException {
        byte[] bytes = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
        if (bytes.length > MAX_BODY_BYTES) {
            throw new Refusal(413, "the request is over " + MAX_BODY_BYTES + " bytes");
        }
        try {
            return JSON.readTree(bytes);
        } catch (JsonProcessingException problem) {
            throw new Refusal(400, "the request is not JSON: " + problem.getOriginalMessage());
        }
    }
}
