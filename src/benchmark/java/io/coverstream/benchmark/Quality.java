package io.coverstream.benchmark;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Prints the table of docs/quality.md that comes from generated streams. It counts covers, so the
 * output is the same on any machine.
 */
public final class Quality {
  private static final int STREAMS_PER_FAMILY = 60;
  private static final long SEED = 2404;
  private static final PolicySettings GUARDED = PolicySettings.of(Policy.GUARDED);
  private static final PolicySettings DET = PolicySettings.of(Policy.DET);

  private enum Family {
    SENSORS,
    SWEEP,
    SKEWED,
    LATE_NODE,
    PLANTED,
    UNIFORM,
    DENSE_UNIFORM,
    STAR;

    Generator generate(int nodes, int degree, Random random) {
      int size =
          this == DENSE_UNIFORM
              ? nodes * (10 + random.nextInt(41)) / 100
              : Math.min(nodes / 3, 3 + random.nextInt(18));
      long edges = (long) degree * nodes / size;
      long seed = random.nextLong();
      return switch (this) {
        case SENSORS -> Generators.sensorField(nodes, 3 * edges, size, seed);
        case SWEEP -> Generators.sweep(nodes, 3 * edges, size, seed);
        case SKEWED -> Generators.skewed(nodes, 6 * edges, size, seed);
        case LATE_NODE -> Generators.lateNode(nodes, edges, size, seed);
        case PLANTED -> Generators.planted(nodes, degree, size, seed);
        case UNIFORM, DENSE_UNIFORM -> Generators.uniform(nodes, edges, size, seed);
        case STAR -> Generators.star(nodes, 1 + degree / 16);
      };
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  private Quality() {}

  public static void main(String[] args) {
    print("| Family | `guarded` / δ | `det` / δ | Wins | Ties | Losses (`guarded` : `det`) |");
    print("|---|--:|--:|--:|--:|---|");
    for (Family family : Family.values()) {
      compareWithDet(family);
    }
  }

  private static void compareWithDet(Family family) {
    Random random = new Random(SEED + family.name().hashCode());
    double guardedShares = 0;
    double detShares = 0;
    int ties = 0;
    List<String> losses = new ArrayList<>();
    for (int i = 0; i < STREAMS_PER_FAMILY; i++) {
      int nodes = logUniform(20, 500, random);
      Generator stream = family.generate(nodes, logUniform(10, 2_000, random), random);
      Engine guarded = run(stream, GUARDED);
      long det = run(stream, DET).covers();
      guardedShares += (double) guarded.covers() / Math.max(1, guarded.minDegree());
      detShares += (double) det / Math.max(1, guarded.minDegree());
      if (guarded.covers() == det) {
        ties++;
      } else if (guarded.covers() < det) {
        losses.add(guarded.covers() + " : " + det);
      }
    }
    print(
        "| %s | %.2f | %.2f | %d | %d | %s |",
        family,
        guardedShares / STREAMS_PER_FAMILY,
        detShares / STREAMS_PER_FAMILY,
        STREAMS_PER_FAMILY - ties - losses.size(),
        ties,
        losses.isEmpty() ? "none" : String.join(", ", losses));
  }

  private static Engine run(Generator stream, PolicySettings settings) {
    Engine engine = new Engine(stream.nodeCount(), settings);
    for (int[] edge : stream) {
      engine.color(edge, edge.length);
    }
    return engine;
  }

  private static int logUniform(int least, int most, Random random) {
    return (int) (least * StrictMath.pow((double) most / least, random.nextDouble()));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
