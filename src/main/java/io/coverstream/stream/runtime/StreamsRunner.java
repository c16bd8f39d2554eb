package io.coverstream.stream.runtime;

import io.coverstream.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KafkaStreams.State;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The life cycle of a Streams client: which failures it outlives, and how it stops. Internal. */
public final class StreamsRunner implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsRunner.class);

  /** Under the 30 s that Kubernetes allows by default between SIGTERM and SIGKILL. */
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(25);

  private final String name;
  private final KafkaStreams streams;
  private final boolean staticMember;
  private final CompletableFuture<Void> running = new CompletableFuture<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  private volatile @Nullable TopicWatch watch;

  /** Builds the client and does not start it. The log calls it by {@code name}, such as "job". */
  public StreamsRunner(String name, Topology topology, Properties properties) {
    this.name = name;
    streams = new KafkaStreams(topology, properties);
    staticMember =
        properties.keySet().stream().anyMatch(key -> key.toString().endsWith("group.instance.id"));
  }

  /** Starts the client, and watches the topics that it writes. */
  public void start(Settings settings, List<String> written) {
    streams.setStateListener(this::onChange);
    streams.setUncaughtExceptionHandler(this::onFailure);
    TopicWatch topics = new TopicWatch(settings, written, this::fail);
    watch = topics;
    var unused = running.thenRun(topics::start);
    try {
      streams.start();
    } catch (StreamsException e) {
      throw (RuntimeException) StreamFailures.explained(e);
    }
  }

  /** Says which topic the client waits for, if one that it writes has been deleted. */
  public @Nullable String missingTopic() {
    TopicWatch started = watch;
    return started == null ? null : started.problem();
  }

  /** Completes when the client first runs, and fails if it dies before. */
  public CompletableFuture<Void> running() {
    return running.copy();
  }

  /** Completes when the client has stopped, with the cause if the stream died. */
  public CompletableFuture<Void> ended() {
    return ended.copy();
  }

  public KafkaStreams streams() {
    return streams;
  }

  /** Commits what is in hand and stops. A static member keeps its partitions for its return. */
  @Override
  public void close() {
    Optional.ofNullable(watch).ifPresent(TopicWatch::close);
    GroupMembershipOperation membership =
        staticMember
            ? GroupMembershipOperation.REMAIN_IN_GROUP
            : GroupMembershipOperation.LEAVE_GROUP;
    if (!streams.close(CloseOptions.timeout(CLOSE_TIMEOUT).withGroupMembershipOperation(membership))
        && !ended.isDone()) {
      LOG.warn("The stream threads did not stop in time; their open transaction will abort");
    }
    ended.complete(null);
  }

  private void onChange(State now, State before) {
    LOG.info("The {} is {}", name, now);
    if (now == State.RUNNING) {
      running.complete(null);
    } else if (now == State.ERROR) {
      fail(new IllegalStateException("the stream threads died"));
    }
  }

  private StreamThreadExceptionResponse onFailure(Throwable cause) {
    String passing = StreamFailures.transientReason(cause);
    if (passing != null) {
      LOG.warn("{}; a new thread goes on from the last commit", passing);
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    // Streams may hang while closing, such as when it is out of memory; the caller must not.
    fail(StreamFailures.explained(cause));
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  private void fail(Throwable cause) {
    running.completeExceptionally(cause);
    ended.completeExceptionally(cause);
  }
}
