package io.rangeflow.web;

import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import io.javalin.util.JavalinException;
import io.rangeflow.web.internal.Setup;
import io.rangeflow.web.internal.Site;
import java.net.BindException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Serves the live map, the API and the probes, from a {@link Board} that someone else keeps up to date. */
public final class WebServer implements AutoCloseable {
    /** An orchestrator asks these with no token. */
    private static final Set<String> OPEN_PATHS = Set.of("/health", "/ready");

    private static final String TEXT = "text/plain; charset=utf-8";

    private final Access access;
    private final Api api;
    private final Javalin server;

    private WebServer(Access access, Api api, Probes probes) {
        this.access = access;
        this.api = api;
        server = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.showOldJavalinVersionWarning = false;
            config.startup.startupWatcherEnabled = false;
            config.routes.before(this::guard);
            config.routes.exception(HttpResponseException.class, WebServer::refuse);
            addPages(config.routes);
            api.addTo(config.routes);
            addProbes(config.routes, probes);
        });
    }

    /**
     * Starts to listen.
     *
     * @param port 0 for any that is free
     * @param demo null for a server with no routes that change anything
     * @throws BindException if the port or the address cannot be had
     */
    public static WebServer start(
            Access access, int port, Board board, Probes probes, @Nullable Demo demo, @Nullable FloorPlan floorPlan)
            throws BindException {
        return start(access, port, board, probes, demo, floorPlan, null, null);
    }

    /** The same, with the input's health, zones, history and the routes that write. For the program's own use. */
    public static WebServer start(
            Access access,
            int port,
            Board board,
            Probes probes,
            @Nullable Demo demo,
            @Nullable FloorPlan floorPlan,
            @Nullable Setup setup,
            @Nullable Site site)
            throws BindException {
        WebServer web = new WebServer(access, new Api(access, board, demo, floorPlan, setup, site), probes);
        String host = access.address().getHostAddress();
        try {
            web.server.start(host, port);
        } catch (JavalinException problem) {
            Throwable root = problem;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            BindException failure = new BindException("cannot listen on " + host + ":" + port + ": " + root.getMessage()
                    + "; choose another --http-port or --http-host");
            failure.initCause(problem);
            throw failure;
        }
        return web;
    }

    /** The address of the map, as seen from this machine. */
    public String url() {
        InetAddress address = access.address();
        String host = address.getHostAddress();
        if (address.isAnyLocalAddress()) {
            host = "127.0.0.1";
        } else if (address instanceof Inet6Address) {
            host = address.isLoopbackAddress() ? "[::1]" : "[" + host + "]";
        }
        return "http://" + host + ":" + server.port() + "/";
    }

    @Override
    public void close() {
        api.events.close();
        server.stop();
    }

    private void guard(Context request) {
        request.header("Content-Security-Policy", "default-src 'self'; base-uri 'none'; frame-ancestors 'self'")
                .header("X-Content-Type-Options", "nosniff")
                .header("Cross-Origin-Resource-Policy", "same-origin")
                .header("Referrer-Policy", "same-origin")
                .header("Cache-Control", "no-store");
        access.refuseForeign(request);
        if (!OPEN_PATHS.contains(request.path())) {
            access.require(request);
        }
    }

    private void addPages(RoutesConfig routes) {
        routes.get("/", request -> {
            if (access.signIn(request)) {
                request.redirect("./");
            } else {
                request.contentType(Assets.type("map.html"))
                        .result(Assets.page("map.html").getBytes(StandardCharsets.UTF_8));
            }
        });
        routes.get("/assets/{name}", request -> asset(request, request.pathParam("name")));
    }

    private void addProbes(RoutesConfig routes, Probes probes) {
        routes.get("/health", request -> verdict(request, probes.failure().get()));
        routes.get("/ready", request -> verdict(request, probes.notReady().get()));
        routes.get(
                "/metrics",
                request -> request.contentType("text/plain; version=0.0.4; charset=utf-8")
                        .result(probes.metrics().get()));
    }

    /** The reason may name brokers and topics, so it is only for those who hold the token. */
    private void verdict(Context request, Optional<String> problem) {
        String text = problem.map(reason -> access.admits(request) ? reason : "unavailable")
                .orElse("ok");
        request.status(problem.isEmpty() ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE)
                .contentType(TEXT)
                .result((text + "\n").getBytes(StandardCharsets.UTF_8));
    }

    private static void asset(Context request, String name) {
        String text = name.endsWith(".html") ? null : Assets.find(name);
        if (text == null) {
            throw new NotFoundResponse("there is no such file");
        }
        request.contentType(Assets.type(name)).result(text.getBytes(StandardCharsets.UTF_8));
    }

    private static void refuse(HttpResponseException refusal, Context request) {
        request.status(refusal.getStatus())
                .contentType(Api.JSON)
                .result(BoardJson.error(String.valueOf(refusal.getMessage())));
    }
}
