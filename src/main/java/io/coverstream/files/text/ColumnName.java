package io.coverstream.files.text;

import java.util.Collections;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The names of columns and JSON fields that say what they hold. */
public enum ColumnName {
  /** A word of hypergraphs, which no title is made of by chance. */
  OWN("((hyper)?edge|node|vertex)(id)?|id|nodes|vertices"),
  EDGE("(edge|hyperedge|set|basket|transaction|order|invoice|group|sensor)@|tid"),
  /** A plain "id" names the edge only where no column does so more plainly. */
  ID("id"),
  NODE("(node|vertex|item|element|member|product|target|skill|tag)@"),
  NODES("(node|item|element|member|product|target|skill|tag)(s|ids|names|list)|vertices"),
  /** One of a run such as "Item 1", "Item 2". */
  NUMBERED(
      "(v|col|column|node|vertex|item|element|member|product|target|skill|tag|role|choice|preference)[0-9]+"),
  /** Who offers something: likely an edge. */
  PERSON(
      "(your|full|first|last|sur|user|team)?(name|person|employee|emp|worker|staff|staffmember|member|volunteer|student|teacher|nurse|agent|user|nom|nombre|nome|naam|navn|namn|姓名|名前|氏名|имя)@"),
  /** What is called for: likely a node. */
  NEED(
      "(role|task|job|shift|day|date|slot|timeslot|topic|subject|language|position|station|duty|dutie|competenc[eyi]e?|qualification|certification)s?@"),
  /** A column that says whether a pair counts. */
  LEVEL("(is|skill)?(level|available|availability|qualified|certified|proficiency|rating)"),
  /** A column that never says so. */
  WEIGHT("weight|cost|price|discount"),
  NOTES(
      ".*(note|comment|remark)s?|notas?|notiz(en)?|bemerkung(en)?|kommentare?|observaci[oó]n(es)?|備考|备注"),
  TOTAL("(grand|sub)?(total|totaal).*|.*total|sum(me|a)?|gesamt|count|average|avg|合計|合计|итого");

  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");

  private final Pattern pattern;

  /** In {@code words}, {@code @} stands for an ending such as "_id". */
  ColumnName(String words) {
    this.pattern = Pattern.compile(words.replace("@", "(id|no|number|name|key)?"));
  }

  public boolean matches(String name) {
    return pattern.matcher(key(name)).matches();
  }

  /** Returns all that a name may mean. */
  public static Set<ColumnName> of(String name) {
    String key = key(name);
    return Stream.of(values())
        .filter(kind -> kind.pattern.matcher(key).matches())
        .collect(Collectors.toSet());
  }

  /** Returns the name without case, spaces and punctuation: "Edge ID" is "edgeid". */
  public static String key(String name) {
    return PUNCTUATION.matcher(Names.normalize(name).toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /** Returns whether this names a column of edges or of nodes. */
  public static boolean isKnown(String name) {
    return !Collections.disjoint(of(name), Set.of(ID, EDGE, NODE, NODES, PERSON, NEED));
  }
}
