package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.id;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.coverstream.avro.Hyperedge;
import io.coverstream.testing.FaultyRegistry;
import io.coverstream.testing.FaultyRegistry.Answer;
import io.coverstream.testing.TestCertificate;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;

class RegistrySecurityIT extends WithRegistry {
  private static final String SECRET = "s3cret";
  private static final String TRUST = "schema.registry.ssl.truststore.";

  private static String basic(String userInfo) {
    return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }

  private void assertWorks(String... settings) {
    Serde<Hyperedge> serde = edges(withoutWaiting(settings));
    assertThat(read(serde, serde.serializer().serialize(TOPIC, EDGE))).isEqualTo(EDGE);
  }

  private void assertFails(String explanation, String... settings) {
    Throwable thrown =
        catchThrowable(() -> AvroSerdes.prepare(edges(withoutWaiting(settings)), TOPIC));
    assertThat(thrown)
        .isInstanceOfAny(RegistryException.class, ConfigException.class)
        .hasMessageContaining(explanation);
    assertThat(Utils.stackTrace(thrown)).doesNotContain(SECRET, "Basic ", "Bearer ");
  }

  private static String[] withoutWaiting(String... settings) {
    return Stream.concat(Stream.of(WAIT, "0"), Stream.of(settings)).toArray(String[]::new);
  }

  private String urlWith(String userInfo) {
    return proxy.url().replace("//", "//" + userInfo + "@");
  }

  @Test
  void basicCredentialsComeFromASettingTheUrlOrSasl() {
    proxy.require(basic("ann:s3cret/\"é"));
    assertWorks(
        "basic.auth.credentials.source", "USER_INFO", "basic.auth.user.info", "ann:s3cret/\"é");
    assertWorks("schema.registry.basic.auth.user.info", "ann:s3cret/\"é");
    assertWorks("schema.registry.url", urlWith("ann:s3cret%2F%22%C3%A9"));
    assertWorks(
        "basic.auth.credentials.source",
        "SASL_INHERIT",
        "sasl.jaas.config",
        "PlainLoginModule required username='ann' password=\"s3cret/\\\"é\";");
    assertFails("HTTP 401");
  }

  @Test
  void aStaticTokenIsSentAsABearer() {
    proxy.require("Bearer s3cret");
    assertWorks("bearer.auth.credentials.source", "STATIC_TOKEN", "bearer.auth.token", SECRET);
  }

  @Test
  void anOauthTokenIsReplacedWhenTheRegistryRefusesIt() {
    try (FaultyRegistry issuer = FaultyRegistry.start(server.url())) {
      AtomicInteger issued = new AtomicInteger();
      issuer.require(basic("job:s3cret"));
      issuer.answer(
          request -> new Answer(200, "{\"access_token\":\"t" + issued.incrementAndGet() + "\"}"));
      String[] settings = {
        "bearer.auth.credentials.source",
        "OAUTHBEARER",
        "bearer.auth.issuer.endpoint.url",
        issuer.url() + "/token",
        "bearer.auth.client.id",
        "job",
        "bearer.auth.client.secret",
        SECRET
      };
      Serde<Hyperedge> serde = edges(settings);
      proxy.require("Bearer t1");
      read(serde, serde.serializer().serialize(TOPIC, EDGE));
      assertThat(issued).hasValue(1);

      proxy.require("Bearer t2");
      AvroSerdes.prepare(serde, "other");
      assertThat(issued).hasValue(2);

      issuer.require(basic("job:changed"));
      assertFails("no token from", settings);
    }
  }

  @Test
  void refusedCredentialsAreNotRepeated() {
    proxy.require("Bearer other");
    assertFails("HTTP 401", "bearer.auth.token", SECRET);
    assertFails("HTTP 401", "basic.auth.user.info", "ann:" + SECRET);
    assertFails("HTTP 401", "schema.registry.url", urlWith("ann:" + SECRET));
  }

  @Test
  void mistypedCredentialsAreNotRepeated() {
    for (String password :
        List.of(
            "s3cret word", "1/s3cret", "1?s3cret", "1#s3cret", "1,s3cret", "s3cret%", "s3cret@x")) {
      assertThatThrownBy(() -> edges("schema.registry.url", urlWith("ann:" + password)))
          .isInstanceOf(ConfigException.class)
          .hasMessageContaining("percent-encoded")
          .hasMessageNotContaining(SECRET);
    }
    assertFails("printable ASCII", "bearer.auth.token", "s3cret\nmore");
    assertFails("not both", "bearer.auth.token", SECRET, "basic.auth.user.info", SECRET);
    assertFails(
        "needs a username",
        "basic.auth.credentials.source",
        "SASL_INHERIT",
        "sasl.jaas.config",
        "password=s3cret");
  }

  @Test
  void tlsNeedsATrustedCertificate() throws Exception {
    TestCertificate certificate = TestCertificate.create(dir.resolve("good.p12"), "ip:127.0.0.1");
    try (FaultyRegistry tls = FaultyRegistry.start(server.url(), certificate.serverContext())) {
      String url = "schema.registry.url";
      String store = certificate.store().toString();
      assertFails("TLS failed", url, tls.url());
      assertFails(
          "schema.registry.ssl",
          url,
          tls.url(),
          TRUST + "location",
          store,
          TRUST + "password",
          "wrong-s3cret");
      assertThat(tls.requests()).isEmpty();
      assertWorks(
          url, tls.url(), TRUST + "location", store, TRUST + "password", TestCertificate.PASSWORD);
      assertWorks(url, tls.url(), TRUST + "type", "PEM", TRUST + "certificates", certificate.pem());
    }
  }

  @Test
  void aTrustedCertificateForAnotherHostIsRefused() throws Exception {
    TestCertificate certificate =
        TestCertificate.create(dir.resolve("other.p12"), "dns:registry.invalid");
    try (FaultyRegistry tls = FaultyRegistry.start(server.url(), certificate.serverContext())) {
      assertFails(
          "No subject alternative names matching",
          "schema.registry.url",
          tls.url(),
          TRUST + "type",
          "PEM",
          TRUST + "certificates",
          certificate.pem());
      assertThat(tls.requests()).isEmpty();
    }
  }

  @Test
  void requestsGoThroughTheConfiguredProxy() {
    try (FaultyRegistry gateway = FaultyRegistry.start(server.url())) {
      gateway.answer(request -> new Answer(200, "{\"id\":7}"));
      String port = String.valueOf(URI.create(gateway.url()).getPort());
      Serde<Hyperedge> serde = edges("proxy.host", "127.0.0.1", "proxy.port", port);
      assertThat(serde.serializer().serialize(TOPIC, EDGE)).startsWith(id(7));
      assertThat(gateway.requests()).singleElement().asString().startsWith("POST " + proxy.url());
    }
  }
}
