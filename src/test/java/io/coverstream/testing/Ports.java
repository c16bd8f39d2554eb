package io.coverstream.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Free ports on loopback, for servers that must be told theirs in advance. */
public final class Ports {
  private static final Set<Integer> GIVEN = ConcurrentHashMap.newKeySet();

  private Ports() {}

  @SuppressWarnings("AddressSelection") // A literal has one address.
  public static InetAddress loopback() {
    return new InetSocketAddress("127.0.0.1", 0).getAddress();
  }

  /** Below the range that the system hands out, so that nothing takes it during a restart. */
  public static int free() {
    IOException last = null;
    for (int tries = 0; tries < 100; tries++) {
      int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
      try (ServerSocket socket = new ServerSocket(port, 1, loopback())) {
        if (GIVEN.add(port)) {
          return socket.getLocalPort();
        }
      } catch (IOException e) {
        last = e;
      }
    }
    throw new AssertionError("No free port", last);
  }
}
