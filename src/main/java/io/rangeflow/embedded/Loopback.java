package io.rangeflow.embedded;

import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** The only address that the embedded servers listen on. They have no login, so they must stay on this machine. */
final class Loopback {
    static final String HOST = "127.0.0.1";

    private static final int MAX_PORT = 65_535;

    private Loopback() {}

    @SuppressWarnings("AddressSelection") // a literal, which has one address
    static InetSocketAddress address(int port, String server) {
        if (port < 0 || port > MAX_PORT) {
            throw new IllegalArgumentException(
                    "the " + server + "'s port " + port + " is not between 1 and " + MAX_PORT + ", or 0 for any");
        }
        return new InetSocketAddress(HOST, port);
    }

    /** Holds the port, or a free one for 0, until the socket is closed. */
    static ServerSocket reserve(int port, String server) throws IOException {
        InetSocketAddress address = address(port, server);
        ServerSocket socket = new ServerSocket();
        try {
            socket.bind(address);
            return socket;
        } catch (BindException problem) {
            socket.close();
            throw taken(port, server, problem);
        }
    }

    static IOException taken(int port, String server, BindException cause) {
        return new IOException(
                "the embedded " + server + " cannot listen on " + HOST + ":" + port + " (" + cause.getMessage()
                        + "); stop what uses that port, or choose another",
                cause);
    }
}
