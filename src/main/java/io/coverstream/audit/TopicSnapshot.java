package io.coverstream.audit;

import io.coverstream.wire.headers.RecordPosition;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A cut through the committed topics, which is consistent although the job may be running.
 *
 * <ul>
 *   <li>All that the job wrote for a consumed record is in it.
 *   <li>With an assignment come its edge, its definition, its cover and every earlier answer.
 *   <li>With a settled cover come its assignments.
 *   <li>With a settled output come its rows of the tables, and with a row come its outputs.
 * </ul>
 */
interface TopicSnapshot {
  /** Visits a topic's records, each partition in order. Of the reroute topic, only the unread. */
  void read(String topic, Consumer<ConsumerRecord<byte[], byte[]>> visitor);

  /** Whether the job has committed an offset past this input record. */
  boolean isConsumed(RecordPosition input);

  /**
   * Whether the job may have read a record of this open hypergraph, and still hold it in a queue.
   */
  boolean mayHoldRecordsOf(String hypergraph);

  /**
   * Whether the group has offsets, but none for this topic. Deleting a topic deletes its offsets.
   */
  boolean lacksOffsetsOf(String topic);

  boolean isSettled(RecordPosition output);

  /** Whether retention or compaction may have removed this record from a topic already read. */
  boolean mayLack(RecordPosition record);

  /** Whether they may have removed any record from a topic already read. */
  boolean mayLackAny(String topic);
}
