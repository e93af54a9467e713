package io.rangeflow.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.Schema;

/** The part of Confluent's REST API that producers, consumers and schema browsers use. */
final class RegistryRoutes {
    private final SchemaStore store;

    RegistryRoutes(SchemaStore store) {
        this.store = store;
    }

    /** Returns what to send as JSON, or throws a {@link Refusal}. */
    synchronized Object answer(String method, List<String> path, JsonNode body) {
        return switch (method + " " + pattern(path)) {
            case "GET /" -> Map.of();
            case "GET /schemas/types" -> List.of("AVRO");
            case "GET /schemas/ids/*" -> schema(id(path.get(2)));
            case "GET /schemas/ids/*/schema" -> new RawValue(store.text(id(path.get(2))));
            case "GET /schemas/guids/*" -> schema(idOfGuid(path.get(2)));
            case "GET /subjects" -> store.subjects();
            case "POST /subjects/*" -> lookUp(path.get(1), parse(body));
            case "POST /subjects/*/versions" -> lookUp(path.get(1), register(path.get(1), parse(body)));
            case "GET /subjects/*/versions" ->
                IntStream.rangeClosed(1, ids(path.get(1)).size()).toArray();
            case "GET /subjects/*/versions/*" -> version(path.get(1), idAt(path.get(1), path.get(3)));
            case "GET /subjects/*/versions/*/schema" -> new RawValue(store.text(idAt(path.get(1), path.get(3))));
            case "POST /compatibility/subjects/*/versions" -> verdict(store.objections(path.get(2), parse(body)));
            case "POST /compatibility/subjects/*/versions/*" ->
                verdict(store.compatibility(path.get(2))
                        .objections(parse(body), List.of(store.schema(idAt(path.get(2), path.get(4))))));
            case "GET /config" -> Map.of("compatibilityLevel", store.compatibility(SchemaStore.GLOBAL));
            case "GET /config/*" -> Map.of("compatibilityLevel", store.compatibility(path.get(1)));
            case "PUT /config" -> configure(SchemaStore.GLOBAL, body);
            case "PUT /config/*" -> configure(path.get(1), body);
            default ->
                throw new Refusal(
                        Refusal.NO_SUCH_PATH, "the embedded registry has no " + method + " /" + String.join("/", path));
        };
    }

    /** The path with a star for each name or number. Those are every second segment, after one or two words. */
    private static String pattern(List<String> path) {
        boolean twoWords =
                !path.isEmpty() && List.of("schemas", "compatibility").contains(path.get(0));
        int first = twoWords ? 2 : 1;
        List<String> parts = IntStream.range(0, path.size())
                .mapToObj(at -> at >= first && (at - first) % 2 == 0
                        ? "*"
                        : path.get(at).replaceAll("[/*]", "_"))
                .toList();
        return "/" + String.join("/", parts);
    }

    private Schema register(String subject, Schema schema) {
        store.register(subject, schema);
        return schema;
    }

    private Object lookUp(String subject, Schema schema) {
        int id = store.idOf(schema);
        if (!ids(subject).contains(id)) {
            throw new Refusal(Refusal.NO_SUCH_SCHEMA, "subject " + subject + " does not have that schema");
        }
        return version(subject, id);
    }

    private Object schema(int id) {
        return Map.of("schema", store.text(id), "guid", store.guid(id));
    }

    private Object version(String subject, int id) {
        int version = ids(subject).indexOf(id) + 1;
        return Map.of(
                "subject", subject, "version", version, "id", id, "guid", store.guid(id), "schema", store.text(id));
    }

    private static Object verdict(List<String> objections) {
        return Map.of("is_compatible", objections.isEmpty(), "messages", objections);
    }

    private Object configure(String subject, JsonNode body) {
        Compatibility level = Arrays.stream(Compatibility.values())
                .filter(known ->
                        known.name().equalsIgnoreCase(body.path("compatibility").asText()))
                .findAny()
                .orElseThrow(() -> new Refusal(
                        Refusal.INVALID_COMPATIBILITY,
                        "\"compatibility\" must be one of " + Arrays.toString(Compatibility.values())));
        store.setCompatibility(subject, level);
        return Map.of("compatibility", level);
    }

    private List<Integer> ids(String subject) {
        if (store.ids(subject).isEmpty()) {
            throw new Refusal(Refusal.NO_SUCH_SUBJECT, "there is no subject " + subject);
        }
        return store.ids(subject);
    }

    private int idAt(String subject, String version) {
        List<Integer> ids = ids(subject);
        int number = version.equals("latest") || version.equals("-1") ? ids.size() : positive(version);
        if (number == 0) {
            throw new Refusal(Refusal.INVALID_VERSION, "version " + version + " is neither \"latest\" nor 1 or more");
        }
        if (number > ids.size()) {
            throw new Refusal(Refusal.NO_SUCH_VERSION, "subject " + subject + " has no version " + version);
        }
        return ids.get(number - 1);
    }

    private int id(String text) {
        int id = positive(text);
        if (id == 0 || id > store.lastId()) {
            throw noSuchSchema(text);
        }
        return id;
    }

    private int idOfGuid(String guid) {
        return IntStream.rangeClosed(1, store.lastId())
                .filter(id -> store.guid(id).equalsIgnoreCase(guid))
                .findAny()
                .orElseThrow(() -> noSuchSchema(guid));
    }

    private static Refusal noSuchSchema(String id) {
        return new Refusal(Refusal.NO_SUCH_SCHEMA, "there is no schema " + id);
    }

    /** 0 if the text is not a positive number. */
    private static int positive(String text) {
        return text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
    }

    private static Schema parse(JsonNode body) {
        if (!body.path("schemaType").asText("AVRO").equals("AVRO")
                || !body.path("references").isEmpty()) {
            throw new Refusal(Refusal.INVALID_SCHEMA, "the embedded registry takes only Avro, without references");
        }
        if (!body.path("schema").isTextual()) {
            throw new Refusal(Refusal.INVALID_SCHEMA, "the request needs \"schema\": the Avro schema as a string");
        }
        try {
            return new Schema.Parser().parse(body.path("schema").asText());
        } catch (RuntimeException problem) {
            throw new Refusal(Refusal.INVALID_SCHEMA, "not a valid Avro schema: " + problem.getMessage());
        }
    }
}
