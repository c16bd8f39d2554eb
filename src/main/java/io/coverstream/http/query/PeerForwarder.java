package io.coverstream.http.query;

import io.coverstream.http.server.ApiException;
import io.coverstream.http.server.HttpSettings;
import io.coverstream.http.server.RequestTarget;
import io.coverstream.stream.runtime.Job;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.streams.StreamsMetadata;
import org.apache.kafka.streams.state.HostInfo;

/**
 * Asks the instance that runs a partition. Its address comes from Streams, never from a request.
 */
public final class PeerForwarder {
  /** Lists the partitions that a peer asks about. Such a request is never sent on again. */
  public static final String FORWARDED = "Coverstream-Partitions";

  private final Job job;
  private final HostInfo self;
  private final String token;

  public PeerForwarder(Job job, HostInfo self, String token) {
    this.job = job;
    this.self = self;
    this.token = token;
  }

  /** Groups partitions that do not run here by the instance that has them. */
  Map<HostInfo, List<Integer>> of(List<Integer> partitions) {
    Map<Integer, HostInfo> known = new HashMap<>();
    try {
      for (StreamsMetadata instance : job.streams().metadataForAllStreamsClients()) {
        // There is one task for each partition number, whatever the topic.
        instance
            .topicPartitions()
            .forEach(input -> known.put(input.partition(), instance.hostInfo()));
      }
    } catch (IllegalStateException stopping) {
      throw ApiException.rebalancing();
    }
    Map<HostInfo, List<Integer>> peers = new HashMap<>();
    for (int partition : partitions) {
      HostInfo owner = known.get(partition);
      if (owner == null) {
        throw ApiException.rebalancing();
      } else if (owner.equals(self)) {
        throw new ApiException(
            503,
            "rebalancing",
            "Partitions are moving or being restored. If this lasts, check that no two instances advertise %s."
                .formatted(authorityOf(self)));
      }
      peers.computeIfAbsent(owner, key -> new ArrayList<>()).add(partition);
    }
    return peers;
  }

  ApiClient.Answer ask(HostInfo owner, List<Integer> partitions, RequestTarget target) {
    String authority = authorityOf(owner);
    String listed = partitions.stream().map(String::valueOf).collect(Collectors.joining(","));
    ApiClient.Answer answer;
    try {
      answer = new ApiClient("http://" + authority, token).get(target, Map.of(FORWARDED, listed));
    } catch (IOException e) {
      throw unreachable(authority, "does not answer (" + e.getMessage() + ")");
    }
    if (answer.status() == 401 || answer.status() == 403) {
      throw unreachable(authority, "refuses this one; all need the same token");
    }
    return answer;
  }

  private static String authorityOf(HostInfo instance) {
    return HttpSettings.authority(instance.host(), instance.port());
  }

  private static ApiException unreachable(String authority, String problem) {
    return new ApiException(
        503, "owner-unreachable", "The instance at " + authority + " " + problem + ".");
  }
}
