package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Status;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** The devices that one shard of a fleet knows, and which of them have changed since they were saved. */
public final class Roster {
    /** What a stored entry is of. */
    private static final int NODE = 0;

    private static final int ANCHOR = 1;
    private static final int MOVING_ANCHOR = 2;

    public final MovingAnchors moving = new MovingAnchors(this);
    final DeviceTable table;

    /** In the order of their ids, so that nothing depends on the order in which they were restored. */
    private final SortedMap<String, Node> nodes = new TreeMap<>();

    private final SortedMap<String, Anchor> anchors = new TreeMap<>();
    private final List<Device> unsaved = new ArrayList<>();
    private final int[] counts = new int[Status.values().length];

    public Roster(Shard shard) {
        table = new DeviceTable(shard);
    }

    /** The state of one of this shard's nodes, which is added if it is new. */
    Node nodeOf(Device device) {
        Node node = device.node;
        if (node == null) {
            node = new Node(device);
            device.node = node;
            nodes.put(device.id, node);
            counts[indexOf(node.reported.status)]++;
        }
        return node;
    }

    public Collection<Node> nodes() {
        return nodes.values();
    }

    public Collection<Anchor> anchors() {
        return anchors.values();
    }

    public boolean isAnchor(String id) {
        return anchors.containsKey(id);
    }

    public boolean hasNode(String id) {
        Device device = table.find(id);
        return device != null && device.node != null;
    }

    public int countOf(Status status) {
        return counts[indexOf(status)];
    }

    public void setStatus(Node node, Status status) {
        if (node.reported.status != status) {
            counts[indexOf(node.reported.status)]--;
            counts[indexOf(status)]++;
            node.reported.status = status;
        }
    }

    @SuppressWarnings("EnumOrdinal") // never stored
    private static int indexOf(Status status) {
        return status.ordinal();
    }

    /** Returns whether anything changed. */
    public boolean putAnchor(Anchor anchor) {
        Device device = table.device(anchor.id());
        if (anchor.equals(anchors.put(anchor.id(), anchor)) && device.course == null) {
            return false;
        }
        if (device.node != null || device.anchor != null) {
            forget(device);
        }
        device.becomeAnchor(anchor);
        return true;
    }

    /** Notes where an anchor that moves has come to, and keeps what is known of it. Returns whether it had moved. */
    boolean moveAnchor(Device device, Anchor anchor) {
        device.anchor = anchor;
        device.knownOffset = anchor.offset();
        return !anchor.equals(anchors.put(anchor.id(), anchor));
    }

    /** Returns whether anything changed. */
    public boolean removeAnchor(String id) {
        if (anchors.remove(id) == null) {
            return false;
        }
        forget(table.device(id));
        return true;
    }

    /** Forgets the nodes last heard before {@code time}, and the peers that nobody has a link to. */
    public void expire(long time) {
        for (Node node : List.copyOf(nodes.values())) {
            if (node.heardAt < time) {
                forget(node.device);
            }
        }
        var wanted = Collections.newSetFromMap(new IdentityHashMap<Device, Boolean>());
        for (Node node : nodes.values()) {
            for (int k = 0; k < node.links.size(); k++) {
                wanted.add(node.links.peer(k));
                Device reference = node.links.reference(k);
                if (reference != null) {
                    wanted.add(reference);
                }
            }
        }
        table.removeIf(device -> device.node == null && device.anchor == null && !wanted.contains(device));
    }

    private void forget(Device device) {
        if (device.node != null) {
            counts[indexOf(device.node.reported.status)]--;
            nodes.remove(device.id);
        }
        device.forget();
        changed(device);
    }

    public void changed(Device device) {
        if (!device.unsaved) {
            device.unsaved = true;
            unsaved.add(device);
        }
    }

    public void save(StateSink sink) {
        for (Device device : unsaved) {
            device.unsaved = false;
            if (device.node == null
                    && device.course == null
                    && (device.anchorState == null || device.anchorState.isBlank())) {
                sink.removeNode(device.id);
            } else {
                sink.putNode(device.id, Fields.write(fields -> transfer(fields, device, false)));
            }
        }
        unsaved.clear();
    }

    public void restore(String id, byte[] state) {
        Device device = table.device(id);
        Fields.read(state, fields -> transfer(fields, device, false), fields -> transfer(fields, device, true));
    }

    /** A node's entry holds all of it. An anchor's holds what has been learnt of it; its place is kept elsewhere, unless it moves. */
    private void transfer(Fields fields, Device device, boolean format1) {
        int role = fields.small(device.course != null ? MOVING_ANCHOR : device.anchor != null ? ANCHOR : NODE);
        if (role == MOVING_ANCHOR) {
            moving.transfer(fields, device);
        }
        if ((role != NODE) != (device.anchor != null)) {
            changed(device); // It has changed its role since, so the entry is out of date.
        } else if (device.anchorState != null) {
            if (format1) {
                Format1.readAnchor(fields, device.anchorState);
            } else {
                device.anchorState.transfer(fields);
            }
            device.publishAnchor();
        } else {
            Node node = nodeOf(device);
            counts[indexOf(node.reported.status)]--;
            if (format1) {
                Format1.readNode(fields, node, table::device);
            } else {
                node.transfer(fields, table::device);
            }
            counts[indexOf(node.reported.status)]++;
        }
    }
}
