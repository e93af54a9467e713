package io.rangeflow.cli.service;

import io.rangeflow.cli.flags.FloorPlanFlags;
import io.rangeflow.web.Access;
import io.rangeflow.web.Board;
import io.rangeflow.web.Demo;
import io.rangeflow.web.FloorPlan;
import io.rangeflow.web.Probes;
import io.rangeflow.web.WebServer;
import io.rangeflow.web.internal.Setup;
import java.io.IOException;
import java.net.BindException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where the map, the API and the probes are served, and to whom. */
final class HttpFlags {
    private static final int USUAL_PORT = 8080;
    private static final int HIGHEST_PORT = 65_535;

    @Option(
            names = "--http-port",
            paramLabel = "N",
            description = "Of the map, the API and the probes (default 8080 if that is free; 0: any).")
    private @Nullable Integer port;

    @Option(names = "--http-host", paramLabel = "ADDRESS", description = "To listen on (default 127.0.0.1).")
    private String host = "127.0.0.1";

    @Option(names = "--http-token", paramLabel = "TOKEN", description = "That clients must show; needed off loopback.")
    private @Nullable String token;

    @Option(names = "--http-no-auth", description = "Serve another address than loopback with no token.")
    private boolean open;

    @Mixin
    private FloorPlanFlags floorPlan = new FloorPlanFlags();

    /**
     * For the demo, whose own plan is shown unless another is given. Throws IllegalArgumentException if the flags do not
     * go together, so call it before anything slow.
     */
    WebServer start(Instance instance, Demo demo, FloorPlan usual) throws IOException {
        FloorPlan given = floorPlan.read();
        return start(new Access(host, token, open, null, true), instance, demo, null, given == null ? usual : given);
    }

    /** The same, for a service that takes input. */
    WebServer start(Instance instance, Setup setup, @Nullable String writeToken, boolean ownBroker) throws IOException {
        return start(new Access(host, token, open, writeToken, ownBroker), instance, null, setup, floorPlan.read());
    }

    private WebServer start(
            Access access, Instance instance, @Nullable Demo demo, @Nullable Setup setup, @Nullable FloorPlan plan)
            throws IOException {
        if (port != null && (port < 0 || port > HIGHEST_PORT)) {
            throw new IllegalArgumentException("--http-port must be between 0 and " + HIGHEST_PORT + ", not " + port);
        }
        Board board = instance.board;
        Probes probes = instance.probes();
        try {
            return WebServer.start(
                    access, port == null ? USUAL_PORT : port, board, probes, demo, plan, setup, instance.site.site);
        } catch (BindException taken) {
            if (port != null) {
                throw taken;
            }
            WebServer server = WebServer.start(access, 0, board, probes, demo, plan, setup, instance.site.site);
            LoggerFactory.getLogger(HttpFlags.class).warn("Port {} is taken; serving {}", USUAL_PORT, server.url());
            return server;
        }
    }
}
