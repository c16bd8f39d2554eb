package io.coverstream.admin;

/** A reason why a hypergraph's input, read again, may not give the colors that it gave. */
public enum ResetRisk {
  EDGES_GONE("its early edges are no longer in the topic"),
  DEFINITION_GONE("a definition that its edges were colored under is no longer in the topic"),
  SEVERAL_PARTITIONS("its edges are in several partitions, which keep no order between them"),
  RIVAL_DEFINITIONS("it has different definitions in several partitions"),
  BARE_TOMBSTONE("it was closed by a bare tombstone, which has no fixed place among the edges"),
  CLOSE_INCOMPLETE("one of its closes lacks a part, or has none among the definitions"),
  REOPENED("it is closed, but a definition is left that would open it again"),
  REFUSED_BEFORE("some of its records were refused for a cause that may not come again"),

  IDS_FORGOTTEN(
      "it is older than coverstream.id.retention.ms, so a reused id would be a duplicate");

  private final String description;

  ResetRisk(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }
}
