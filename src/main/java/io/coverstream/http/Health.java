package io.coverstream.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.stream.Job;
import io.coverstream.stream.RestoreProgress;
import java.util.Locale;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;

/** What the probes say. Finding it out takes no lock that a stream thread holds. */
record Health(Stage stage, RestoreProgress.Status restore) {
  /** Where an instance is in its life. The names, in lower case, are part of the API. */
  enum Stage {
    STARTING,
    REBALANCING,
    RESTORING,
    RUNNING,
    STOPPING,
    STOPPED,
    FAILED;

    String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Health of(@Nullable Job job) {
    return job == null
        ? new Health(Stage.STARTING, new RestoreProgress.Status(0, 0, 0))
        : of(job.streams().state(), job.ended().isCompletedExceptionally(), job.restoreStatus());
  }

  /** Takes {@code failed} apart from the state, since Streams may hang on its way to ERROR. */
  static Health of(KafkaStreams.State state, boolean failed, RestoreProgress.Status restore) {
    Stage stage =
        switch (state) {
          case CREATED -> Stage.STARTING;
          case REBALANCING -> restore.stores() > 0 ? Stage.RESTORING : Stage.REBALANCING;
          case RUNNING -> Stage.RUNNING;
          case PENDING_SHUTDOWN -> Stage.STOPPING;
          case NOT_RUNNING -> Stage.STOPPED;
          case PENDING_ERROR, ERROR -> Stage.FAILED;
        };
    return new Health(failed ? Stage.FAILED : stage, restore);
  }

  boolean isLive() {
    return stage != Stage.STOPPED && stage != Stage.FAILED;
  }

  boolean isReady() {
    return stage == Stage.RUNNING;
  }

  boolean isOver() {
    return !isLive() || stage == Stage.STOPPING;
  }

  ObjectNode toJson() {
    ObjectNode json =
        Response.object().put("state", stage.code()).put("live", isLive()).put("ready", isReady());
    json.putObject("restore")
        .put("stores", restore.stores())
        .put("done", restore.done())
        .put("total", restore.total());
    return json;
  }
}
