package io.coverstream.stream.state.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.Policy;
import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.NodeNames;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A checked definition. Two are equal when they mean the same, whatever the order of their names.
 *
 * @param namesDigest identifies the set of names; empty when they are 1 to n, and so not stored
 * @param needsDigest identifies the needs; empty when they are all 1
 */
public record Definition(
    int nodeCount,
    String namesDigest,
    PolicySettings settings,
    boolean ignoreUnknownNodes,
    String needsDigest,
    int tolerance,
    boolean withdrawals) {
  public static Definition of(
      NodeNames names, Requirements requirements, PolicySettings settings, boolean ignoreUnknown) {
    return new Definition(
        names.size(),
        names.isNumbered() ? "" : digest(IntStream.range(0, names.size()).mapToObj(names::name)),
        settings,
        ignoreUnknown,
        requirements.needs().isEmpty()
            ? ""
            : digest(
                requirements.needs().entrySet().stream()
                    .map(need -> need.getKey() + "=" + need.getValue())),
        requirements.tolerance(),
        requirements.withdrawals());
  }

  /** Returns whether it has no needs, no tolerance and no withdrawals. */
  public boolean isPlain() {
    return needsDigest.isEmpty() && tolerance == 0 && !withdrawals;
  }

  boolean isNumbered() {
    return namesDigest.isEmpty();
  }

  /** A plain definition ends before the fields that the first release lacked. */
  void writeTo(RowEncoder out) {
    out.varLong(nodeCount).text(namesDigest).uint8(ignoreUnknownNodes ? 1 : 0);
    out.text(settings.policy().toString());
    out.varLong(settings.targetCovers()).varLong(settings.seed()).varLong(settings.knownDegree());
    if (!isPlain()) {
      out.text(needsDigest).varLong(tolerance).uint8(withdrawals ? 1 : 0);
    }
  }

  static Definition readFrom(RowDecoder in) {
    int nodeCount = in.varInt();
    String namesDigest = in.text();
    boolean ignoreUnknownNodes = in.uint8() == 1;
    PolicySettings settings =
        new PolicySettings(Policy.named(in.text()), in.varLong(), in.varLong(), in.varLong());
    return in.hasMore()
        ? new Definition(
            nodeCount,
            namesDigest,
            settings,
            ignoreUnknownNodes,
            in.text(),
            in.varInt(),
            in.uint8() == 1)
        : new Definition(nodeCount, namesDigest, settings, ignoreUnknownNodes, "", 0, false);
  }

  private static String digest(Stream<String> texts) {
    MessageDigest sha;
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }

    texts
        .map(text -> text.getBytes(UTF_8))
        .forEachOrdered(
            utf8 -> {
              sha.update(ByteBuffer.allocate(Integer.BYTES).putInt(utf8.length).array());
              sha.update(utf8);
            });
    return HexFormat.of().formatHex(sha.digest(), 0, 16);
  }
}
