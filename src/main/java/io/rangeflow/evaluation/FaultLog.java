package io.rangeflow.evaluation;

import io.rangeflow.model.Fault;
import io.rangeflow.model.Position;
import io.rangeflow.model.Times;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers the faults that positions name into spells: which device, in what way, from when until when. */
public final class FaultLog {
    /** {@code from} and {@code until} are the times of the first and the last position that named the fault. */
    public record Spell(String fleet, Fault fault, long from, long until) {}

    private record Device(String fleet, String id) {}

    /** A device that goes unnamed for this many microseconds has healed; a sparse log names it only now and then. */
    private static final long HEALED_AFTER = 5 * Times.MICROS_PER_SECOND;

    private final List<Spell> spells = new ArrayList<>();
    private final Map<Device, Integer> latest = new HashMap<>();

    /** Positions of one fleet should come in time order. */
    public void add(Position position) {
        for (Fault fault : position.faults()) {
            Device device = new Device(position.fleet(), fault.device());
            Integer index = latest.get(device);
            long time = position.time();
            if (index != null && time - spells.get(index).until() <= HEALED_AFTER) {
                Spell open = spells.get(index);
                spells.set(index, new Spell(open.fleet(), fault, open.from(), Math.max(open.until(), time)));
            } else {
                latest.put(device, spells.size());
                spells.add(new Spell(position.fleet(), fault, time, time));
            }
        }
    }

    /** In the order in which they began. */
    public List<Spell> spells() {
        return List.copyOf(spells);
    }
}
