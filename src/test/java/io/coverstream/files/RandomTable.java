package io.coverstream.files;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of a random kind, as people keep them, with the edges that it means. */
final class RandomTable {
  private static final List<String> NODES =
      List.of(
          "keys,first-aid,spanish,forklift,till,welding,driving,safety",
          "whole milk,bread,root vegetables,soda,beef,tropical fruit,eggs,rice",
          "Python,Java,SQL,Go,Rust,Excel,Docker,React",
          "Mon,Tue,Wed,Thu,Fri,Sat,Sun",
          "ISO 9001,Forklift B2,CPR 2026,Zone 4,Lathe,Crane,Paint",
          "Kasse,Lager,Küche,Büro,Empfang,Fahrer,Theke",
          "t1,t2,t3,t4,t5,t6,t7,t8");
  private static final String FIRST_NAMES = "Ann,Bo,Cy,Dee,Eli,Fay,Gus,Hal,Ida,Jo,Kim,Lee";
  private static final String LAST_NAMES = "Li,Smith,Diaz,Khan,Berg,Roy,Wu,Fox,Hill,Park";
  private static final String ID_HEADINGS =
      "id,Name,Employee,Volunteer,Member,sensor,Server,Mitarbeiter,Työntekijä,Staff 2026,";
  private static final String MARKS =
      "1/0,1/,x/,x/-,✓/,✓/✗,Yes/No,TRUE/FALSE,Ja/Nein,Kyllä/Ei,Trained/Not trained,#/0,#/";

  private static final String COMMENTS =
      "# saved in March/% checked,twice/# 7,left,out/#,old,row/#,Name,a,b,c,d,e,f,g,h,i,j";

  private final Random random;
  private final List<String> nodes;
  private final List<String> ids = new ArrayList<>();

  /** The columns, each with its heading first. */
  private final List<List<String>> columns = new ArrayList<>();

  final List<Set<String>> edges = new ArrayList<>();
  final List<String> flags = new ArrayList<>();
  final String text;

  RandomTable(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    List<String> all = List.of(NODES.get(random.nextInt(NODES.size())).split(","));
    nodes = all.subList(0, random.nextInt(4, all.size() + 1));
    int count = Integer.parseInt(any("6,9,15,40"));
    int style = random.nextInt(4);
    Set<String> distinct = new LinkedHashSet<>();
    while (distinct.size() < count) {
      distinct.add(
          switch (style) {
            case 0 -> "s" + (distinct.size() + 1);
            case 1 -> "" + random.nextInt(10_000, 99_999);
            default -> any(FIRST_NAMES) + " " + any(LAST_NAMES);
          });
    }
    ids.addAll(distinct);
    for (int i = 0; i < count; i++) {
      Set<String> edge = new LinkedHashSet<>(nodes.stream().filter(node -> oneIn(3)).toList());
      edge.add(nodes.get(i % nodes.size()));
      edges.add(edge);
    }
    nodes.forEach(node -> edges.get(random.nextInt(count)).add(node));
    boolean headed =
        switch (random.nextInt(8)) {
          case 0 -> baskets();
          case 1, 2 -> pairs();
          case 3, 4 -> lists();
          default -> matrix();
        };
    text =
        (oneIn(8) ? "Who can do what this spring\n\n" : "") + write(headed, any(",|,|;|\t", "\\|"));
  }

  Read read(List<String> moreFlags) {
    return Read.named(
        "table.csv",
        text,
        Stream.concat(flags.stream(), moreFlags.stream()).toArray(String[]::new));
  }

  boolean isMeantBy(Read read) {
    return read.nodes().equals(nodes.stream().sorted().toList())
        && read.edges().stream()
            .map(edge -> Set.of(edge.replaceFirst(".*:", "").split(",")))
            .toList()
            .equals(edges);
  }

  private boolean baskets() {
    spread("", edges.stream().map(this::shuffled).toList());
    return false;
  }

  private boolean pairs() {
    String[] marks = any("Yes/No,1/0,#/0,TRUE/FALSE,ja/nein").split("/", -1);
    boolean marked = oneIn(3);
    List<String[]> rows = new ArrayList<>();
    for (int i = 0; i < ids.size(); i++) {
      for (String node : nodes) {
        boolean held = edges.get(i).contains(node);
        if (held || (marked && random.nextBoolean())) {
          rows.add(new String[] {ids.get(i), node, mark(marks, held)});
        }
      }
    }
    add(any(ID_HEADINGS), rows.size(), row -> rows.get(row)[0]);
    add(any("node,item,Skill,Role,Language,File,Taito"), rows.size(), row -> rows.get(row)[1]);
    List<String> id = columns.get(0);
    List<String> node = columns.get(1);
    if (marked) {
      add(any("Level,Available,Can do,Osaa"), rows.size(), row -> rows.get(row)[2]);
    }
    addOtherColumns(rows.size());
    return name(id, node) || marked || !oneIn(5);
  }

