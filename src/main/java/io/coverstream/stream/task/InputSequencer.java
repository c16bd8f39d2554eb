package io.coverstream.stream.task;

import io.coverstream.core.names.Text;
import io.coverstream.settings.Setting;
import io.coverstream.stream.input.CheckedChange;
import io.coverstream.stream.input.Input;
import io.coverstream.stream.input.InputChecks;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.stream.state.waiting.Gate;
import io.coverstream.stream.state.waiting.Gates;
import io.coverstream.stream.state.waiting.WaitingQueue;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.headers.KeyFormat;
import io.coverstream.wire.headers.RecordPosition;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when each of a task's records goes to the {@link RecordHandler}. Those that cannot go yet
 * wait in the {@link WaitingQueue}, for one of three reasons:
 *
 * <ul>
 *   <li>The hypergraph is not open.
 *   <li>A change came before the record in its partition, and lacks some of its parts. Kafka keeps
 *       no order between partitions, so a change is sent to each one that it must be ordered with,
 *       and takes effect once all of them have delivered it.
 *   <li>Earlier records of the hypergraph are being released, which takes several transactions if
 *       they are many. So does announcing the covers that an amendment has completed.
 * </ul>
 *
 * <p>The order in which a hypergraph's records are applied never depends on the size of a step.
 */
final class InputSequencer {
  private static final Logger LOG = LoggerFactory.getLogger(InputSequencer.class);

  private static final long STEP_BYTES = 2 << 20;

  /** For all tasks together, since those of one thread share a transaction. */
  private static final long STEP_NANOS = TimeUnit.SECONDS.toNanos(3);

  /** Each read of the queue has a cost of its own, so one is for at least this much. */
  private static final long BATCH_BYTES = 1 << 17;

  private static final int EXPIRED_PER_STEP = 10_000;

  private final SharedServices shared;
  private final PartitionState state;
  private final WaitingQueue queue;
  private final Gates gates;
  private final RecordHandler handler;
  private final ChangeHandler changes;
  private final OutputWriter output;
  private final Runnable onBacklog;

  /** Shared by all that is released until the next {@link #releaseSome}. */
  private WorkBudget budget;

  /** The bytes to release in return for the records that have queued behind a release. */
  private long owed;

  /** Calls {@code onBacklog} when there is work for {@link #releaseSome}. */
  InputSequencer(
      SharedServices shared,
      PartitionState state,
      RecordHandler handler,
      OutputWriter output,
      Runnable onBacklog) {
    this.shared = shared;
    this.state = state;
    this.handler = handler;
    this.output = output;
    this.onBacklog = onBacklog;
    changes = new ChangeHandler(shared.settings(), state, handler, output);
    queue = state.waiting();
    gates = state.gates();
    budget = newBudget();
  }

  /** Applies or queues a new record. Throws {@link BadRecordException} if it did neither. */
  void accept(String id, InputRecord record, long now) {
    Gate found = gates.find(id);
    if (found != null && found.isReleasing()) {
      hold(id, record, queue.hasRoom(), now);
      // Queueing is faster than coloring, so a backlog would otherwise fill the queue.
      owed += 2 * record.weight();
      if (owed >= BATCH_BYTES) {
        releaseAll(new WorkBudget(owed, Long.MAX_VALUE), now);
        owed = 0;
      }
      return;
    }
    Gate gate = found == null ? new Gate() : found;
    if (!tryApply(id, record, gate, now)) {
      if (found == null && state.find(id) == null) {
        InputChecks.checkKeyOfUndefined(record);
      }
      Gate.Source source = sourceOf(record);
      boolean freesOthers = source.definitions() || gate.isPart(source, record.origin().offset());
      hold(id, record, freesOthers ? queue.hasRoom() : queue.hasRoomForEdge(id), now);
      gates.save(id, gate);
    } else if (gate.isReleasing()) {
      release(id, gate, budget, now);
    }
  }

  /** Does a step of every release that is under way, and returns whether more is left. */
  boolean releaseSome(long now) {
    boolean more = releaseAll(newBudget(), now);
    budget = newBudget();
    return more;
  }

  /**
   * Ends the wait of the oldest records, once their time is up.
   *
   * @param readUpTo gives a time before which all that was sent to the job has been read. A record
   *     expires only if what it waits for was late, and not because the job was.
   */
  void expire(long now, LongSupplier readUpTo) {
    long waitingMs = shared.settings().waitingMs();
    if (queue.olderThan(now - waitingMs, 1).isEmpty()) {
      return;
    }
    WorkBudget step = newBudget();
    for (WaitingQueue.Arrival overdue :
        queue.olderThan(Math.min(now, readUpTo.getAsLong()) - waitingMs, EXPIRED_PER_STEP)) {
      Gate gate = gates.find(overdue.id());
      if (step.isSpent()) {
        return;
      } else if (gate == null || !gate.isReleasing()) {
        long start = System.nanoTime();
        WaitingQueue.Entry entry = queue.get(overdue);
        expire(entry, gate, now);
        step.spend(entry.record().weight(), start);
      }
    }
  }

