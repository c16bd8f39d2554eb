package io.coverstream.http.server;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.stream.runtime.Job;
import io.coverstream.stream.runtime.RestoreProgress;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;

/**
 * What the probes say. Finding it out takes no lock that a stream thread holds.
 *
 * @param cause names a topic that has been deleted, which stalls every partition
 */
public record Health(
    Stage stage,
    RestoreProgress.Status restore,
    List<Integer> stalledPartitions,
    @Nullable String cause) {
  /** Where an instance is in its life. The names, in lower case, are part of the API. */
  public enum Stage {
    STARTING,
    REBALANCING,
    RESTORING,
    RUNNING,
    STALLED,
    STOPPING,
    STOPPED,
    FAILED;

    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Health of(@Nullable Job job) {
    return job == null
        ? new Health(Stage.STARTING, new RestoreProgress.Status(0, 0, 0), List.of(), null)
        : of(
            job.streams().state(),
            job.ended().isCompletedExceptionally(),
            job.restoreStatus(),
            job.stalledPartitions(),
            job.missingTopic());
  }

  /** Takes {@code failed} apart from the state, since Streams may hang on its way to ERROR. */
  public static Health of(
      KafkaStreams.State state,
      boolean failed,
      RestoreProgress.Status restore,
      List<Integer> stalled,
      @Nullable String cause) {
    Stage stage =
        switch (state) {
          case CREATED -> Stage.STARTING;
          case REBALANCING -> restore.stores() > 0 ? Stage.RESTORING : Stage.REBALANCING;
          case RUNNING -> Stage.RUNNING;
          case PENDING_SHUTDOWN -> Stage.STOPPING;
          case NOT_RUNNING -> Stage.STOPPED;
          case PENDING_ERROR, ERROR -> Stage.FAILED;
        };
    // A stalled task keeps the instance going round through the states of a rebalance.
    boolean stuck = (!stalled.isEmpty() || cause != null) && state.isRunningOrRebalancing();
    return new Health(
        failed ? Stage.FAILED : stuck ? Stage.STALLED : stage, restore, stalled, cause);
  }

  boolean isLive() {
    return stage != Stage.STOPPED && stage != Stage.FAILED;
  }

  boolean isReady() {
    return stage == Stage.RUNNING;
  }

  public boolean isOver() {
    return !isLive() || stage == Stage.STOPPING;
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Response.object().put("state", stage.code()).put("live", isLive()).put("ready", isReady());
    json.putObject("restore")
        .put("stores", restore.stores())
        .put("done", restore.done())
        .put("total", restore.total());
    if (!stalledPartitions.isEmpty()) {
      stalledPartitions.forEach(json.putArray("stalledPartitions")::add);
    }
    if (cause != null) {
      json.put("cause", cause);
    }
    return json;
  }
}
