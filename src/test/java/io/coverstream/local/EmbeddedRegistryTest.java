package io.coverstream.local;

import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coverstream.testing.TestRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmbeddedRegistryTest {
  private static final Schema V1 = schema("R", "{'name':'a','type':'int'}");
  private static final Schema WITH_DEFAULT =
      schema("R", "{'name':'a','type':'int'},{'name':'b','type':'int','default':0}");
  private static final Schema WITHOUT_DEFAULT =
      schema("R", "{'name':'a','type':'int'},{'name':'b','type':'int'}");

  @TempDir Path dir;
  private EmbeddedRegistry server;
  private TestRegistry registry;

  @BeforeEach
  void start() {
    server = EmbeddedRegistry.start(dir, 0);
    registry = new TestRegistry(server.url());
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private TestRegistry.Reply post(String path, Object schema) {
    return registry.call("POST", path, Map.of("schema", schema.toString()));
  }

  private JsonNode get(String path) {
    TestRegistry.Reply reply = registry.get(path);
    assertThat(reply.status()).as("%s: %s", path, reply).isEqualTo(200);
    return reply.body();
  }

  @Test
  void oneSchemaHasOneIdWhateverItsSpacingOrSubject() {
    int id = registry.register("a", V1);
    assertThat(
            registry.register(
                "a",
                new ObjectMapper()
                    .valueToTree(
                        Map.of(
                            "name",
                            "R",
                            "type",
                            "record",
                            "fields",
                            List.of(Map.of("type", "int", "name", "a"))))
                    .toPrettyString()))
        .isEqualTo(id);
    assertThat(registry.register("b%2Fc+d", V1)).isEqualTo(id);
    assertThat(get("/subjects/a/versions")).hasToString("[1]");
    assertThat(get("/schemas/ids/1/subjects")).map(JsonNode::asText).containsExactly("a", "b/c+d");
  }

  @Test
  void aSchemaIsFoundByIdGuidVersionAndText() {
    registry.register("a", V1);
    int id = registry.register("a", WITH_DEFAULT);
    JsonNode found = post("/subjects/a?normalize=false&deleted=false", WITH_DEFAULT).body();
    assertThat(found.get("id").asInt()).isEqualTo(id);
    assertThat(found.get("version").asInt()).isEqualTo(2);
    for (String path :
        List.of(
            "/schemas/ids/" + id + "?subject=a",
            "/schemas/guids/" + found.get("guid").asText(),
            "/subjects/a/versions/2",
            "/subjects/a/versions/latest",
            "/subjects/a/versions/-1")) {
      assertThat(get(path).get("schema").asText()).isEqualTo(WITH_DEFAULT.toString());
    }
    assertThat(get("/subjects/a/versions/1/schema")).hasToString(V1.toString());
    assertThat(get("/schemas?latestOnly=true")).containsExactly(found);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      GET  | /subjects/b/versions/latest |                                           | 404 | 40401
      GET  | /subjects/a/versions/2      |                                           | 404 | 40402
      GET  | /subjects/a/versions/0      |                                           | 422 | 42202
      GET  | /schemas/ids/2              |                                           | 404 | 40403
      GET  | /schemas/guids/none         |                                           | 404 | 40403
      GET  | /config/a                   |                                           | 404 | 40408
      GET  | /associations/resources/x/y |                                           | 404 | 404
      PUT  | /subjects                   |                                           | 405 | 405
      PUT  | /config                     | {"compatibility":"SOME"}                  | 422 | 42203
      POST | /subjects/a                 | {"schema":"[]"}                           | 404 | 40403
      POST | /subjects/a/versions        | {"schema":"[]"}                           | 409 | 409
      POST | /subjects/a/versions        | {"schema":"{"}                            | 422 | 42201
      POST | /subjects/a/versions        | {"schema":"[]","schemaType":"PROTOBUF"}   | 422 | 42201
      POST | /subjects/a/versions        |                                           | 422 | 42201
      POST | /subjects/a/versions        | {                                         | 400 | 400
      """)
  void errorsHaveConfluentsCodes(String method, String path, String body, int status, int code) {
    registry.register("a", V1);
    TestRegistry.Reply reply = registry.call(method, path, body == null ? "" : body);
    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.errorCode()).isEqualTo(code);
    assertThat(get("/schemas")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'name':'a','type':'int','default':'one'}",
        "{'name':'a','type':'string','default':null}",
        "{'name':'größe','type':'int'}"
      })
  void aNewSchemaNeedsValidDefaultsAndAsciiNames(String field) {
    String schema = ("{'type':'record','name':'R','fields':[" + field + "]}").replace('\'', '"');
    assertThat(post("/subjects/a/versions", schema).errorCode()).isEqualTo(42201);
    assertThat(get("/schemas")).isEmpty();
  }

  @Test
  void aStoredSchemaWithAnInvalidDefaultStaysUsable() throws IOException {
    Schema valid = schema("R", "{'name':'a','type':'int','default':12345}");
    registry.register("a", valid);
    stop();
    Path file = dir.resolve("schemas.json");
    Files.writeString(file, Files.readString(file).replace(":12345", ":null"));
    start();

    assertThat(registry.register("a", valid.toString().replace(":12345", ":null"))).isEqualTo(1);
    assertThat(registry.register("a", WITH_DEFAULT)).isEqualTo(2);
  }

  @Test
  void theReferenceVersionMinusOneIsStoredAsTheLatest() {
    Map<String, Object> body =
        Map.of(
            "schema",
            "{\"type\":\"array\",\"items\":\"R\"}",
            "references",
            List.of(Map.of("name", "R", "subject", "a", "version", -1)));
    assertThat(registry.call("POST", "/subjects/b/versions", body).errorCode()).isEqualTo(42201);
    registry.register("a", V1);
    registry.register("a", WITH_DEFAULT);

    assertThat(registry.call("POST", "/subjects/b/versions", body).status()).isEqualTo(200);
    assertThat(get("/subjects/b/versions/1").at("/references/0/version").asInt()).isEqualTo(2);
    assertThat(registry.call("POST", "/subjects/b", body).status()).isEqualTo(200);
  }

  /** The third version reads the second but not the first, and both of them read it. */
  @ParameterizedTest
  @CsvSource({
    "NONE, 200",
    "BACKWARD, 200",
    "BACKWARD_TRANSITIVE, 409",
    "FORWARD_TRANSITIVE, 200",
    "FULL, 200",
    "FULL_TRANSITIVE, 409"
  })
  void aSubjectsLevelDecidesWhatMayFollow(String level, int status) {
    registry.call("PUT", "/config/a", Map.of("compatibility", level));
    registry.register("a", V1);
    registry.register("a", WITH_DEFAULT);
    assertThat(
            post("/compatibility/subjects/a/versions", WITHOUT_DEFAULT)
                .body()
                .get("is_compatible")
                .asBoolean())
        .isEqualTo(status == 200);
    assertThat(post("/subjects/a/versions", WITHOUT_DEFAULT).status()).isEqualTo(status);
  }

  @Test
  void forwardCompatibilityKeepsFieldsThatOldReadersNeed() {
    registry.call("PUT", "/config", Map.of("compatibility", "FORWARD"));
    registry.register("a", WITHOUT_DEFAULT);
    assertThat(post("/subjects/a/versions", V1).status()).isEqualTo(409);
  }

  @Test
  void aDeletedSubjectStartsAfreshAndItsIdsStillResolve() {
    int id = registry.register("a", V1);
    assertThat(registry.call("DELETE", "/subjects/a", "").body()).hasToString("[1]");
    assertThat(get("/subjects")).isEmpty();
    registry.register("a", "\"string\"");
    assertThat(get("/subjects/a/versions")).hasToString("[2]");
    assertThat(get("/schemas/ids/" + id + "/schema")).hasToString(V1.toString());
  }

  @Test
  void schemasSurviveARestart() {
    registry.register("a", V1);
    JsonNode before = get("/schemas");
    stop();
    start();
    assertThat(get("/schemas")).isEqualTo(before);
    assertThat(registry.register("a", WITH_DEFAULT)).isEqualTo(2);
  }

  @Test
  void aSchemaThatCannotBeSavedGetsNoId() throws IOException {
    Files.createDirectory(dir.resolve("schemas.json.new"));
    assertThat(post("/subjects/a/versions", V1).errorCode()).isEqualTo(50001);
    assertThat(get("/schemas")).isEmpty();
  }

  @Test
  void opensAFileOfFormatOne() throws IOException {
    stop();
    try (InputStream saved = getClass().getResourceAsStream("schemas-format-1.json")) {
      Files.copy(saved, dir.resolve("schemas.json"));
    }
    start();
    assertThat(get("/subjects")).map(JsonNode::asText).containsExactly("count", "span", "spans");
    assertThat(get("/subjects/count/versions")).hasToString("[2]");
    assertThat(get("/schemas/guids/b225b6dc-ca30-3a14-a7c4-96090d6f541c").get("schema").asText())
        .isEqualTo("\"int\"");
    assertThat(get("/schemas/ids/2").at("/references/0/subject").asText()).isEqualTo("span");
    assertThat(get("/config").get("compatibilityLevel").asText()).isEqualTo("FULL");
    assertThat(registry.register("count", V1)).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"format\":2}", "{\"format\":1}", "{\"form", ""})
  void aFileOfAnotherFormatIsRefusedAndLeftAlone(String text) throws IOException {
    stop();
    Path file = Files.writeString(dir.resolve("schemas.json"), text);
    assertThatThrownBy(this::start)
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("schemas.json");
    assertThat(file).hasContent(text);
  }

  @Test
  void aTakenPortOrDirectoryIsNamed(@TempDir Path other) {
    assertThatThrownBy(() -> EmbeddedRegistry.start(dir, 0))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("in use");
    assertThatThrownBy(() -> EmbeddedRegistry.start(other, server.port()))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("Port " + server.port());
    EmbeddedRegistry.start(other, 0).close();
  }

  @Test
  void aWebPageCannotChangeIt() throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(server.url() + "/subjects/a/versions"))
            .header("Origin", "null")
            .POST(HttpRequest.BodyPublishers.ofString("{\"schema\":\"[]\"}"))
            .build();
    assertThat(
            HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .statusCode())
        .isEqualTo(403);
    assertThat(get("/subjects")).isEmpty();
  }
}
