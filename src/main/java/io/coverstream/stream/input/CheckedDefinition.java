package io.coverstream.stream.input;

import io.coverstream.avro.Hypergraph;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.NodeNames;
import io.coverstream.stream.state.catalog.Definition;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A {@link Hypergraph} record that makes sense. */
public record CheckedDefinition(Definition definition, NodeNames names, Requirements requirements) {
  /** On a policy's name, it makes release 1.0 refuse a definition that it would misread. */
  public static final String FORMAT_2 = "@2";

  public static CheckedDefinition of(Hypergraph record) {
    List<CharSequence> listed = record.getNodes();
    int count = Objects.requireNonNullElse(record.getNodeCount(), 0);
    InputChecks.requireAtMost(Limits.NODES, Math.max(count, listed.size()), "nodes");
    try {
      PolicySettings settings =
          new PolicySettings(
              Policy.named(record.getPolicy().toString().replaceFirst(FORMAT_2 + "$", "")),
              Objects.requireNonNullElse(record.getTargetCovers(), 0L),
              Objects.requireNonNullElse(record.getSeed(), 0L),
              Objects.requireNonNullElse(record.getKnownDegree(), 0L));
      boolean ignoreUnknown = record.getIgnoreUnknownNodes();
      if (listed.isEmpty() == (count == 0)) {
        throw new IllegalArgumentException("give either nodes or a nodeCount of 1 or more");
      }
      NodeNames names =
          listed.isEmpty()
              ? NodeNames.numbered(count)
              : NodeNames.of(listed.stream().map(CharSequence::toString).toList());
      Requirements requirements =
          Requirements.of(
              names, byName(record.getNeeds()), record.getTolerance(), record.getWithdrawals());
      requirements.requireHonoredBy(settings.policy());
      return new CheckedDefinition(
          Definition.of(names, requirements, settings, ignoreUnknown), names, requirements);
    } catch (IllegalArgumentException e) {
      throw new BadRecordException(Reason.INVALID_DEFINITION, String.valueOf(e.getMessage()));
    }
  }

  /** Says what an open hypergraph has that this definition does not. */
  public String differenceFrom(Definition open) {
    if (open.nodeCount() != definition.nodeCount()) {
      return open.nodeCount() + " nodes, not " + definition.nodeCount();
    } else if (!open.namesDigest().equals(definition.namesDigest())) {
      return "other node names";
    } else if (open.settings().policy() != definition.settings().policy()) {
      return "policy " + open.settings().policy() + ", not " + definition.settings().policy();
    } else if (!open.settings().equals(definition.settings())) {
      return "other settings of its policy";
    } else if (!open.needsDigest().equals(definition.needsDigest())) {
      return "other needs";
    } else if (open.tolerance() != definition.tolerance()) {
      return "a tolerance of " + open.tolerance() + ", not " + definition.tolerance();
    } else if (open.withdrawals() != definition.withdrawals()) {
      return "withdrawals = " + open.withdrawals();
    }
    return "ignoreUnknownNodes = " + open.ignoreUnknownNodes();
  }

  public static Map<String, Integer> byName(Map<CharSequence, Integer> needs) {
    Map<String, Integer> byName = new TreeMap<>();
    needs.forEach((name, need) -> byName.put(name.toString(), need));
    return byName;
  }
}
