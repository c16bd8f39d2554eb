package io.coverstream.files;

import static io.coverstream.files.Read.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFormatsTest {
  private static String json(String text) {
    return text.replace('\'', '"');
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "['x', 'y']\n['y']\n",
        "[['x', 'y'], ['y']]",
        "{'1': ['x', 'y'], '2': ['y']}",
        "{'nodes': ['x', 'y'], 'edges': [['x', 'y'], ['y']]}",
        "{'node-data': {'x': {'a': [1]}}, 'edge-data': {'1': {}}, 'edge-dict': {'1': ['x', 'y'], '2': ['y']}}",
        "{'nodes': ['x', 'y'], 'meta': {'id': 9}}\n{'nodes': [' y '], 'id': null}",
        "[{'ID': 1, 'Nodes': ['x', 'y']},\n {'ID': 2.0, 'Nodes': ['y']}]",
        "{'edge': 1, 'node': 'x'}\n{'edge': 2, 'node': 'y'}\n{'edge': 1, 'node': 'y'}",
        "{'edges': [{'edge': 2}, {'edge': 1}], 'incidences': [{'edge': 1, 'node': 'x'}, {'edge': 2, 'node': 'y'}, {'edge': 1, 'node': 'y'}]}"
      })
  void edgesMayBeWrittenInManyWays(String text) {
    assertThat(Read.text(json(text)).edges()).containsExactly("1:x,y", "2:y");
  }

  @Test
  void idsAreKeptExactly() {
    assertThat(
            Read.text(
                    json(
                        "{'id': ' =1\\n', 'nodes': [1]}\n{'id': 12345678901234567890123, 'nodes': [1]}"))
                .edges())
        .containsExactly(" =1\n:1", "12345678901234567890123:1");
  }

  @Test
  void otherFieldsAreChosenByFlag() {
    String text = json("{'post': 'p', 'labels': ['x']}\n");
    assertRefused(text, "--node-column");
    assertThat(Read.text(text, "edge-column=post", "node-column=labels").edges())
        .containsExactly("p:x");
    assertRefused(text, "has no 'key'", "edge-column=key", "node-column=labels");
  }

  @Test
  void nestedFieldsAreChosenByPointer() {
    String text = json("{'meta': {'keys': [7, 'p']}, 'nodes': 3, 'data': {'a/b': ['x', 'y']}}\n");
    assertThat(Read.text(text, "edge-column=/meta/keys/1", "node-column=/data/a~1b").edges())
        .containsExactly("p:x,y");
    assertRefused(text, "line 1: the object has no array '/data/c'", "node-column=/data/c");
    assertThat(Read.offered(json("{'id': 1, 'user': {'skills': ['x'], 'homes': [{}]}}")))
        .containsExactly("--node-column /user/skills");
  }

  @Test
  void xgiKeepsANodeThatIsOnlyDeclared() {
    assertThat(Read.text(json("{'edge-dict': {'e': ['x']}, 'node-data': {'z': {}}}")).nodes())
        .containsExactly("x", "z");
  }

  @Test
  void faultsNameTheirLine() {
    assertRefused(json("['x']\n['x' 'y']\n"), "line 2: not valid JSON");
    assertRefused(json("['x']\n['x', 1.5]\n"), "line 2: a node must be a string or a whole number");
    assertRefused(json("['x']\n['x', 1e999999999]\n"), "line 2: a node must be");
    assertRefused(json("['x']\n{'nodes': 'x y'}\n"), "line 2: 'nodes' must be an array");
    assertRefused(json("['x']\n{'nodes': ['x'], 'nodes': ['y']}\n"), "line 2: choose between");
    assertRefused(json("['x']\n['\\ud800']\n"), "line 2");
    assertRefused(json("['x']\n['x'"), "line 2: the JSON is cut short");
    assertRefused(json("title\n['x']\n[null]"), "line 3", "skip=1");
  }

  @Test
  void aPositionMayNotBeAnotherEdgesId() {
    assertRefused(
        json("{'id': 2, 'nodes': ['x']}\n['x']\n"),
        "line 2: '2' is one edge's id and another's position");
  }

  @Test
  void hifKeepsWhatIsOnlyDeclared() {
    Read read =
        Read.text(
            json(
                "{'nodes': [{'node': 'z'}], 'edges': [{'edge': 'e'}], 'incidences': [{'edge': 1, 'node': 'x', 'direction': 'head'}]}"));
    assertThat(read.nodes()).containsExactly("x", "z");
    assertThat(read.report()).contains("never occurs: 'z'", "1 empty edge: 'e'", "Directions");
  }

  @Test
  void hifRefusesWhatItsSchemaDoes() {
    assertRefused("{}", "needs the field 'incidences'");
    assertRefused(json("{'incidences': [{'edge': 1}]}"), "needs the field 'node'");
    assertRefused(json("{'incidences': [], 'title': 1}"), "no field 'title'");
    assertRefused(
        json("{'incidences': [{'edge': 1, 'node': 1, 'weight': '1'}]}"), "must be a number");
    assertRefused(json("{'incidences': []} {}"), "more follows");
  }

  @Test
  void deepNestingIsRefused() {
    assertRefused(
        json("{'incidences': [], 'metadata': {'a': ") + "[".repeat(100_000), "nested more than");
    assertRefused("[".repeat(100_000), "a node must be");
  }
}
