package io.rangeflow.streams.internal.events;

import java.util.ArrayList;
import java.util.List;

/** Keys of several texts, any of which may hold any character. Each but the last comes after its length. */
final class StoreKeys {
    private StoreKeys() {}

    static String join(String... parts) {
        StringBuilder key = new StringBuilder();
        for (int i = 0; i < parts.length - 1; i++) {
            key.append(parts[i].length()).append(':').append(parts[i]);
        }
        return key.append(parts[parts.length - 1]).toString();
    }

    static List<String> split(String key, int count) {
        List<String> parts = new ArrayList<>();
        int from = 0;
        while (parts.size() < count - 1) {
            int colon = key.indexOf(':', from);
            int end = colon + 1 + Integer.parseInt(key, from, colon, 10);
            parts.add(key.substring(colon + 1, end));
            from = end;
        }
        parts.add(key.substring(from));
        return parts;
    }
}
