package io.coverstream.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.Assignment;
import io.coverstream.core.Coloring;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.avro.specific.SpecificRecord;

/**
 * A seeded, endless stream of edges, withdrawals and amendments, under needs and a tolerance. It
 * works out the answers with the Java API as it goes.
 */
final class Rota {
  static final String ID = "rota";

  private static final int NODES = 12;
  private static final int AMEND_EVERY = 150;

  private final Random random = new Random(1);
  private final Coloring model =
      Coloring.ofNodeCount(NODES).need("1", 2).need("2", 3).tolerance(1).withdrawals().build();
  private final List<Assignment> members = new ArrayList<>();
  private final Queue<String> expected = new ConcurrentLinkedQueue<>();
  private int step;

  static Hypergraph definition() {
    return Hypergraph.newBuilder()
        .setNodeCount(NODES)
        .setNeeds(Map.of("1", 2, "2", 3))
        .setTolerance(1)
        .setWithdrawals(true)
        .build();
  }

  SpecificRecord next() {
    Change.Builder change = Change.newBuilder().setId("c" + ++step);
    if (step % AMEND_EVERY == 0) {
      // No edge holds this node, so retiring it completes many colors at once.
      String node = "extra" + (step / AMEND_EVERY + 1) / 2;
      if (step / AMEND_EVERY % 2 == 0) {
        model.retire(node);
        return change.setKind("amend").setRetire(List.of(node)).build();
      }
      model.add(node, 2);
      return change.setKind("amend").setAdd(List.of(node)).setNeeds(Map.of(node, 2)).build();
    } else if (!members.isEmpty() && random.nextInt(6) == 0) {
      Assignment leaving = members.remove(random.nextInt(members.size()));
      model.withdraw(leaving.sequence());
      expected.add(summary(leaving.sequence(), leaving.color(), true));
      return change.setKind("withdraw").setEdgeId("e" + leaving.sequence()).build();
    }
    List<String> nodes = random.ints(4, 1, NODES + 1).mapToObj(Integer::toString).toList();
    Assignment colored = model.color(nodes);
    members.add(colored);
    expected.add(summary(colored.sequence(), colored.color(), false));
    return new Hyperedge("e" + colored.sequence(), List.copyOf(nodes));
  }

  void check(ColorAssignment answer) {
    assertThat(summary(answer.getSequence(), answer.getColor(), answer.getWithdrawn()))
        .isEqualTo(expected.poll());
  }

  boolean isAnswered() {
    return expected.isEmpty();
  }

  private static String summary(long sequence, long color, boolean withdrawn) {
    return sequence + (withdrawn ? " left " : " joined ") + color;
  }
}
