package io.coverstream.files.text;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/** The bytes of a file or of standard input: unzipped if gzip, and a sheet's CSV if a workbook. */
public final class ByteInput implements AutoCloseable {
  private static final int BUFFER = 1 << 16;
  private static final int MAGIC_BYTES = 4;

  /** How long a pipe must be quiet before its writer is taken to be waiting for an answer. */
  private static final int QUIET_MILLIS = 200;

  private static final Map<String, String> NOT_TEXT =
      Map.of(
          "d0cf11e0", "an old or encrypted Excel workbook; save it as .xlsx with no password",
          "fd377a58", "compressed with xz; unpack it, or pipe it to -",
          "28b52ffd", "compressed with zstd; unpack it, or pipe it to -",
          "425a6839", "compressed with bzip2; unpack it, or pipe it to -",
          "25504446", "a PDF document");

  private final InputStream raw;
  private InputStream in;
  private boolean gzip;
  private @Nullable Workbook workbook;

  /** What is left to hand out of the bytes that {@link #peek} read. */
  private ByteArrayInputStream magic = new ByteArrayInputStream(new byte[0]);

  /** The read of one byte that {@link #moreSoon} began, if its result has not been handed out. */
  private @Nullable FutureTask<Integer> pending;

  /** Reads {@code raw}, and tells {@code progress} how many of its bytes have gone. */
  public ByteInput(InputStream raw, LongConsumer progress) {
    this.raw = raw;
    this.in =
        new ProxyInputStream(raw) {
          private long bytes;

          @Override
          protected void afterRead(int count) {
            bytes += Math.max(0, count);
            progress.accept(bytes);
          }
        };
  }

  public static InputStream openFile(String file) {
    try {
      Path path = Path.of(file);
      if (Files.isDirectory(path)) {
        throw new InputException(file, "is a directory, not a file");
      }
      if (Files.notExists(path)) {
        throw new InputException(file, "no such file");
      }
      // Unlike a channel's stream, this one can say what is available in a named pipe.
      return new FileInputStream(path.toFile());
    } catch (IOException | InvalidPathException e) {
      throw new InputException(file, "cannot be opened: " + Messages.cause(e));
    }
  }

  /** Looks at the first bytes, and returns in hex those of the text, which are still to be read. */
  String start(InputFile input) throws IOException {
    String start = peek();
    if (start.startsWith("1f8b")) {
      gzip = true;
      in = new GZIPInputStream(new Members(magic, in), BUFFER);
      start = peek();
    }
    if (start.equals("504b0304")) {
      workbook = new Workbook(input, new Members(magic, in));
      String sheet = workbook.choose();
      input.setSheet(sheet);
      in = workbook.csv(sheet);
      return peek();
    } else if (NOT_TEXT.containsKey(start)) {
      throw input.fault("is {}", NOT_TEXT.get(start));
    }
    return start;
  }

  /** Returns the start of the workbook's sheet that {@code trial} names. */
  public Sample sheet(InputFile trial) {
    InputStream csv = Objects.requireNonNull(workbook).csv(Objects.requireNonNull(trial.sheet()));
    return new TextInput(trial, new ByteInput(csv, read -> {})).sample(soFar -> false);
  }

  private String peek() throws IOException {
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    int next = 0;
    // A live writer's first line may be shorter than the longest mark.
    while (head.size() < MAGIC_BYTES && (next != '\n' || moreSoon()) && (next = readByte()) >= 0) {
      head.write(next);
    }
    magic = new ByteArrayInputStream(head.toByteArray());
    return HexFormat.of().formatHex(head.toByteArray());
  }

  boolean isGzip() {
    return gzip;
  }

  /** Reads at least one byte, unless at the end, and waits for no more than that. */
  int read(byte[] into, int offset, int length) throws IOException {
    if (magic.available() > 0) {
      return magic.read(into, offset, length);
    } else if (pending == null) {
      return in.read(into, offset, length);
    }
    int next = readByte();
    into[offset] = (byte) next;
    return next < 0 ? -1 : 1;
  }

  private int readByte() throws IOException {
    FutureTask<Integer> task = pending;
    pending = null;
    try {
      return task == null ? in.read() : task.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }

  /**
   * Returns whether another byte, or the end, comes within a moment. Only a read tells the end of a
   * pipe from a pause, and it may block, so another thread makes it.
   */
  boolean moreSoon() throws IOException {
    if (gzip || workbook != null || (pending == null && in.available() > 0)) {
      return true;
    }
    FutureTask<Integer> task = pending;
    if (task == null) {
      task = new FutureTask<>(in::read);
      pending = task;
      Thread reader = new Thread(task, "coverstream-input");
      reader.setDaemon(true);
      reader.start();
    }
    for (int waited = 0; waited < QUIET_MILLIS && !task.isDone(); waited++) {
      LockSupport.parkNanos(1_000_000);
    }
    return task.isDone();
  }

  @Override
  public void close() {
    // Closing a sheet's stream would read the rest of it.
    IOUtils.closeQuietly(workbook == null ? in : workbook, raw);
  }

  /** Java 17's gzip silently stops after one member if a pipe has nothing available just then. */
  private static final class Members extends SequenceInputStream {
    Members(InputStream start, InputStream rest) {
      super(start, rest);
    }

    @Override
    public int available() {
      return 1;
    }
  }
}
