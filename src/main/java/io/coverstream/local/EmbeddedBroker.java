package io.coverstream.local;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;

/** A real Kafka broker and its controller, in this process and on loopback. Not for production. */
public final class EmbeddedBroker implements AutoCloseable {
  static final String HOST = "127.0.0.1";
  private static final String LOGS = "logs";

  private final DataDirectory directory;
  private final KafkaRaftServer server;
  private final int port;
  private boolean closed;

  private EmbeddedBroker(DataDirectory directory, KafkaRaftServer server, int port) {
    this.directory = directory;
    this.server = server;
    this.port = port;
  }

  /**
   * Starts on the data in {@code dir}, if there is any, and returns once clients can connect.
   *
   * @param port 0 for any free one
   * @throws StartupException if the port or the directory cannot be had
   */
  public static EmbeddedBroker start(Path dir, int port) {
    return start(dir, port, Map.of());
  }

  /**
   * The same with more broker properties. Clients use the listener {@code CLIENT}; the others are
   * {@code INTERNAL} and {@code CONTROLLER}.
   */
  public static EmbeddedBroker start(Path dir, int port, Map<String, String> overrides) {
    DataDirectory directory = DataDirectory.open(dir);
    try {
      Properties properties = properties(directory);
      int clientPort = addListeners(properties, port);
      format(directory, properties);
      properties.putAll(overrides);
      KafkaRaftServer server =
          new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
      try {
        server.startup();
      } catch (RuntimeException e) {
        server.shutdown();
        throw e;
      }
      return new EmbeddedBroker(directory, server, clientPort);
    } catch (IOException | RuntimeException e) {
      directory.close();
      throw e instanceof StartupException known
          ? known
          : new StartupException("The broker cannot start in " + dir, e);
    }
  }

  public int port() {
    return port;
  }

  public String bootstrapServers() {
    return HOST + ":" + port;
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      try (directory) {
        server.shutdown();
        server.awaitShutdown();
      }
    }
  }

  private static Properties properties(DataDirectory directory) {
    String logs = directory.resolve(LOGS).toString();
    if (logs.contains(",")) {
      throw new StartupException("Kafka cannot use a directory with a comma in its path: " + logs);
    }
    Properties p = new Properties();
    p.put("process.roles", "broker,controller");
    p.put("node.id", "1");
    p.put("log.dirs", logs);
    p.put("auto.create.topics.enable", "false");
    // The numbers of partitions are part of a saved directory, and must never change.
    for (String topic :
        new String[] {"offsets.topic", "transaction.state.log", "share.coordinator.state.topic"}) {
      p.put(topic + ".num.partitions", "1");
      p.put(topic + ".replication.factor", "1");
    }
    p.put("transaction.state.log.min.isr", "1");
    p.put("share.coordinator.state.topic.min.isr", "1");
    p.put("group.initial.rebalance.delay.ms", "0");
    p.put("group.streams.initial.rebalance.delay.ms", "0");
    // A dead producer's transaction holds back readers until this check finds it.
    p.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");

    // The default of 128 MB is allocated at once, in a heap that the job shares.
    p.put("log.cleaner.dedupe.buffer.size", String.valueOf(8 << 20));
    p.put("num.network.threads", "2");
    p.put("num.io.threads", "4");
    p.put("background.threads", "2");
    p.put("group.coordinator.threads", "1");
    return p;
  }

  /** Holds all three ports at once so that they differ, and returns the one for clients. */
  private static int addListeners(Properties p, int port) throws IOException {
    try (ServerSocket client = reserve(port);
        ServerSocket internal = reserve(0);
        ServerSocket controller = reserve(0)) {
      String broker = "CLIENT://" + address(client) + ",INTERNAL://" + address(internal);
      p.put("listeners", broker + ",CONTROLLER://" + address(controller));
      p.put("advertised.listeners", broker);
      p.put(
          "listener.security.protocol.map",
          "CLIENT:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT");
      p.put("inter.broker.listener.name", "INTERNAL");
      p.put("controller.listener.names", "CONTROLLER");
      // A static quorum stores no address, so that the ports may change between runs.
      p.put("controller.quorum.voters", "1@" + address(controller));
      return client.getLocalPort();
    }
  }

  private static ServerSocket reserve(int port) throws IOException {
    try {
      return new ServerSocket(port, 1, loopback());
    } catch (BindException e) {
      throw StartupException.portTaken(port, "Kafka broker");
    }
  }

  /** The address of {@link #HOST}, even where the JVM prefers IPv6. */
  static InetAddress loopback() throws IOException {
    return InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
  }

  private static String address(ServerSocket socket) {
    return HOST + ":" + socket.getLocalPort();
  }

  private static void format(DataDirectory directory, Properties properties) throws IOException {
    if (Files.exists(directory.resolve(LOGS).resolve("meta.properties"))) {
      return;
    }
    Path file = directory.resolve("format.properties");
    try (PrintStream quiet =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8)) {
      try (OutputStream out = Files.newOutputStream(file)) {
        properties.store(out, null);
      }
      String[] arguments = {"format", "--config=" + file, "--cluster-id=" + Uuid.randomUuid()};
      if (StorageTool.execute(arguments, quiet) != 0) {
        throw new IOException("Kafka could not format its storage");
      }
    } finally {
      Files.deleteIfExists(file);
    }
  }
}