  private boolean lists() {
    List<List<String>> lists = edges.stream().map(this::shuffled).toList();
    add(any(ID_HEADINGS), ids.size(), ids::get);
    if (oneIn(5)) {
      spread(any("item,Skill ,Choice "), lists);
      return true;
    }
    String separator = any(";/|/, ", "/");
    add(
        any("nodes,Skills,Languages,Taidot,What can you help with?"),
        ids.size(),
        row -> String.join(separator, lists.get(row)));
    List<String> id = columns.get(0);
    List<String> list = columns.get(1);
    addOtherColumns(ids.size());
    return name(id, list) || !oneIn(8);
  }

  private boolean matrix() {
    String[] marks = any(MARKS).split("/", -1);
    if (oneIn(8)) {
      add(any("Skill,target,Task"), nodes.size(), nodes::get);
      for (int i = 0; i < ids.size(); i++) {
        Set<String> edge = edges.get(i);
        add(ids.get(i), nodes.size(), row -> mark(marks, edge.contains(nodes.get(row))));
      }
      return true;
    }
    nodes.forEach(node -> add(node, ids.size(), row -> mark(marks, edges.get(row).contains(node))));
    if (oneIn(4)) {
      add(any("Total,Summe,Yhteensä"), ids.size(), row -> "" + edges.get(row).size());
    }
    add(any(ID_HEADINGS), ids.size(), ids::get);
    Collections.rotate(columns, oneIn(6) ? 0 : 1);
    addOtherColumns(ids.size());
    return true;
  }

  private void addOtherColumns(int rows) {
    if (oneIn(5)) {
      add(
          any("Notes,Comments,Huom"),
          rows,
          row -> row % 5 == 1 ? any("new in May/ask first, please/two\nlines", "/") : "");
    }
    if (oneIn(6)) {
      add(
          any("Updated,Timestamp"),
          rows,
          row -> "2026-03-%02d 09:%02d".formatted(random.nextInt(1, 29), row % 60));
      Collections.rotate(columns, random.nextInt(2));
    }
    if (oneIn(8)) {
      add("Age", rows, row -> "" + random.nextInt(18, 65));
    }
    if (oneIn(8)) {
      add("Site", rows, row -> any("Oslo,Rome,Lima"));
    }
    if (oneIn(6)) {
      add(any("#,No,"), rows, row -> "" + (row + 1));
      Collections.rotate(columns, 1);
    }
  }

  /** Sometimes names the columns in flags, and returns whether it did. */
  private boolean name(List<String> id, List<String> node) {
    if (!oneIn(5)) {
      return false;
    }
    flags.add("node-column=" + node.get(0));
    if (random.nextBoolean()) {
      flags.add("edge-column=" + (columns.indexOf(id) + 1));
    }
    return true;
  }

  private void spread(String heading, List<List<String>> lists) {
    int width = lists.stream().mapToInt(List::size).max().orElseThrow();
    IntStream.range(0, width)
        .forEach(
            place ->
                add(
                    heading + (place + 1),
                    lists.size(),
                    row -> place < lists.get(row).size() ? lists.get(row).get(place) : ""));
  }

  private void add(String heading, int rows, IntFunction<String> cell) {
    columns.add(
        Stream.concat(Stream.of(heading), IntStream.range(0, rows).mapToObj(cell)).toList());
  }

  private String write(boolean headed, String separator) {
    Function<String, String> quoted =
        cell -> cell.contains(separator) || cell.contains("\n") ? '"' + cell + '"' : cell;
    List<String> lines =
        IntStream.range(headed ? 0 : 1, columns.get(0).size())
            .mapToObj(
                row ->
                    columns.stream()
                        .map(column -> quoted.apply(column.get(row)))
                        .collect(Collectors.joining(separator, "", "\n")))
            .collect(Collectors.toCollection(ArrayList::new));
    if (oneIn(4)) {
      String comment = any(COMMENTS, "/").replace(",", separator);
      // As the first line, "#,old,row" would be a header.
      lines.add(random.nextInt(comment.contains(" ") ? 0 : 1, 5), comment + "\n");
    }
    return String.join("", lines);
  }

  /** In the marks, # stands for a level. */
  private String mark(String[] marks, boolean held) {
    return marks[held ? 0 : 1].replace("#", "" + random.nextInt(1, 6));
  }

  private List<String> shuffled(Set<String> edge) {
    List<String> list = new ArrayList<>(edge);
    Collections.shuffle(list, random);
    return list;
  }

  private boolean oneIn(int cases) {
    return random.nextInt(cases) == 0;
  }

  private String any(String choices) {
    return any(choices, ",");
  }

  private String any(String choices, String between) {
    String[] all = choices.split(between, -1);
    return all[random.nextInt(all.length)];
  }
}
