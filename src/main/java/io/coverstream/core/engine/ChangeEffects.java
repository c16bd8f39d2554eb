package io.coverstream.core.engine;

import java.util.Objects;
import java.util.function.LongPredicate;

/**
 * What withdrawals and amendments have left in an engine: broken covers, added nodes, and colors
 * that are due.
 */
public final class ChangeEffects {
  private final Covers covers;
  private final ColorTable colorTable;

  ChangeEffects(Covers covers, ColorTable colorTable) {
    this.covers = covers;
    this.colorTable = colorTable;
  }

  /**
   * Returns whether a color does without nodes that were added when it was a cover. Once its own
   * nodes are retired, it could then be a cover with no members: {@link Engine#reopen} it instead.
   */
  public boolean isExempt(long color) {
    return covers.amendments != null
        && covers.amendments.additions.values().stream()
            .anyMatch(addition -> addition.exempt().contains(color));
  }

  /** Returns whether the last amendment has completed colors that are yet to count as covers. */
  public boolean hasDue() {
    return covers.amendments != null && !covers.amendments.due.isEmpty();
  }

  /** Returns the color that {@link Engine#completeNext} would take. */
  public long nextDue() {
    return Objects.requireNonNull(covers.amendments).due.element();
  }

  /**
   * Returns how many covers {@link Engine#completeNext} has yet to make, if these are reopened
   * first.
   */
  public long dueCovers(LongPredicate reopened) {
    return covers.amendments == null
        ? 0
        : covers.amendments.due.stream()
            .filter(color -> covers.missingPlaces(color) <= covers.tolerance())
            .filter(color -> !reopened.test(color))
            .count();
  }

  /** Returns the first node of the amendment that added this one, or −1 if none did. */
  public int firstAddedWith(int node) {
    Integer first = covers.amendments == null ? null : covers.amendments.additions.floorKey(node);
    return first == null ? -1 : first;
  }

  /** Returns how many edges came before a node was added, or 0 if none did or that is unknown. */
  public long edgesBefore(int node) {
    AmendmentState.Addition addition =
        covers.amendments == null ? null : covers.amendments.additionOf(node);
    return addition == null ? 0 : addition.edges();
  }

  /**
   * Returns what {@link Engine#missing} gave for the last cover to break. Not kept by a checkpoint.
   */
  public int[] lastBreak() {
    return covers.lastBreak;
  }

  /** Returns the lowest color past this one that was a cover and is none now, or else 0. */
  public long brokenAfter(long color) {
    return covers.vacancies == null ? 0 : covers.vacancies.broken.firstFrom(color + 1);
  }

  public long brokenCovers() {
    return covers.vacancies == null
        ? 0
        : covers.vacancies.broken.count(1, Math.max(1, colorTable.highestUsed()));
  }

  /** Returns how many of the colors that once had all they need of a node lack it now. */
  public long colorsVacated(int index) {
    return covers.colorsVacated(index);
  }
}
