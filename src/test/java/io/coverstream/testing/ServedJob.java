package io.coverstream.testing;

import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.files.generate.Generator;
import io.coverstream.http.HttpService;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.stream.runtime.Job;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The job and its HTTP server, in this JVM. */
public record ServedJob(Deployment deployment, HttpService http, Job job, Web web)
    implements AutoCloseable {
  public static ServedJob start(Deployment deployment, Path stateDir) {
    Map<String, String> settings = new TreeMap<>(deployment.settings());
    settings.put("state.dir", stateDir.toString());
    HttpService http = HttpService.bind(Settings.parse(settings));
    return new ServedJob(
        deployment,
        http,
        http.startJob(Settings.parse(settings)),
        new Web(http.url(), Setting.HTTP_TOKEN.text(settings)));
  }

  /** Returns a stream's edges, with the ids e1, e2 and so on. */
  public static List<Hyperedge> edgesOf(Generator stream) {
    List<Hyperedge> edges = new ArrayList<>();
    for (int[] nodes : stream) {
      edges.add(
          new Hyperedge(
              "e" + (edges.size() + 1),
              Arrays.stream(nodes).<CharSequence>mapToObj(node -> "" + (node + 1)).toList()));
    }
    return edges;
  }

  public static Hyperedge edge(String id, String... nodes) {
    return new Hyperedge(id, List.of(nodes));
  }

  public void define(String id, String policy, int nodeCount) {
    define(id, Hypergraph.newBuilder().setPolicy(policy).setNodeCount(nodeCount).build());
  }

  public void define(String id, String policy, String... nodes) {
    define(id, Hypergraph.newBuilder().setPolicy(policy).setNodes(List.of(nodes)).build());
  }

  private void define(String id, Hypergraph definition) {
    deployment.produce(
        deployment.topics().hypergraphs(), null, id, Hypergraph.class, List.of(definition));
  }

  public void send(String id, List<Hyperedge> edges) {
    deployment.produce(deployment.topics().hyperedges(), null, id, Hyperedge.class, edges);
  }

  /** Returns the partitions that run here. */
  public List<Integer> partitions() {
    return IntStream.range(0, job.partitions())
        .filter(each -> job.committed(each).isPresent())
        .boxed()
        .toList();
  }

  @Override
  public void close() {
    job.close();
    http.close();
  }
}
