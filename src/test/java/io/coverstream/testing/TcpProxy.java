package io.coverstream.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.utils.Utils;

/** Passes connections on to another port of loopback, until it is cut. */
public final class TcpProxy implements AutoCloseable {
  private final ServerSocket server;
  private final int target;
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();
  private volatile boolean cut;

  public TcpProxy(int target) {
    this.target = target;
    try {
      server = new ServerSocket(Ports.free(), 50, Ports.loopback());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    inBackground(this::acceptAll);
  }

  public String address() {
    return "127.0.0.1:" + server.getLocalPort();
  }

  /** Swallows all bytes from now on, and tells neither side, as a network partition does. */
  public void cut() {
    cut = true;
  }

  /** The old connections have lost bytes, so they are closed. */
  public void mend() {
    open.forEach(this::drop);
    cut = false;
  }

  @Override
  public void close() {
    Utils.closeQuietly(server, "the proxy");
    open.forEach(this::drop);
  }

  private void acceptAll() {
    while (!server.isClosed()) {
      try {
        connect(server.accept());
      } catch (IOException closed) {
        return;
      }
    }
  }

  private void connect(Socket client) {
    try {
      Socket upstream = new Socket(Ports.loopback(), target);
      for (Socket socket : List.of(client, upstream)) {
        socket.setTcpNoDelay(true);
        open.add(socket);
      }
      inBackground(() -> copy(client, upstream));
      inBackground(() -> copy(upstream, client));
    } catch (IOException targetIsDown) {
      drop(client);
    }
  }

  private void copy(Socket from, Socket to) {
    byte[] buffer = new byte[1 << 16];
    boolean lostBytes = false;
    try {
      for (int length;
          (length = from.getInputStream().read(buffer)) >= 0 && (cut || !lostBytes); ) {
        lostBytes |= cut;
        if (!lostBytes) {
          to.getOutputStream().write(buffer, 0, length);
        }
      }
    } catch (IOException eitherSideClosed) {
      // Ends as an orderly close does.
    }
    drop(from);
    drop(to);
  }

  private void drop(Socket socket) {
    open.remove(socket);
    Utils.closeQuietly(socket, "a connection");
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "proxy");
    thread.setDaemon(true);
    thread.start();
  }
}
