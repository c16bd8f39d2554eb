package io.coverstream.testing;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * A seeded hypergraph with needs and a tolerance, and a random mix of all that can be sent to it.
 */
public record RandomChanges(Hypergraph definition, List<SpecificRecord> records) {
  public static RandomChanges of(long seed, int length) {
    Random random = new Random(seed);
    List<String> names =
        new ArrayList<>(IntStream.range(0, 2 + random.nextInt(6)).mapToObj(i -> "n" + i).toList());
    Map<CharSequence, Integer> needs = new HashMap<>();
    if (random.nextBoolean()) {
      names.forEach(name -> needs.put(name, 1 + random.nextInt(3)));
    }
    boolean withdrawals = random.nextInt(4) > 0;
    Hypergraph definition =
        Hypergraph.newBuilder()
            .setNodes(List.copyOf(names))
            .setNeeds(needs)
            .setTolerance(random.nextBoolean() ? 0 : random.nextInt(names.size()))
            .setWithdrawals(withdrawals)
            .setPolicy(withdrawals || random.nextBoolean() ? "guarded" : "greedy")
            .build();

    List<SpecificRecord> records = new ArrayList<>();
    int ids = 0;
    for (int i = 0; i < length; i++) {
      int roll = random.nextInt(100);
      Change.Builder change = Change.newBuilder().setId("c" + i);
      if (roll < 8 && i > 0) {
        records.add(records.get(random.nextInt(i)));
      } else if (roll < 28) {
        records.add(change.setKind("withdraw").setEdgeId("e" + random.nextInt(ids + 1)).build());
      } else if (roll < 31) {
        records.add(
            change
                .setKind("amend")
                .setRetire(List.of(names.get(random.nextInt(names.size()))))
                .build());
      } else if (roll < 34) {
        String name = "n" + random.nextInt(names.size() + 1);
        names.addAll(names.contains(name) ? List.of() : List.of(name));
        records.add(
            change
                .setKind("amend")
                .setAdd(List.of(name))
                .setNeeds(Map.of(name, 1 + random.nextInt(2)))
                .build());
      } else {
        // Squaring makes the last nodes rare.
        List<CharSequence> nodes =
            IntStream.range(0, 1 + random.nextInt(4))
                .<CharSequence>mapToObj(
                    each -> names.get((int) (Math.pow(random.nextDouble(), 2) * names.size())))
                .toList();
        records.add(new Hyperedge("e" + (roll < 42 ? random.nextInt(ids + 1) : ids++), nodes));
      }
    }
    return new RandomChanges(definition, records);
  }

  /**
   * Returns edges, withdrawals and returns in which a color has hundreds of long ids, too many to
   * be cached. The nodes in use are far apart, and the tolerance covers all the others.
   */
  public static RandomChanges ofLargeColors(long seed, int length) {
    Random random = new Random(seed);
    List<CharSequence> names = List.of("1", "2", "130");
    Hypergraph definition =
        Hypergraph.newBuilder()
            .setNodes(IntStream.rangeClosed(1, 130).<CharSequence>mapToObj(i -> "" + i).toList())
            .setNeeds(Map.of("1", 100, "2", 70, "130", 130))
            .setTolerance(127 + random.nextInt(3))
            .setWithdrawals(true)
            .build();
    List<SpecificRecord> records = new ArrayList<>();
    int ids = 0;
    for (int i = 0; i < length; i++) {
      int roll = random.nextInt(100);
      String id = "x".repeat(250) + (roll < 30 ? random.nextInt(ids + 1) : ids++);
      records.add(
          roll < 20
              ? Change.newBuilder().setId("c" + i).setKind("withdraw").setEdgeId(id).build()
              : new Hyperedge(
                  id, random.ints(roll % 8 == 0 ? 2 : 1, 0, 3).mapToObj(names::get).toList()));
    }
    return new RandomChanges(definition, records);
  }
}
