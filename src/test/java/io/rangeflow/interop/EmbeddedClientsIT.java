package io.rangeflow.interop;

import java.io.IOException;
import java.util.List;

class EmbeddedClientsIT extends OutsideClients {
    @Override
    List<String> prepare() throws IOException {
        int brokerPort = Program.freePort();
        int registryPort = Program.freePort();
        broker = "127.0.0.1:" + brokerPort;
        registry = "http://127.0.0.1:" + registryPort;
        return List.of(
                "--embedded",
                "--broker-port",
                String.valueOf(brokerPort),
                "--registry-port",
                String.valueOf(registryPort));
    }
}
