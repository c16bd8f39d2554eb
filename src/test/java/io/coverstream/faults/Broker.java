package io.coverstream.faults;

import io.coverstream.testing.JobProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** A broker in a process of its own, which comes back on the same port and data. */
final class Broker implements AutoCloseable {
  private static final byte[] LOOPBACK = {127, 0, 0, 1};

  private final Path dir;
  private final int port = freePort();
  private JobProcess process;

  Broker(Path dir) {
    this.dir = dir;
  }

  String address() {
    return "127.0.0.1:" + port;
  }

  void start() {
    String data = dir.resolve("data").toString();
    process =
        JobProcess.start(
            dir,
            List.of("dev", "--no-job", "--dir", data, "--kafka-port=" + port, "--registry-port=0"));
    process.awaitLog("Ready");
  }

  int terminate() {
    return process.terminate();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    if (process != null) {
      process.close();
    }
  }

  /** Below the range that the system hands out, so that nothing takes it during a restart. */
  private static int freePort() {
    IOException last = null;
    for (int tries = 0; tries < 100; tries++) {
      int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
      try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getByAddress(LOOPBACK))) {
        return socket.getLocalPort();
      } catch (IOException e) {
        last = e;
      }
    }
    throw new AssertionError("No free port", last);
  }
}
