package io.coverstream.files;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The column and field names that are understood without a flag. */
final class ColumnNames {
  private static final String SUFFIX = "(?:id|no|number|name|key)?";
  private static final String NODE = "(?:node|vertex|item|element|member|product|target|skill|tag)";
  private static final Pattern EDGE_COLUMN =
      Pattern.compile(
          "(?:edge|hyperedge|set|basket|transaction|order|invoice|group|sensor)" + SUFFIX + "|tid");
  private static final Pattern NODE_COLUMN = Pattern.compile(NODE + SUFFIX);
  private static final Pattern LIST_COLUMN =
      Pattern.compile(NODE + "(?:s|ids|names|list)|vertices");
  private static final Pattern NUMBERED_COLUMN =
      Pattern.compile("(?:v|col|column|" + NODE + ")[0-9]+");
  private static final Pattern OUR_OWN =
      Pattern.compile("(?:(?:hyper)?edge|node|vertex)?(?:id)?|nodes|vertices");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");

  private ColumnNames() {}

  /** Returns the name without case, spaces and punctuation: "Edge ID" is "edgeid". */
  static String key(String name) {
    return PUNCTUATION.matcher(Names.normalize(name).toLowerCase(Locale.ROOT)).replaceAll("");
  }

  static boolean isEdge(String name) {
    return EDGE_COLUMN.matcher(key(name)).matches();
  }

  /** A plain "id" names the edge only where no column does so more plainly. */
  static boolean isId(String name) {
    return key(name).equals("id");
  }

  static boolean isNode(String name) {
    return NODE_COLUMN.matcher(key(name)).matches();
  }

  static boolean isList(String name) {
    return LIST_COLUMN.matcher(key(name)).matches();
  }

  /** Returns whether this is one of a run such as "Item 1", "Item 2". */
  static boolean isNumbered(String name) {
    return NUMBERED_COLUMN.matcher(key(name)).matches();
  }

  /** Returns whether these are one word with the numbers from 0 or 1 on. */
  static boolean isNumberedRun(List<String> names) {
    String first = key(names.get(0));
    String word = first.replaceFirst("[0-9]+$", "");
    int start = first.endsWith("0") ? 0 : 1;
    return isNumbered(first)
        && IntStream.range(0, names.size())
            .allMatch(i -> key(names.get(i)).matches(word + "0*" + (start + i)));
  }

  /** Returns whether this is a word of hypergraphs, which no title is made of by chance. */
  static boolean isOurOwn(String name) {
    return !key(name).isEmpty() && OUR_OWN.matcher(key(name)).matches();
  }

  static boolean isKnown(String name) {
    return isId(name) || isEdge(name) || isNode(name) || isList(name);
  }
}