  /** Returns false if the record must wait. A gate that is releasing afterwards was restarted. */
  private boolean tryApply(String id, InputRecord record, Gate gate, long now) {
    if (gate.blocks(sourceOf(record))) {
      return false;
    }
    Input input = shared.inputs().decode(record);
    if (input instanceof Input.Edge edge) {
      return handler.color(id, record, edge.record(), now);
    } else if (input instanceof CheckedChange change) {
      return tryChange(id, record, change, gate, now);
    } else if (input instanceof Input.Tombstone) {
      handler.close(id);
    } else if (handler.define(id, record, ((Input.Define) input).record())) {
      gate.restart();
      if (KeyFormat.isAvro(record.key(), record.headers())) {
        LOG.warn(
            "Hypergraph {} is open only to edges with the same key bytes: {}",
            Text.quote(id),
            KeyFormat.AVRO);
      }
    }
    return true;
  }

  private boolean tryChange(
      String id, InputRecord record, CheckedChange change, Gate gate, long now) {
    if (state.isAnswered(id, change.id(), now)) {
      return true;
    }
    boolean whole =
        gate.addPart(change.id(), change.parts(), sourceOf(record), record.origin().offset());
    if (!whole || !knowsItsHypergraph(id, change, gate)) {
      return false;
    }
    gate.setAnnouncing(changes.apply(id, record, change, now));
    gate.restart();
    return true;
  }

  /**
   * With no part among the definitions, a change may have overtaken the one that it is meant for.
   */
  private boolean knowsItsHypergraph(String id, CheckedChange change, Gate gate) {
    return gate.hasTombstone(change.id()) || state.find(id) != null;
  }

  private void hold(String id, InputRecord record, boolean room, long now) {
    output.requireRoomToCopy(record, "wait for its turn");
    if (!room) {
      throw new BadRecordException(
          Reason.WAITING_FULL,
          "hypergraph %s %s, and no more edges can wait; see %s"
                  .formatted(
                      Text.quote(id),
                      state.find(id) == null
                          ? "is not defined"
                          : "is waiting for the rest of a change",
                      Setting.WAITING_MAX_EDGES.key())
              + (state.find(id) == null ? KeyFormat.hint(record.key()) : ""));
    }
    queue.add(id, record, now);
  }

  private boolean releaseAll(WorkBudget step, long now) {
    for (String id = gates.anyReleasing(); id != null; id = gates.anyReleasing()) {
      if (step.isSpent()) {
        return true;
      }
      release(id, Objects.requireNonNull(gates.find(id)), step, now);
    }
    return false;
  }

  private void release(String id, Gate gate, WorkBudget step, long now) {
    while (gate.isReleasing()
        && (!step.isSpent() || (queue.count(id) == 0 && !gate.isAnnouncing()))) {
      if (gate.isAnnouncing()) {
        announceNext(id, gate, step, now);
        continue;
      }
      List<WaitingQueue.Entry> batch =
          queue.next(id, gate.cursor(), Math.min(step.bytes(), 4 * BATCH_BYTES));
      if (batch.isEmpty()) {
        gate.finishPass();
      }
      for (WaitingQueue.Entry entry : batch) {
        long start = System.nanoTime();
        gate.advancePast(entry.ticket());
        retry(entry, gate, now);
        step.spend(entry.record().weight(), start);
        if (step.isSpent() || gate.cursor() <= entry.ticket()) {
          break;
        }
      }
    }
    gates.save(id, gate);
    if (gate.isReleasing()) {
      onBacklog.run();
    }
  }

  private void announceNext(String id, Gate gate, WorkBudget step, long now) {
    long start = System.nanoTime();
    long before = output.bytesWritten();
    gate.setAnnouncing(changes.announceNext(id, now));
    step.spend(InputRecord.BASE_WEIGHT + output.bytesWritten() - before, start);
  }

  private void retry(WaitingQueue.Entry entry, Gate gate, long now) {
    try {
      if (tryApply(entry.id(), entry.record(), gate, now)) {
        queue.remove(entry);
      }
    } catch (BadRecordException e) {
      handler.refuse(entry.id(), entry.record(), e, now);
      queue.remove(entry);
    }
  }

  /** A change goes ahead with the parts that it has, if it can. All else is a dead letter. */
  private void expire(WaitingQueue.Entry entry, @Nullable Gate gate, long now) {
    InputRecord record = entry.record();
    queue.remove(entry);
    if (gate == null || !gate.isPart(sourceOf(record), record.origin().offset())) {
      refuseAsUndefined(record, now);
      return;
    }
    String id = entry.id();
    try {
      CheckedChange change = (CheckedChange) shared.inputs().decode(record);
      if (knowsItsHypergraph(id, change, gate)) {
        LOG.warn(
            "Change {} of hypergraph {} has waited too long for some of its parts, and takes effect without them",
            Text.quote(change.id()),
            Text.quote(id));
        gate.setAnnouncing(changes.apply(id, record, change, now));
      } else {
        refuseAsUndefined(record, now);
      }
    } catch (BadRecordException e) {
      handler.refuse(id, record, e, now);
    }
    gate.restart();
    gates.save(id, gate);
    onBacklog.run();
  }

  private void refuseAsUndefined(InputRecord record, long now) {
    output.deadLetter(
        record,
        Reason.UNDEFINED_HYPERGRAPH,
        "no definition of this hypergraph came within "
            + shared.settings().waitingMs()
            + " ms"
            + KeyFormat.hint(record.key()),
        now);
  }

  private Gate.Source sourceOf(InputRecord record) {
    RecordPosition origin = record.origin();
    return new Gate.Source(
        origin.topic().equals(shared.settings().topics().hypergraphs()), origin.partition());
  }

  private WorkBudget newBudget() {
    return new WorkBudget(STEP_BYTES, STEP_NANOS / Math.max(2, shared.running().size()));
  }
}
