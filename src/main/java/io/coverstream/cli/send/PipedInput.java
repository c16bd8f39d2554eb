package io.coverstream.cli.send;

import io.coverstream.cli.options.FileOptions;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.Messages;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Standard input, read ahead until it ends or shows that it is written as things happen. Input that
 * ends can then be checked whole before any of it is sent.
 *
 * @param bytes all of the input, from its start
 * @param isLive whether its writer had kept it waiting, and had not ended it
 */
public record PipedInput(InputStream bytes, boolean isLive) {
  private static final int WAIT_MILLIS = 50;

  /** So many waits after the first byte tell a live writer from one that is merely busy. */
  private static final int LIVE_WAITS = 10;

  public static PipedInput readAhead(InputStream in) {
    try {
      FileChannel copy =
          FileChannel.open(
              Files.createTempFile("coverstream-", ".in"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      OutputStream out = Channels.newOutputStream(copy);
      ExecutorService reader =
          Executors.newSingleThreadExecutor(
              task -> {
                Thread thread = new Thread(task, "coverstream-input");
                thread.setDaemon(true);
                return thread;
              });
      try {
        int waits = 0;
        while (true) {
          Future<byte[]> next = reader.submit(() -> chunk(in));
          while (!isDone(next)) {
            if (copy.position() > 0 && ++waits >= LIVE_WAITS) {
              return new PipedInput(
                  new SequenceInputStream(
                      Collections.enumeration(
                          List.of(
                              Channels.newInputStream(copy.position(0)), new Pending(next), in))),
                  true);
            }
          }
          byte[] chunk = result(next);
          if (chunk.length == 0) {
            return new PipedInput(Channels.newInputStream(copy.position(0)), false);
          }
          out.write(chunk);
        }
      } finally {
        reader.shutdown();
      }
    } catch (IOException e) {
      throw new InputException(
          FileOptions.name(FileOptions.STANDARD_INPUT), "cannot be read: " + Messages.cause(e));
    }
  }

  /** Returns what has come, or nothing at the end. */
  private static byte[] chunk(InputStream in) throws IOException {
    byte[] buffer = new byte[1 << 16];
    return Arrays.copyOf(buffer, Math.max(0, in.read(buffer)));
  }

  private static boolean isDone(Future<byte[]> read) {
    try {
      read.get(WAIT_MILLIS, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException | InterruptedException e) {
      return true;
    }
  }

  private static byte[] result(Future<byte[]> read) throws IOException {
    try {
      return read.get();
    } catch (ExecutionException | InterruptedException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
    }
  }

  /** The bytes of a read that is under way. */
  private static final class Pending extends InputStream {
    private final Future<byte[]> read;
    private @Nullable InputStream chunk;

    Pending(Future<byte[]> read) {
      this.read = read;
    }

    @Override
    public int read() throws IOException {
      return arrived().read();
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      return arrived().read(into, offset, length);
    }

    private InputStream arrived() throws IOException {
      chunk = chunk == null ? new ByteArrayInputStream(result(read)) : chunk;
      return chunk;
    }
  }
}
