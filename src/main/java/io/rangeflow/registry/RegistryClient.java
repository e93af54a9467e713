package io.rangeflow.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.net.URLEncoder;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The calls of Confluent's REST API that a serde needs. Nothing is cached here. */
final class RegistryClient {
    private final RegistryTransport transport;

    RegistryClient(RegistryTransport transport) {
        this.transport = transport;
    }

    /** Adds the schema to the subject unless it is there already, and returns its id. */
    int register(String subject, Schema schema) {
        return id(find(path(subject) + "/versions", body(schema), RegistryTransport.deadline())
                .orElseThrow(this::notARegistry));
    }

    int idOf(String subject, Schema schema) {
        return id(find(path(subject), body(schema), RegistryTransport.deadline())
                .orElseThrow(() -> unregistered("the schema " + schema.getFullName(), subject)));
    }

    Registered latest(String subject) {
        long deadline = RegistryTransport.deadline();
        JsonNode answer = find(path(subject) + "/versions/latest", null, deadline)
                .orElseThrow(() -> unregistered("any schema", subject));
        try {
            return new Registered(id(answer), parse(answer, deadline));
        } catch (BadRecordException problem) {
            throw transport.failure("cannot be used for " + subject + ": " + problem.getMessage(), false);
        }
    }

    /** Nothing if the registry does not know the id. */
    Optional<Schema> schema(SchemaId id) {
        long deadline = RegistryTransport.deadline();
        return find(id.path(), null, deadline).map(answer -> parse(answer, deadline));
    }

    /** A wrong URL, or a proxy with nothing behind it, also answers 404. That must not count against a record. */
    private Optional<JsonNode> find(String path, @Nullable JsonNode body, long deadline) {
        Optional<JsonNode> answer = transport.send(path, body, deadline);
        if (answer.isPresent()) {
            return answer;
        }
        if (transport.send("/subjects", null, deadline).isEmpty()) {
            throw notARegistry();
        }
        // The registry may have come back between the two requests.
        return transport.send(path, body, deadline);
    }

    private Schema parse(JsonNode answer, long deadline) {
        Schema.Parser parser = new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
        return parse(answer, parser, new HashSet<>(), deadline);
    }

    private Schema parse(JsonNode answer, Schema.Parser parser, Set<String> seen, long deadline) {
        if (!answer.path("schema").isTextual()) {
            throw notARegistry();
        }
        String type = answer.path("schemaType").asText("AVRO");
        if (!type.equals("AVRO")) {
            throw new BadRecordException("its schema is " + type + ", not Avro");
        }
        for (JsonNode reference : answer.path("references")) {
            String path = path(reference.path("subject").asText()) + "/versions/"
                    + reference.path("version").asInt();
            if (seen.add(path)) {
                JsonNode referred = find(path, null, deadline)
                        .orElseThrow(() -> new BadRecordException("its schema refers to " + path + ", which is gone"));
                parse(referred, parser, seen, deadline);
            }
        }
        try {
            return parser.parse(answer.path("schema").asText());
        } catch (AvroRuntimeException problem) {
            throw new BadRecordException("its schema is not valid Avro: " + problem.getMessage(), problem);
        }
    }

    private int id(JsonNode answer) {
        if (!answer.path("id").canConvertToInt()) {
            throw notARegistry();
        }
        return answer.path("id").asInt();
    }

    private RegistryException unregistered(String what, String subject) {
        return transport.failure(
                "does not hold " + what + " under " + subject + "; register it, or set auto.register.schemas=true",
                false);
    }

    private RegistryException notARegistry() {
        return transport.failure("does not answer as a registry does; check the URL and its path", false);
    }

    private static String path(String subject) {
        return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }

    private static JsonNode body(Schema schema) {
        return JsonNodeFactory.instance.objectNode().put("schema", schema.toString());
    }

    record Registered(int id, Schema schema) {}
}
