package io.rangeflow.streams.internal.messages;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.tracking.internal.windows.InputProgress;
import java.io.IOException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** The bytes of a {@link Message}, in the {@link Format}. */
public final class MessageSerde implements Serde<Message> {
    private static final int BUNDLE = 1;
    private static final int ANCHOR_CHANGE = 2;
    private static final int GOSSIP = 3;
    private static final int PROGRESS = 4;
    private static final int GOSSIP_PIECE = 5;

    @Override
    public Serializer<Message> serializer() {
        return (topic, message) -> encode(message);
    }

    @Override
    public Deserializer<Message> deserializer() {
        return (topic, bytes) -> decode(bytes);
    }

    public static byte[] encode(Message message) {
        return Format.write(out -> {
            if (message instanceof Message.Bundle bundle) {
                writeHead(BUNDLE, bundle.to(), out);
                out.writeInt(bundle.source());
                out.writeLong(bundle.readAt());
                out.writeBytes(bundle.ranges());
            } else if (message instanceof Message.AnchorChange change) {
                writeHead(ANCHOR_CHANGE, change.to(), out);
                out.writeString(change.id());
                writeAnchor(change.anchor(), out);
            } else if (message instanceof Message.Gossip gossip) {
                writeHead(gossip.pieces() == 1 ? GOSSIP : GOSSIP_PIECE, gossip.to(), out);
                out.writeString(gossip.application());
                out.writeInt(gossip.from());
                out.writeLong(gossip.end());
                if (gossip.pieces() > 1) {
                    out.writeInt(gossip.piece());
                    out.writeInt(gossip.pieces());
                }
                out.writeBytes(gossip.beliefs());
            } else if (message instanceof Message.Progress progress) {
                out.writeInt(PROGRESS);
                out.writeInt(progress.source());
                out.writeInt(progress.sources());
                out.writeLong(progress.mark().ranges());
                out.writeLong(progress.mark().anchors());
                out.writeLong(progress.mark().reachableSince());
            }
        });
    }

    public static Message decode(byte[] bytes) {
        return Format.read(bytes, in -> {
            int kind = in.readInt();
            if (kind == PROGRESS) {
                return new Message.Progress(
                        in.readInt(),
                        in.readInt(),
                        new InputProgress.Mark(in.readLong(), in.readLong(), in.readLong()));
            }
            ShardId to = new ShardId(in.readString(), in.readInt());
            return switch (kind) {
                case BUNDLE -> new Message.Bundle(to, in.readInt(), in.readLong(), Format.readBytes(in));
                case GOSSIP ->
                    new Message.Gossip(to, in.readString(), in.readInt(), in.readLong(), 0, 1, Format.readBytes(in));
                case GOSSIP_PIECE ->
                    new Message.Gossip(
                            to,
                            in.readString(),
                            in.readInt(),
                            in.readLong(),
                            in.readInt(),
                            in.readInt(),
                            Format.readBytes(in));
                case ANCHOR_CHANGE -> {
                    String id = in.readString();
                    yield new Message.AnchorChange(to, id, readAnchor(to.fleet(), id, in));
                }
                default -> throw new IOException("no message is of kind " + kind);
            };
        });
    }

    private static void writeHead(int kind, ShardId to, BinaryEncoder out) throws IOException {
        out.writeInt(kind);
        out.writeString(to.fleet());
        out.writeInt(to.index());
    }

    static void writeAnchor(@Nullable Anchor anchor, BinaryEncoder out) throws IOException {
        out.writeInt(anchor == null ? 0 : anchor.point().dimensions());
        if (anchor == null) {
            return;
        }
        out.writeDouble(anchor.point().x());
        out.writeDouble(anchor.point().y());
        out.writeDouble(anchor.point().zOrZero());
        out.writeDouble(anchor.offset());
        LocalFrame frame = anchor.frame();
        out.writeBoolean(frame != null);
        if (frame != null) {
            out.writeDouble(frame.origin().latitude());
            out.writeDouble(frame.origin().longitude());
            out.writeDouble(frame.origin().altitude());
        }
    }

    static @Nullable Anchor readAnchor(String fleet, String id, BinaryDecoder in) throws IOException {
        int dimensions = in.readInt();
        if (dimensions == 0) {
            return null;
        }
        Point inSpace = Point.of(in.readDouble(), in.readDouble(), in.readDouble());
        double offset = in.readDouble();
        LocalFrame frame = in.readBoolean()
                ? new LocalFrame(new Geodetic(in.readDouble(), in.readDouble(), in.readDouble()))
                : null;
        return new Anchor(fleet, id, dimensions == 3 ? inSpace : Point.of(inSpace.x(), inSpace.y()), offset, frame);
    }
}
