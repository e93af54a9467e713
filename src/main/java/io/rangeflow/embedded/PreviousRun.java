package io.rangeflow.embedded;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.utils.Time;

/**
 * Ends the registration of the broker's previous run, before the next one starts.
 *
 * <p>Kafka 4.4 takes a partition that has no leader for one that was deleted, and completes a commit without telling
 * it (KAFKA-20734). Readers of committed records then wait for ever. A lone broker gets there when it loses its
 * partitions with a commit under way: as it shuts down, or as the registration of a run that was killed expires. So it
 * is set never to lose them while it runs, and they are taken from it here, with only the controller running.
 */
final class PreviousRun {
    /** Broker properties that keep it the leader of its partitions until its process ends. */
    static final Map<String, String> NEVER_FENCED = Map.of(
            "controlled.shutdown.enable", "false", "broker.session.timeout.ms", String.valueOf(Integer.MAX_VALUE));

    private PreviousRun() {}

    /**
     * Runs the controller alone for a moment.
     *
     * @param settings those of the combined broker and controller
     * @param listener the name of the controller's listener, and {@code address} its free host and port
     */
    static void end(Map<String, String> settings, int nodeId, String listener, String address) {
        Map<String, String> alone = new HashMap<>(settings);
        alone.put("process.roles", "controller");
        alone.put("listeners", listener + "://" + address);
        alone.remove("advertised.listeners");
        KafkaRaftServer controller = new KafkaRaftServer(new KafkaConfig(alone, false), Time.SYSTEM);
        try {
            controller.startup();
            unregister(nodeId, address);
        } finally {
            controller.shutdown();
            controller.awaitShutdown();
        }
    }

    private static void unregister(int nodeId, String controller) {
        Admin admin = Admin.create(Map.of(AdminClientConfig.BOOTSTRAP_CONTROLLERS_CONFIG, controller));
        try {
            admin.unregisterBroker(nodeId).all().get();
        } catch (ExecutionException failed) {
            // A run that ended before it registered has left nothing to end.
            if (!(failed.getCause() instanceof BrokerIdNotRegisteredException)) {
                throw new IllegalStateException("its previous run could not be ended", failed);
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", interrupted);
        } finally {
            admin.close(Duration.ZERO);
        }
    }
}
