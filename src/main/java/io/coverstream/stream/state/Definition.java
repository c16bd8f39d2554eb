package io.coverstream.stream.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.names.NodeNames;
import io.coverstream.stream.store.RowDecoder;
import io.coverstream.stream.store.RowEncoder;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * A checked definition. Two are equal when they mean the same, whatever the order of their names.
 *
 * @param namesDigest identifies the set of names; empty when they are 1 to n, and so not stored
 */
public record Definition(
    int nodeCount, String namesDigest, PolicySettings settings, boolean ignoreUnknownNodes) {

  public static Definition of(NodeNames names, PolicySettings settings, boolean ignoreUnknown) {
    return new Definition(
        names.size(), names.isNumbered() ? "" : digest(names), settings, ignoreUnknown);
  }

  boolean isNumbered() {
    return namesDigest.isEmpty();
  }

  void writeTo(RowEncoder out) {
    out.varying(nodeCount).text(namesDigest).octet(ignoreUnknownNodes ? 1 : 0);
    out.text(settings.policy().toString());
    out.varying(settings.targetCovers()).varying(settings.seed()).varying(settings.knownDegree());
  }

  static Definition readFrom(RowDecoder in) {
    int nodeCount = in.varyingInt();
    String namesDigest = in.text();
    boolean ignoreUnknownNodes = in.octet() == 1;
    PolicySettings settings =
        new PolicySettings(Policy.named(in.text()), in.varying(), in.varying(), in.varying());
    return new Definition(nodeCount, namesDigest, settings, ignoreUnknownNodes);
  }

  private static String digest(NodeNames names) {
    MessageDigest sha;
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }

    for (int node = 0; node < names.size(); node++) {
      byte[] utf8 = names.name(node).getBytes(UTF_8);
      sha.update(ByteBuffer.allocate(Integer.BYTES).putInt(utf8.length).array());
      sha.update(utf8);
    }
    return HexFormat.of().formatHex(sha.digest(), 0, 16);
  }
}
