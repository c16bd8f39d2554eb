package io.coverstream.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.testing.TestCluster;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Other people's clients, with the test cluster's own registry. */
class ClientsIT extends ClientsContract {
  @Override
  String registryUrl() {
    return TestCluster.shared().registryUrl();
  }

  /** It also reads the outputs, which it could not if they had inherited the header. */
  @Test
  @Tag("interop")
  void javascriptMayPutAGuidInAHeader() throws Exception {
    assertJavascriptWorks("in-header", Map.of("SCHEMA_ID_IN_HEADER", "1"));
    assertThat(edgesOf("in-header"))
        .hasSize(5)
        .allSatisfy(
            edge -> assertThat(edge.headers().lastHeader("__value_schema_id").value()).hasSize(17));
  }
}
