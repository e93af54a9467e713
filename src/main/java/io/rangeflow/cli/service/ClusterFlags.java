package io.rangeflow.cli.service;

import io.rangeflow.service.internal.ServiceConfig;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where Kafka is, the same on every command that uses it. */
public final class ClusterFlags {
    static final String CONFIG = "--config";

    @Option(names = "--bootstrap-server", paramLabel = "HOST:PORT", description = "The Kafka brokers.")
    @Nullable
    String bootstrapServer;

    @Option(names = "--schema-registry", paramLabel = "URL", description = "The Schema Registry.")
    @Nullable
    String schemaRegistry;

    @Option(
            names = CONFIG,
            paramLabel = "FILE",
            description = "Kafka and registry properties. RANGEFLOW_* variables override them.")
    @Nullable
    public Path file;

    /** The file, under the environment, under the flags. */
    public ServiceConfig config() throws IOException {
        return ServiceConfig.load(file, System.getenv())
                .with(ServiceConfig.BOOTSTRAP_SERVERS, bootstrapServer)
                .with(ServiceConfig.REGISTRY_URL, schemaRegistry);
    }

    public boolean namesACluster() {
        return bootstrapServer != null || schemaRegistry != null;
    }
}
