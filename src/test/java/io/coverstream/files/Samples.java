package io.coverstream.files;

import io.coverstream.files.text.Format;
import java.util.EnumMap;
import java.util.Map;

/** One small hypergraph in each format. */
final class Samples {
  static final Map<Format, String> TEXTS = new EnumMap<>(Format.class);

  static {
    TEXTS.put(Format.LINES, "café tea\ntea\ncafé bread\nbread tea café\nbread\n");
    TEXTS.put(
        Format.CSV,
        "café noir,tea\ntea\ncafé noir,rye bread\nrye bread,tea,café noir\nrye bread\n");
    TEXTS.put(Format.PAIRS, "edge,node\na,café\nb,tea\na,tea\nc,café\nc,rye bread\nd,rye bread\n");
    TEXTS.put(Format.LIST, "id,nodes\na,café|tea\nb,tea\nc,café|rye bread\nd,rye bread\n");
    TEXTS.put(Format.MATRIX, "id,café,tea,rye bread\na,1,1,0\nb,0,1,0\nc,1,0,1\nd,0,0,1\n");
    TEXTS.put(
        Format.JSONL,
        "{\"id\": \"a\", \"nodes\": [\"café\", 2]}\n{\"id\": 7, \"nodes\": [2]}\n[\"café\"]\n");
    TEXTS.put(
        Format.HIF,
        """
        {"network-type": "undirected", "metadata": {"a": [1, {"b": null}]},
         "nodes": [{"node": "café", "weight": 1.5}],
         "incidences": [{"edge": 1, "node": "café"}, {"edge": 2, "node": 2}, {"edge": 1, "node": 2}]}
        """);
    TEXTS.put(Format.HGR, "c PACE\np hs 3 4\n1 2\n2\n1 3\n3\n");
    TEXTS.put(
        Format.ORLIB,
        " 2 16\n 1 1 1 1 1 1 1 1\n 1 1 2 2 2 2 2 2\n 9\n 1 2 3 4 5 6 7 8 9\n 8\n 9 10 11 12 13 14 15 16\n");
    TEXTS.put(Format.ORLIB_RAIL, " 3 5\n 1 2 1 2\n 2 1 2\n 1 2 1 3\n 1 1 3\n 2 3 1 2 3\n");
  }

  private Samples() {}
}
