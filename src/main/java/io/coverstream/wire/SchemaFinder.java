package io.coverstream.wire;

import io.coverstream.wire.registry.RegisteredSchema;
import io.coverstream.wire.registry.RegistryClient;
import io.coverstream.wire.registry.SchemaId;
import io.coverstream.wire.registry.SchemaListing;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds writers' schemas, and keeps a flood of unknown ids cheap without ever calling a registered
 * one unknown. Each thread has its own. Internal.
 *
 * <p>An id may be registered at any moment, so a miss cannot be cached for a time. It is cached
 * until the thread next polls (see {@link PollInterceptor}). Once a poll's misses have cost as much
 * as a listing of all ids would, one listing settles the rest of that poll.
 */
public final class SchemaFinder {
  private static final int MAX_MISSES = 10_000;
  private static final int MIN_LISTING_COST = 8;
  private static final int LISTED_SCHEMAS_PER_LOOKUP = 25;
  private static final Duration LISTING_RETRY = Duration.ofMinutes(1);

  /** A registry's follower may learn of a schema just after its producer does. */
  private static final Duration FOLLOWER_LAG = Duration.ofMillis(250);

  /** How seldom a miss may wait out that lag, so that a flood is not slowed by it. */
  private static final Duration SECOND_LOOK_GAP = Duration.ofSeconds(10);

  private record Miss(SchemaId id, String subject) {}

  private final RegistryClient registry;
  private final Set<Miss> misses = new HashSet<>();
  private long poll = PollInterceptor.STOPPED;
  private @Nullable SchemaListing listing;
  private @Nullable SchemaId lastFound;
  private int listingCost = MIN_LISTING_COST;
  private long nextListing = System.nanoTime();
  private long nextSecondLook = System.nanoTime();

  public SchemaFinder(RegistryClient registry) {
    this.registry = registry;
  }

  public Optional<RegisteredSchema> find(SchemaId id, String subject) {
    long now = PollInterceptor.now();
    if (now != poll || now == PollInterceptor.STOPPED || misses.size() >= MAX_MISSES) {
      poll = now;
      misses.clear();
      listing = null;
    }
    Miss miss = new Miss(id, subject);
    if (misses.contains(miss)) {
      return Optional.empty();
    }
    if (listing == null && misses.size() >= listingCost && isPast(nextListing)) {
      list();
    }
    if (listing != null && listing.rulesOut(id)) {
      return Optional.empty();
    }
    Optional<RegisteredSchema> found = registry.schema(id, subject);
    if (found.isEmpty() && isPast(nextSecondLook)) {
      found = registry.schemaAfter(FOLLOWER_LAG, id, subject);
      if (found.isEmpty()) {
        nextSecondLook = System.nanoTime() + SECOND_LOOK_GAP.toNanos();
      }
    }
    if (found.isEmpty()) {
      misses.add(miss);
    } else {
      lastFound = id;
    }
    return found;
  }

  private void list() {
    // A listing that lacks a schema which we could fetch is filtered, perhaps by our permissions.
    listing =
        registry
            .listing()
            .filter(all -> lastFound == null || !all.rulesOut(lastFound))
            .orElse(null);
    if (listing == null) {
      nextListing = System.nanoTime() + LISTING_RETRY.toNanos();
    } else {
      listingCost = MIN_LISTING_COST + listing.entries() / LISTED_SCHEMAS_PER_LOOKUP;
    }
  }

  private static boolean isPast(long nanoTime) {
    return System.nanoTime() - nanoTime >= 0;
  }
}
