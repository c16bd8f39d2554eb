package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.numbers;
import static io.coverstream.testing.AvroBytes.schema;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.avro.Hyperedge;
import io.coverstream.testing.FaultyRegistry.Answer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SchemaReferencesTest extends WithRegistry {
  private static final Hyperedge EDGE_OF_A = new Hyperedge(null, List.of("a"));
  private static final byte[] NODE_A = {2, 2, 'a', 0};
  private static final String N = "{'name':'n','type':'long'}";

  private static String using(String name, String fields) {
    return "{'type':'record','name':'%s','fields':[%s]}".formatted(name, fields).replace('\'', '"');
  }

  private static Map<String, Object> reference(String name, int version) {
    return Map.of("name", name, "subject", name, "version", version);
  }

  @Test
  void whereReferencesReachTwoVersionsOfATypeTheFirstWins() {
    registry.register("Span", schema("Span", N));
    registry.register("Trace", using("Trace", "{'name':'x','type':'Span'}"), List.of("Span"));
    registry.register("Span", schema("Span", N + ",{'name':'m','type':'long','default':0}"));
    Map<String, Object> edge =
        Map.of(
            "schema",
            using("Hyperedge", "{'name':'s','type':'Span'},{'name':'t','type':'Trace'}," + NODES),
            "references",
            List.of(reference("Span", 2), reference("Trace", 1)));
    int id = registry.call("POST", "/subjects/theirs/versions", edge).body().get("id").asInt();

    assertThat(read(edges(), id(id), numbers(5, 6, 7, 8), NODE_A)).isEqualTo(EDGE_OF_A);
  }

  /** The embedded registry has no contexts, so the proxy gives the answers of one that has. */
  @Test
  void aReferenceIsLookedUpInItsParentsContext() {
    registry.register("Span", schema("Span", N + ",{'name':'m','type':'long'}"));
    registry.register(":.team:Span", schema("Span", N));
    String trace = using("Trace", "{'name':'x','type':'Span'}");
    registry.register(":.team:Trace", trace, List.of("Span"));
    registry.register("Trace", trace, List.of("Span"));
    int id =
        registry.register(
            "theirs", using("Hyperedge", "{'name':'t','type':'Trace'}," + NODES), List.of("Trace"));
    ObjectNode inContext = (ObjectNode) registry.get("/schemas/ids/" + id).body();
    inContext.put("subject", ":.team:edges-value");
    proxy.answer(
        request ->
            request.startsWith("GET /schemas/") ? new Answer(200, inContext.toString()) : null);

    assertThat(read(edges(), id(id), numbers(5), NODE_A)).isEqualTo(EDGE_OF_A);
  }
}
