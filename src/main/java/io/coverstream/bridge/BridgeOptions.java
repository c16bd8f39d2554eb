package io.coverstream.bridge;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The flags of the {@code bridge} command as they were given, each null or empty if it was not. */
public record BridgeOptions(
    String from,
    String nodes,
    @Nullable String separator,
    @Nullable String id,
    @Nullable String hypergraph,
    @Nullable String hypergraphFrom,
    List<String> withdrawIf,
    @Nullable String group,
    boolean table) {
  /** Returns whether the bridge can send withdrawals. */
  public boolean withdraws() {
    return table || !withdrawIf.isEmpty();
  }
}
