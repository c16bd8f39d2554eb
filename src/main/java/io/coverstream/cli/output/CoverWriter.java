package io.coverstream.cli.output;

import io.coverstream.core.Assignment;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Writes each cover as it completes: a CSV row for each member, or a JSON line for each cover. */
public final class CoverWriter implements AutoCloseable {
  private final String file;
  private final boolean json;
  private final PrintWriter out;
  private final RowWriter rows;

  /** By unfinished color: the edges that added a node to it. */
  private final Map<Long, List<String>> members = new HashMap<>();

  private long ordinal;
  private boolean unflushed = true;

  /** The file's extension chooses between JSON and CSV; failing that, {@code jsonByDefault}. */
  public CoverWriter(String file, boolean jsonByDefault) {
    String name = file.toLowerCase(Locale.ROOT);
    this.file = file;
    this.json =
        name.endsWith(".json")
            || name.endsWith(".jsonl")
            || (jsonByDefault && !name.endsWith(".csv"));
    this.out = OutputFile.open(file);
    this.rows =
        json
            ? new RowWriter(out, true, "color", "ordinal", "sequence", "edgeIds")
            : new RowWriter(out, false, "edge", "color", "ordinal");
  }

  public void add(String id, Assignment assignment) {
    if (assignment.newNodes() == 0) {
      return;
    }
    List<String> ids = members.computeIfAbsent(assignment.color(), color -> new ArrayList<>());
    ids.add(id);
    if (assignment.completesCover()) {
      members.remove(assignment.color());
      ordinal++;
      unflushed = true;
      try {
        if (json) {
          rows.row(assignment.color(), ordinal, assignment.sequence(), ids);
        } else {
          ids.forEach(member -> rows.row(member, assignment.color(), ordinal));
        }
      } catch (OutputClosedException e) {
        throw OutputFile.failed(file);
      }
    }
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
