package io.coverstream.cli.output;

import io.coverstream.core.Assignment;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** Writes each cover as it completes: a CSV row for each member, or a JSON line for each cover. */
public final class CoverWriter implements AutoCloseable {
  private final String file;
  private final boolean json;
  private final boolean tolerant;
  private final PrintWriter out;
  private final RowWriter rows;

  /** By unfinished color: the edges that added a node to it. */
  private final Map<Long, List<String>> members = new HashMap<>();

  private long ordinal;
  private boolean unflushed = true;

  /**
   * The file's extension chooses between JSON and CSV; failing that, {@code jsonByDefault}. Covers
   * that may be {@code tolerant} get a last column with what they lack.
   */
  public CoverWriter(String file, boolean jsonByDefault, boolean tolerant) {
    this.tolerant = tolerant;
    String name = file.toLowerCase(Locale.ROOT);
    this.file = file;
    this.json =
        name.endsWith(".json")
            || name.endsWith(".jsonl")
            || (jsonByDefault && !name.endsWith(".csv"));
    this.out = OutputFile.open(file);
    List<String> columns =
        json
            ? List.of("color", "ordinal", "sequence", "edgeIds", "missing")
            : List.of("edge", "color", "ordinal", "missing");
    this.rows =
        new RowWriter(
            out,
            json,
            columns.subList(0, columns.size() - (tolerant ? 0 : 1)).toArray(String[]::new));
  }

  /** Asks {@code missing} only for an edge that completes its color. */
  public void add(String id, Assignment assignment, Supplier<List<String>> missing) {
    if (assignment.newNodes() == 0) {
      return;
    }
    List<String> ids = members.computeIfAbsent(assignment.color(), color -> new ArrayList<>());
    ids.add(id);
    if (assignment.completesCover()) {
      members.remove(assignment.color());
      ordinal++;
      unflushed = true;
      List<String> lacks = missing.get();
      try {
        if (json) {
          row(assignment.color(), ordinal, assignment.sequence(), ids, lacks);
        } else {
          ids.forEach(member -> row(member, assignment.color(), ordinal, lacks));
        }
      } catch (OutputClosedException e) {
        throw OutputFile.failed(file);
      }
    }
  }

  private void row(Object... cells) {
    rows.row(tolerant ? cells : Arrays.copyOf(cells, cells.length - 1));
  }

  public void flush() {
    if (unflushed && out.checkError()) {
      throw OutputFile.failed(file);
    }
    unflushed = false;
  }

  @Override
  public void close() {
    out.close();
  }
}
