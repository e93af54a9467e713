package io.rangeflow.cli.service;

import io.rangeflow.embedded.EmbeddedCluster;
import io.rangeflow.service.internal.ServiceConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsConfig;

/** An embedded broker and registry for one command, in a directory that goes when the command ends. */
public final class LocalCluster implements AutoCloseable {
    private final Path directory;
    private final EmbeddedCluster cluster;

    public LocalCluster() throws IOException {
        directory = Files.createTempDirectory("rangeflow-");
        try {
            cluster = EmbeddedCluster.start(directory, 0, 0);
        } catch (IOException | RuntimeException problem) {
            Utils.delete(directory.toFile());
            throw problem;
        }
    }

    /** Points the settings at an embedded cluster, which has no login whatever they say. */
    static ServiceConfig pointAt(EmbeddedCluster cluster, ServiceConfig config) {
        return config.with(ServiceConfig.BOOTSTRAP_SERVERS, cluster.bootstrapServers())
                .with(ServiceConfig.REGISTRY_URL, cluster.registryUrl())
                .with(ServiceConfig.EMBEDDED, true)
                .with(StreamsConfig.SECURITY_PROTOCOL_CONFIG, "PLAINTEXT")
                .with(StreamsConfig.REPLICATION_FACTOR_CONFIG, 1);
    }

    /** With the settings of any other cluster, since there is no disk to spare for long. */
    public ServiceConfig config(ServiceConfig base) {
        return pointAt(cluster, base)
                .with(ServiceConfig.EMBEDDED, false)
                .with(StreamsConfig.STATE_DIR_CONFIG, directory.resolve("state"));
    }

    @Override
    public void close() throws IOException {
        try {
            cluster.close();
        } finally {
            Utils.delete(directory.toFile());
        }
    }
}
