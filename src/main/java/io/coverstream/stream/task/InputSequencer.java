package io.coverstream.stream.task;

import io.coverstream.core.names.Text;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.stream.input.CheckedChange;
import io.coverstream.stream.input.Input;
import io.coverstream.stream.input.InputChecks;
import io.coverstream.stream.input.InputDecoder;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.offsets.InputTopicOffsets;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.stream.state.waiting.Gate;
import io.coverstream.stream.state.waiting.ReleaseOrder;
import io.coverstream.stream.state.waiting.Source;
import io.coverstream.stream.state.waiting.WaitingQueue;
import io.coverstream.stream.state.waiting.WaitingRecord;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.headers.KeyFormat;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when each of a task's records takes effect: at once, or else after one stay in the {@link
 * WaitingQueue}. {@link ReleaseOrder} says what a record waits for.
 *
 * <p>There is one way out of the queue, {@link #release}. It gives the hypergraphs turns, within a
 * {@link WorkBudget}. It refuses a record only when the job has read far enough to know that what
 * the record waits for was not sent in time, so neither lag nor a long queue makes a dead letter.
 */
final class InputSequencer {
  private static final Logger LOG = LoggerFactory.getLogger(InputSequencer.class);

  private static final long TURN_NANOS = 20_000_000;

  /** Changes that take longer on average are queued, since one poll can bring thousands. */
  private static final long FREE_CHANGE_NANOS = 1_000_000;

  /** About twice the cost of a byte's release, so that new records shorten the queue they join. */
  private static final long EARNED_NANOS_PER_BYTE = 200;

  private static final int BYTES_PER_RECORD = 200;

  /** Keeps the times of timers positive. */
  private static final long MAX_WAIT_MS = Duration.ofDays(30 * 365).toMillis();

  private final Settings settings;
  private final boolean mergesInputs;
  private final long waitingMs;
  private final InputDecoder decoder;
  private final InputTopicOffsets offsets;
  private final PartitionState state;
  private final WaitingQueue queue;
  private final RecordHandler records;
  private final ChangeHandler changes;
  private final WorkBudget budget;

  /** A record that came before this has waited its time, and the job has read all of that time. */
  private long expiryCutoff;

  /** The job has read every definition that was sent before this. */
  private long boundCutoff;

  InputSequencer(
      SharedServices shared,
      InputTopicOffsets offsets,
      PartitionState state,
      RecordHandler records,
      ChangeHandler changes) {
    this.offsets = offsets;
    this.state = state;
    this.records = records;
    this.changes = changes;
    settings = shared.settings();
    mergesInputs = settings.mergesInputs();
    waitingMs = Math.min(settings.waitingMs(), MAX_WAIT_MS);
    decoder = shared.inputs();
    queue = state.waiting();
    budget = new WorkBudget(shared.workClock(), shared.busyTasks()::get);
  }

  /** Applies or queues a new record. Throws {@link BadRecordException} if it did neither. */
  void accept(String id, InputRecord record, long now) {
    Input input = decoder.decode(record);
    if (isAnswered(id, input, now)) {
      return;
    }
    CheckedChange part = input instanceof CheckedChange change && change.isPart() ? change : null;
    Source source = Source.of(record, settings.topics());
    Gate gate = queue.find(id);
    boolean isClear = gate == null || (gate.isClearFor(source, record) && !queue.isMigrating());
    boolean holds = input instanceof Input.Tombstone && !mergesInputs;
    if (part == null && !holds && isClear && applyNew(id, record, input, gate, now)) {
      return;
    }
    boolean open = state.find(id) != null;
    if (holds) {
      WaitingRecord.hold(record);
    } else if (gate == null && !open) {
      InputChecks.checkKeyOfUndefined(record);
    }
    gate = gate == null ? queue.gate(id) : gate;
    // A held tombstone has waited its time already, so it goes once the job has read up to now.
    queue.add(gate, source, record, part, open, holds ? now - waitingMs : now);
    queue.save(gate);
    budget.earn(EARNED_NANOS_PER_BYTE * (BYTES_PER_RECORD + record.bytes()));
  }

  /** Finds out whose wait may be over. This can ask Kafka, so call it about once a second. */
  void checkTimers(long now) {
    if (queue.mayExpire(now - waitingMs)) {
      expiryCutoff = Math.min(now, offsets.readUpTo(now)) - waitingMs;
    }
    if (queue.mayHaveCandidate(now)) {
      boundCutoff = offsets.definitionsReadUpTo(now);
    }
    queue.fireTimers(expiryCutoff, boundCutoff);
  }

  /** Returns whether {@link #release} has something to do. */
  boolean hasBacklog() {
    if (!queue.hasTurns()) {
      queue.fireTimers(expiryCutoff, boundCutoff);
    }
    return queue.hasTurns() || queue.isMigrating();
  }

  /** Does a step of the backlog, if the budget has time for one. Returns whether more is left. */
  boolean release(long now) {
    if (budget.start()) {
      while (hasBacklog() && budget.left() > 0) {
        if (queue.isMigrating()) {
          queue.migrate(
              settings.topics(), this::decodeOrNull, (id, part) -> isAnswered(id, part, now));
        } else {
          takeTurn(queue.takeTurn(), Math.max(0, budget.left() - TURN_NANOS), now);
        }
      }
      budget.stop();
    }
    return hasBacklog();
  }

  /** Returns false if the record must wait, for a definition or for the budget. */
  private boolean applyNew(
      String id, InputRecord record, Input input, @Nullable Gate found, long now) {
    if (input instanceof Input.Edge edge) {
      return records.color(id, record, edge.record(), now);
    }
    boolean isChange = input instanceof CheckedChange;
    if (isChange && (state.find(id) == null || !budget.start())) {
      return false;
    }
    boolean announces = apply(id, record, input, now);
    if (isChange) {
      budget.stop();
      budget.earn(FREE_CHANGE_NANOS);
    }
    if (found != null || announces) {
      Gate gate = found == null ? queue.gate(id) : found;
      applied(gate, input, announces);
      queue.giveTurn(gate);
      queue.save(gate);
    }
    return true;
  }

  private void takeTurn(Gate gate, long budgetAtEnd, long now) {
    boolean more;
    do {
      more = step(gate, now);
    } while (more && budget.left() > budgetAtEnd);
    if (more) {
      queue.giveTurn(gate);
    }
    queue.save(gate);
  }

  /** Does the next thing that a hypergraph has to do, or sets its timers and returns false. */
  private boolean step(Gate gate, long now) {
    if (gate.isAnnouncing()) {
      changes.announceNext(gate, now);
      return true;
    }
    boolean open = state.find(gate.id()) != null;
    ReleaseOrder order = new ReleaseOrder(gate, open);
    WaitingRecord ready = order.next();
    WaitingRecord oldest = ready != null ? null : order.nextToExpire();
    boolean isOverdue = oldest != null && oldest.arrival() < expiryCutoff;
    if (ready != null) {
      take(gate, ready, now);
    } else if (oldest != null && isOverdue && oldest.isHeld()) {
      take(gate, oldest, now);
    } else if (oldest != null && isOverdue) {
      expire(gate, oldest, order.canGoAlone(oldest), now);
    } else {
      WaitingRecord candidate = open ? null : queue.nextCandidate(gate);
      if (candidate == null || !isKnownUndefined(candidate, now)) {
        queue.setTimers(gate, oldest, candidate);
        return false;
      }
      holdAgainstBound(gate, candidate, now);
    }
    return true;
  }

  private void take(Gate gate, WaitingRecord next, long now) {
    try {
      Input input = gate.isLeftOver(next) ? null : decoder.decode(next.record());
      if (input != null && !isAnswered(gate.id(), input, now)) {
        applied(gate, input, apply(gate.id(), next.record(), input, now));
      }
    } catch (BadRecordException e) {
      records.refuse(gate.id(), next.record(), e, now);
    }
    queue.remove(gate, next);
  }

  /** Returns whether the record has left something to announce. */
  private boolean apply(String id, InputRecord record, Input input, long now) {
    if (input instanceof CheckedChange change) {
      return changes.apply(id, record, change, now);
    } else if (input instanceof Input.Edge edge) {
      records.color(id, record, edge.record(), now);
    } else if (input instanceof Input.Define definition) {
      records.define(id, record, definition.record());
    } else if (input instanceof Input.Tombstone) {
      records.close(id);
    } else {
      throw new IllegalStateException("no rule for " + input.getClass());
    }
    return false;
  }

  private static void applied(Gate gate, Input input, boolean announces) {
    if (input instanceof CheckedChange change) {
      gate.settle(change.id());
      gate.setAnnouncing(announces);
    }
  }

  /** A change goes ahead with the parts that it has, if it can. All else is a dead letter. */
  private void expire(Gate gate, WaitingRecord overdue, boolean canGoAlone, long now) {
    if (canGoAlone) {
      LOG.warn(
          "Change {} of hypergraph {} has waited too long for some of its parts, and takes effect without them",
          Text.quote(String.valueOf(overdue.change())),
          Text.quote(gate.id()));
      take(gate, overdue, now);
      return;
    } else if (!isAnswered(gate.id(), decodeOrNull(overdue.record()), now)) {
      String cause = "no definition of this hypergraph came within %d ms".formatted(waitingMs);
      refuse(overdue, Reason.UNDEFINED_HYPERGRAPH, cause, now);
    }
    queue.remove(gate, overdue);
  }

  private boolean isKnownUndefined(WaitingRecord candidate, long now) {
    if (candidate.arrival() >= boundCutoff) {
      boundCutoff = offsets.definitionsReadUpTo(now);
    }
    return candidate.arrival() < boundCutoff;
  }

  /** A part stays in any case, since the other parts of its change would wait for it. */
  private void holdAgainstBound(Gate gate, WaitingRecord candidate, long now) {
    boolean admit = candidate.change() != null || queue.hasRoom(gate);
    if (!admit) {
      String cause =
          "hypergraph %s is not defined, and no more edges can wait; see %s"
              .formatted(Text.quote(gate.id()), Setting.WAITING_MAX_EDGES.key());
      refuse(candidate, Reason.WAITING_FULL, cause, now);
    }
    queue.decide(gate, candidate, admit);
  }

  private void refuse(WaitingRecord waiting, Reason reason, String cause, long now) {
    InputRecord record = waiting.record();
    String message = cause + KeyFormat.hint(record.key());
    records.refuse(null, record, new BadRecordException(reason, message), now);
  }

  private boolean isAnswered(String id, @Nullable Input input, long now) {
    return input instanceof CheckedChange change && changes.isAnswered(id, change, now);
  }

  private @Nullable Input decodeOrNull(InputRecord record) {
    try {
      return decoder.decode(record);
    } catch (BadRecordException e) {
      return null;
    }
  }
}
