package io.rangeflow.service.internal.history;

import io.rangeflow.events.Event;
import io.rangeflow.model.Position;
import io.rangeflow.model.internal.Selection;
import io.rangeflow.registry.RegistryException;
import io.rangeflow.service.internal.Registry;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.service.internal.TopicReader;
import io.rangeflow.streams.internal.events.EventRecords;
import io.rangeflow.streams.internal.records.PositionRecords;
import java.nio.charset.StandardCharsets;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/**
 * A topic whose records each have a fleet and a time, and come in order of time for each fleet.
 *
 * @param keyedByNode whether a record that concerns a node has it as its key, so that the others need no decoding
 */
public record Archived<T>(
        String topic,
        Deserializer<T> deserializer,
        Function<T, String> fleet,
        ToLongFunction<T> time,
        BiPredicate<Selection, T> isOfNode,
        boolean keyedByNode) {

    public static Archived<Position> positions(ServiceConfig config) {
        return new Archived<>(
                config.topics().positions(),
                converting(Registry.serdes(config).positions(), PositionRecords::toPosition),
                Position::fleet,
                Position::time,
                (selection, position) -> selection.isOfNode(position.node()),
                true);
    }

    public static Archived<Event> events(ServiceConfig config) {
        return new Archived<>(
                config.eventsTopic(),
                converting(Registry.events(config), EventRecords::toEvent),
                Event::fleet,
                Event::time,
                (selection, event) -> selection.isOfNode(event.node()) || selection.isOfNode(event.peer()),
                false);
    }

    /** The record's value if it is selected, and otherwise null. */
    public @Nullable T select(Selection selection, ConsumerRecord<byte[], byte[]> record) {
        byte[] key = record.key();
        if (keyedByNode && key != null && !selection.isOfNode(new String(key, StandardCharsets.UTF_8))) {
            return null;
        }
        T value = read(record);
        return value != null && isSelected(selection, value) ? value : null;
    }

    public boolean isSelected(Selection selection, T value) {
        return selection.isOfFleet(fleet.apply(value))
                && selection.isAtTime(time.applyAsLong(value))
                && isOfNode.test(selection, value);
    }

    /** @throws IllegalArgumentException naming the record, if it cannot be decoded */
    @Nullable
    T read(ConsumerRecord<byte[], byte[]> record) {
        try {
            return record.value() == null ? null : deserializer.deserialize(topic, record.headers(), record.value());
        } catch (RegistryException outage) {
            throw outage;
        } catch (RuntimeException problem) {
            throw TopicReader.undecodable(record, problem);
        }
    }

    private static <R, T> Deserializer<T> converting(Serde<R> serde, Function<R, T> convert) {
        Deserializer<R> records = serde.deserializer();
        return new Deserializer<>() {
            @Override
            public T deserialize(String topic, byte[] bytes) {
                return convert.apply(records.deserialize(topic, bytes));
            }

            @Override
            public T deserialize(String topic, Headers headers, byte[] bytes) {
                return convert.apply(records.deserialize(topic, headers, bytes));
            }
        };
    }
}
