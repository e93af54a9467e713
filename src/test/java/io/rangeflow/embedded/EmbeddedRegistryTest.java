package io.rangeflow.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedRegistryTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String INT = "{\"schema\": \"\\\"int\\\"\"}";
    private static final String LONG = "{\"schema\": \"\\\"long\\\"\"}";
    private static final String STRING = "{\"schema\": \"\\\"string\\\"\"}";

    @TempDir
    Path data;

    @TempDir
    Path other;

    private EmbeddedRegistry registry;

    @BeforeEach
    void start() throws IOException {
        registry = EmbeddedRegistry.start(data, 0);
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    @Test
    void givesOneSchemaOneIdAndKeepsItAcrossARestart() throws Exception {
        assertThat(call("POST", "/subjects/a/versions", INT).get("id").asInt()).isEqualTo(1);
        assertThat(call("POST", "/subjects/a/versions", LONG).get("id").asInt()).isEqualTo(2);
        assertThat(call("POST", "/subjects/a/versions", INT).get("id").asInt()).isEqualTo(1);
        assertThat(call("POST", "/subjects/b%2Fc/versions", LONG).get("id").asInt())
                .isEqualTo(2);

        registry.close();
        registry = EmbeddedRegistry.start(data, registry.port());

        assertThat(call("GET", "/subjects", "")).hasToString("[\"a\",\"b/c\"]");
        assertThat(call("GET", "/subjects/a/versions", "")).hasToString("[1,2]");
        assertThat(call("GET", "/subjects/a/versions/latest/schema", "")).hasToString("\"long\"");
        assertThat(call("POST", "/subjects/a?normalize=false", LONG)
                        .get("version")
                        .asInt())
                .isEqualTo(2);
        assertThat(call("GET", "/schemas/ids/1", "").get("schema").asText()).isEqualTo("\"int\"");
    }

    @Test
    void holdsNewVersionsToTheSubjectsCompatibilityLevel() throws Exception {
        call("POST", "/subjects/a/versions", LONG);
        assertThat(call("POST", "/compatibility/subjects/a/versions/1", INT).get("is_compatible"))
                .hasToString("false");
        assertThat(send(request("POST", "/subjects/a/versions", INT)).statusCode())
                .isEqualTo(409);

        call("PUT", "/config/a", "{\"compatibility\": \"FORWARD\"}");
        assertThat(call("POST", "/subjects/a/versions", INT).get("version").asInt())
                .isEqualTo(2);
        assertThat(send(request("POST", "/subjects/a/versions", STRING)).statusCode())
                .isEqualTo(409);
        assertThat(call("GET", "/config", "").get("compatibilityLevel").asText())
                .isEqualTo("BACKWARD");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "GET|/associations/resources|''|404|404",
                "GET|/subjects%2F*%2Fversions|''|404|404",
                "GET|/schemas/ids/99999999999|''|404|40403",
                "GET|/schemas/guids/none|''|404|40403",
                "GET|/subjects/b/versions|''|404|40401",
                "GET|/subjects/a/versions/2|''|404|40402",
                "GET|/subjects/a/versions/first|''|422|42202",
                "POST|/subjects/a/versions|{\"schema\": \"{\"}|422|42201",
                "POST|/subjects/a/versions|{\"schema\": \"{}\", \"schemaType\": \"JSON\"}|422|42201",
                "POST|/subjects/a/versions|''|422|42201",
                "POST|/subjects/a/versions|{|400|400",
                "PUT|/config|{\"compatibility\": \"SIDEWAYS\"}|422|42203"
            })
    void answersWithConfluentsErrors(String method, String path, String body, int status, int code) throws Exception {
        call("POST", "/subjects/a/versions", INT);
        HttpResponse<String> response = send(request(method, path, body));
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(JSON.readTree(response.body()).get("error_code").asInt()).isEqualTo(code);
    }

    @Test
    void refusesRequestsFromWebPages() throws Exception {
        var request = request("POST", "/subjects/a/versions", INT).header("Origin", "https://example.org");
        assertThat(send(request).statusCode()).isEqualTo(403);
        assertThat(call("GET", "/subjects", "")).isEmpty();
    }

    @Test
    void namesAPortOrDirectoryThatIsInUse() throws IOException {
        assertThatIOException()
                .isThrownBy(() -> EmbeddedRegistry.start(data, 0))
                .withMessageContaining("in use by another Rangeflow");
        assertThatIOException()
                .isThrownBy(() -> EmbeddedRegistry.start(other, registry.port()))
                .withMessageContaining("cannot listen on 127.0.0.1:" + registry.port());
        try (EmbeddedRegistry retried = EmbeddedRegistry.start(other, 0)) {
            assertThat(retried.port()).isNotEqualTo(registry.port());
        }
    }

    @Test
    void leavesAloneADirectoryThatItDoesNotUnderstand() throws IOException {
        Files.writeString(other.resolve("notes.txt"), "mine");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> EmbeddedRegistry.start(other, 0))
                .withMessageContaining("not Rangeflow's");

        Files.writeString(other.resolve("format"), "rangeflow-registry 2\n");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> EmbeddedRegistry.start(other, 0))
                .withMessageContaining("format \"rangeflow-registry 2\"");
        assertThat(other.toFile().list()).containsExactlyInAnyOrder("notes.txt", "format");
    }

    @Test
    void opensVersionOneOfItsFile() throws Exception {
        registry.close();
        Files.writeString(other.resolve("format"), "rangeflow-registry 1\n");
        Files.writeString(other.resolve("schemas.json"), """
                {"schemas": ["\\"int\\"", "\\"long\\""], "subjects": {"a": [2]}, "compatibility": {"": "NONE"}}
                """);
        registry = EmbeddedRegistry.start(other, 0);
        assertThat(call("GET", "/subjects/a/versions/1", "").get("id").asInt()).isEqualTo(2);
        assertThat(call("POST", "/subjects/a/versions", STRING).get("id").asInt())
                .isEqualTo(3);
    }

    private JsonNode call(String method, String path, String body) throws Exception {
        HttpResponse<String> response = send(request(method, path, body));
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return JSON.readTree(response.body());
    }

    private HttpRequest.Builder request(String method, String path, String body) {
        return HttpRequest.newBuilder(URI.create(registry.url() + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body));
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
