package io.coverstream.files;

import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Sample;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** Watches the first lines of baskets for counts or a title, which only the whole file can show. */
final class Preamble {
  private static final int MAX_LINES = 4;

  private final List<List<NodeDegree>> edges = new ArrayList<>();
  private final List<List<String>> words = new ArrayList<>();
  private final List<Long> lines = new ArrayList<>();

  void add(List<NodeDegree> edge, List<String> written, long line) {
    if (edges.size() < MAX_LINES) {
      edges.add(List.copyOf(edge));
      words.add(written);
      lines.add(line);
    }
  }

  /** Refuses two counts that fit the rest of the file, and doubts one, or a line on its own. */
  void check(InputFile input, Collection<NodeDegree> nodes, long total) {
    List<Long> counts = new ArrayList<>();
    long alone = 0;
    for (int above = 1; above <= edges.size() && total - above >= 3; above++) {
      List<String> edge = words.get(above - 1);
      alone += edges.get(above - 1).stream().filter(node -> node.degree == 1).count();
      boolean numbers = edge.stream().allMatch(word -> word.matches("[0-9]{1,18}"));
      // After the counts may come a line of costs, one for each node or edge.
      boolean costs = counts.size() == 2 && counts.contains((long) edge.size());
      if (!numbers || (!costs && counts.size() + edge.size() > 3)) {
        break;
      }
      edge.stream().filter(word -> !costs).forEach(word -> counts.add(Long.parseLong(word)));
      List<Long> others = new ArrayList<>(counts);
      if (others.remove((Long) (total - above))) {
        String skip = lines.get(above - 1).toString();
        String problem = "the lines up to line {} may be counts and not edges, since {edge} follow";
        if (others.contains(nodes.size() - alone)
            && counts.size() == 2
            && total >= (above > 1 ? 5 : 10)) {
          throw input
              .fault(lines.get(0), problem, skip, total - above)
              .or(Flag.SKIP, skip)
              .or(Flag.FORMAT, Format.LINES);
        }
        input.doubt(
            List.of(Map.of(Flag.SKIP, skip)),
            "Took them for edges, but " + problem + ".",
            skip,
            total - above);
        return;
      }
    }
    List<NodeDegree> first = edges.isEmpty() ? List.of() : edges.get(0);
    long once = nodes.stream().filter(node -> node.degree == 1).count();
    if (total > 2
        && Sample.share(first, node -> node.degree == 1) == 1
        && once * 2 <= nodes.size() + first.size()) {
      input.doubt(
          List.of(Map.of(Flag.SKIP, lines.get(0).toString())),
          "Nothing on line {} occurs again, so it may be a title or a header.",
          lines.get(0));
    }
  }
}
