package io.coverstream.interop;

import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;

/** Other people's clients, with a registry that is not ours either. */
@Tag("interop")
class ApicurioIT extends ClientsContract {
  private Apicurio apicurio;

  @Override
  String registryUrl() throws IOException {
    apicurio = new Apicurio(dir);
    return apicurio.url();
  }

  @AfterAll
  void stopRegistry() {
    if (apicurio != null) {
      apicurio.close();
    }
  }
}
