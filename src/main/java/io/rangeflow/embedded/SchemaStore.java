package io.rangeflow.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.avro.Schema;

/** The registry's schemas and subjects. A change is on disk before anyone is told of it. Not thread-safe. */
final class SchemaStore {
    /** The subject whose compatibility level applies to all that have none. No path can name it. */
    static final String GLOBAL = "";

    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

    private final Path file;
    private Contents contents = new Contents(List.of(), Map.of(), Map.of());

    SchemaStore(Path file) throws IOException {
        this.file = file;
        if (Files.exists(file)) {
            try {
                contents = JSON.readValue(Files.readAllBytes(file), Contents.class);
            } catch (JsonProcessingException problem) {
                throw new IOException(
                        file + " is damaged (" + problem.getOriginalMessage()
                                + "); restore it, or use another data directory",
                        problem);
            }
        }
    }

    List<String> subjects() {
        return List.copyOf(contents.subjects().keySet());
    }

    /** The ids of the subject's versions, oldest first. Empty if there is no such subject. */
    List<Integer> ids(String subject) {
        return contents.subjects().getOrDefault(subject, List.of());
    }

    /** Ids run from 1 to this. */
    int lastId() {
        return contents.schemas().size();
    }

    String text(int id) {
        return contents.schemas().get(id - 1);
    }

    Schema schema(int id) {
        return new Schema.Parser().parse(text(id));
    }

    String guid(int id) {
        return UUID.nameUUIDFromBytes(text(id).getBytes(UTF_8)).toString();
    }

    /** 0 if the schema is not registered under any subject. */
    int idOf(Schema schema) {
        return contents.schemas().indexOf(schema.toString()) + 1;
    }

    Compatibility compatibility(String subject) {
        Map<String, Compatibility> levels = contents.compatibility();
        return levels.getOrDefault(subject, levels.getOrDefault(GLOBAL, Compatibility.BACKWARD));
    }

    void setCompatibility(String subject, Compatibility level) {
        save(new Contents(contents.schemas(), contents.subjects(), with(contents.compatibility(), subject, level)));
    }

    List<String> objections(String subject, Schema next) {
        return compatibility(subject)
                .objections(next, ids(subject).stream().map(this::schema).toList());
    }

    /** Adds a version unless the subject has that schema already. One schema has one id under every subject. */
    int register(String subject, Schema schema) {
        int id = idOf(schema);
        if (ids(subject).contains(id)) {
            return id;
        }
        List<String> objections = objections(subject, schema);
        if (!objections.isEmpty()) {
            throw new Refusal(
                    Refusal.INCOMPATIBLE,
                    "the schema is not " + compatibility(subject) + " compatible with subject " + subject + ": "
                            + String.join("; ", objections));
        }
        List<String> schemas = contents.schemas();
        if (id == 0) {
            schemas = with(schemas, schema.toString());
            id = schemas.size();
        }
        Map<String, List<Integer>> subjects = with(contents.subjects(), subject, with(ids(subject), id));
        save(new Contents(schemas, subjects, contents.compatibility()));
        return id;
    }

    private void save(Contents next) {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try {
            Files.write(draft, JSON.writeValueAsBytes(next), CREATE, TRUNCATE_EXISTING, WRITE, SYNC);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException problem) {
            throw new Refusal(Refusal.STORE_FAILED, "cannot write " + file + ": " + problem);
        }
        contents = next;
    }

    private static <T> List<T> with(List<T> list, T last) {
        List<T> longer = new ArrayList<>(list);
        longer.add(last);
        return longer;
    }

    private static <V> Map<String, V> with(Map<String, V> map, String key, V value) {
        Map<String, V> changed = new TreeMap<>(map);
        changed.put(key, value);
        return changed;
    }

    /** The file. A schema's id is its place in {@code schemas}, and a version its place in the subject, from 1. */
    record Contents(
            List<String> schemas, Map<String, List<Integer>> subjects, Map<String, Compatibility> compatibility) {}
}
