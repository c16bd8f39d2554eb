package io.coverstream.core.engine;

import io.coverstream.core.Policy;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * A change to a hypergraph's nodes, by index. The added ones take the next indices.
 *
 * @param retired the nodes that are no longer needed
 * @param addedNeeds the needs of the new nodes
 */
public record Amendment(List<Integer> retired, List<Integer> addedNeeds) {
  /** An amendment, with the names of the nodes that it adds. */
  public record Named(Amendment amendment, List<String> addedNames) {}

  /**
   * Checks an amendment against the hypergraph, and leaves out what is so already. A node that was
   * retired can be added again, and is then a new node with no edges.
   *
   * @throws IllegalArgumentException if it makes no sense, or passes a limit
   */
  public static Named of(
      NodeNames names,
      Engine engine,
      Collection<String> retire,
      Collection<String> add,
      Map<String, Integer> needs) {
    Policy policy = engine.settings().policy();
    int listed = retire.size() + add.size();
    if (!isHonoredBy(policy)) {
      throw new IllegalArgumentException(
          "policy " + policy + " cannot honor an amendment; only guarded and greedy can");
    } else if (listed < 1 || listed > Limits.NODES_PER_AMENDMENT) {
      throw new IllegalArgumentException(
          "an amendment retires or adds from 1 to "
              + Limits.NODES_PER_AMENDMENT
              + " nodes, not "
              + listed);
    }
    Set<String> adding = new LinkedHashSet<>(add);
    for (String name : needs.keySet()) {
      require(adding.contains(name), name, "has a need, but is not being added");
    }
    long places = engine.places();
    SortedSet<Integer> retired = new TreeSet<>();
    for (String name : retire) {
      int index = names.indexOf(name);
      require(index >= 0, name, "cannot be retired, since it is not a node");
      require(!adding.contains(name), name, "is both retired and added");
      places -= engine.need(index) > 0 && retired.add(index) ? engine.need(index) : 0;
    }
    List<String> addedNames = new ArrayList<>();
    List<Integer> addedNeeds = new ArrayList<>();
    for (String name : adding) {
      int need = Requirements.requireNeed(name, needs.getOrDefault(name, 1));
      int index = names.indexOf(name);
      int had = index < 0 ? 0 : engine.need(index);
      require(had == 0 || had == need, name, "is a node already, with a need of " + had);
      if (had == 0) {
        addedNames.add(name);
        addedNeeds.add(need);
        places += need;
      }
    }
    NodeNames.requireNodeCount(names.with(addedNames).size());
    Requirements.requirePlaces(places, engine.requirements().tolerance());
    return new Named(new Amendment(List.copyOf(retired), addedNeeds), addedNames);
  }

  public static boolean isHonoredBy(Policy policy) {
    return policy == Policy.GUARDED || policy == Policy.GREEDY;
  }

  public boolean isEmpty() {
    return retired.isEmpty() && addedNeeds.isEmpty();
  }

  private static void require(boolean condition, String name, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(Text.quote(name) + " " + otherwise);
    }
  }
}
