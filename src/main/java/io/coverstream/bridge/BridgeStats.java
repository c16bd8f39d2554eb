package io.coverstream.bridge;

import io.coverstream.wire.Reason;
import io.coverstream.wire.headers.RecordPosition;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts what events became, before it commits, and logs a sample of the refusals. Thread-safe. */
final class BridgeStats implements MeterBinder {
  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);
  private static final Duration WARNING_GAP = Duration.ofMinutes(1);

  private final LongAdder edges = new LongAdder();
  private final LongAdder withdrawals = new LongAdder();
  private final Map<Reason, LongAdder> deadLetters = new EnumMap<>(Reason.class);
  private volatile long nextWarning = System.nanoTime();

  BridgeStats() {
    for (Reason reason : Reason.values()) {
      deadLetters.put(reason, new LongAdder());
    }
  }

  void count(Outcome outcome, RecordPosition source) {
    if (!(outcome instanceof Outcome.Refusal refusal)) {
      (outcome instanceof Outcome.Edge ? edges : withdrawals).increment();
      return;
    }
    Objects.requireNonNull(deadLetters.get(refusal.reason())).increment();
    if (System.nanoTime() - nextWarning >= 0) {
      nextWarning = System.nanoTime() + WARNING_GAP.toNanos();
      LOG.warn(
          "The event at {} is a dead letter, and no other is logged for a minute: {}",
          source,
          refusal.message());
    }
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    counter("bridge.edges", edges).description("Events that became edges").register(registry);
    counter("bridge.withdrawals", withdrawals)
        .description("Events that became withdrawals")
        .register(registry);
    // Under the job's name for them, so that one alert covers both.
    deadLetters.forEach(
        (reason, count) ->
            counter("dead.letters", count)
                .description("Records refused")
                .tag("reason", reason.code())
                .register(registry));
  }

  private static FunctionCounter.Builder<LongAdder> counter(String name, LongAdder count) {
    return FunctionCounter.builder("coverstream." + name, count, LongAdder::doubleValue);
  }
}
