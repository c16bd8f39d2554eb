package io.coverstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.testing.JobProcess;
import io.coverstream.testing.Ports;
import io.coverstream.testing.TcpProxy;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;

/**
 * Three brokers in processes of their own, each also a controller, which come back on the same
 * ports and data. The job reaches them through proxies, and its users directly.
 */
final class Brokers implements AutoCloseable {
  static final int COUNT = 3;

  private final class Node {
    final int id;
    final int userPort = Ports.free();
    final int jobPort = Ports.free();
    final int controllerPort = Ports.free();
    final TcpProxy proxy = new TcpProxy(jobPort);
    JobProcess process;

    Node(int id) {
      this.id = id;
    }

    Path home() {
      return dir.resolve("broker" + id);
    }

    Path config() {
      return home().resolve("server.properties");
    }
  }

  private final Path dir;
  private final List<Node> nodes = IntStream.range(0, COUNT).mapToObj(Node::new).toList();

  Brokers(Path dir) {
    this.dir = dir;
  }

  String forUsers() {
    return join(node -> "127.0.0.1:" + node.userPort);
  }

  String forTheJob() {
    return join(node -> node.proxy.address());
  }

  void startAll() throws IOException {
    String cluster = "--cluster-id=" + Uuid.randomUuid();
    for (Node node : nodes) {
      Files.createDirectories(node.home());
      Files.writeString(node.config(), configOf(node));
      String[] format = {"format", "--config=" + node.config(), cluster};
      assertThat(
              StorageTool.execute(
                  format, new PrintStream(OutputStream.nullOutputStream(), false, UTF_8)))
          .isZero();
      start(node);
    }
    nodes.forEach(node -> node.process.awaitLog("Kafka Server started"));
  }

  /** Starts any broker that is down, and returns whether there was one. */
  boolean startStopped() {
    List<Node> down = nodes.stream().filter(node -> !node.process.process().isAlive()).toList();
    down.forEach(this::start);
    return !down.isEmpty();
  }

  private void start(Node node) {
    node.process =
        JobProcess.java(
            node.home(),
            List.of(
                "-Xmx400m",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info",
                "-cp",
                JobProcess.JAR.toString(),
                "kafka.Kafka",
                node.config().toString()));
  }

  void stop(int id, boolean kill) {
    if (kill) {
      nodes.get(id).process.close();
    } else {
      nodes.get(id).process.terminate();
    }
  }

  void cutOffTheJob() {
    nodes.forEach(node -> node.proxy.cut());
  }

  void mend() {
    nodes.forEach(node -> node.proxy.mend());
  }

  @Override
  public void close() {
    for (Node node : nodes) {
      node.proxy.close();
      if (node.process != null) {
        node.process.close();
      }
    }
  }

  private String configOf(Node node) {
    return """
        process.roles=broker,controller
        node.id=%d
        log.dirs=%s
        listeners=USER://127.0.0.1:%d,JOB://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d
        advertised.listeners=USER://127.0.0.1:%3$d,JOB://%6$s
        listener.security.protocol.map=USER:PLAINTEXT,JOB:PLAINTEXT,CONTROLLER:PLAINTEXT
        inter.broker.listener.name=USER
        controller.listener.names=CONTROLLER
        controller.quorum.voters=%7$s
        auto.create.topics.enable=false
        default.replication.factor=3
        min.insync.replicas=2
        offsets.topic.num.partitions=1
        transaction.state.log.num.partitions=1
        group.initial.rebalance.delay.ms=0
        transaction.abort.timed.out.transaction.cleanup.interval.ms=1000
        log.message.timestamp.before.max.ms=3600000
        log.cleaner.dedupe.buffer.size=8388608
        num.network.threads=1
        num.io.threads=4
        background.threads=2
        group.coordinator.threads=1
        """
        .formatted(
            node.id,
            node.home().resolve("logs"),
            node.userPort,
            node.jobPort,
            node.controllerPort,
            node.proxy.address(),
            join(each -> each.id + "@127.0.0.1:" + each.controllerPort));
  }

  private String join(Function<Node, String> address) {
    return nodes.stream().map(address).collect(Collectors.joining(","));
  }
}
