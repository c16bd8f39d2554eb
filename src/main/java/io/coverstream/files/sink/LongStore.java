package io.coverstream.files.sink;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.coverstream.files.text.Messages;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** An array of zeros without end. Its first megabyte is on the heap, the rest in a mapped file. */
final class LongStore implements AutoCloseable {
  private static final int PAGE = 1 << 17;
  private static final int PAGE_BYTES = PAGE * Long.BYTES;

  private final List<LongBuffer> pages = new ArrayList<>();
  private long[] head = new long[64];
  private @Nullable FileChannel file;

  long get(long index) {
    if (index < PAGE) {
      return index < head.length ? head[(int) index] : 0;
    }
    int page = (int) (index / PAGE) - 1;
    return page < pages.size() ? pages.get(page).get((int) (index % PAGE)) : 0;
  }

  void set(long index, long value) {
    if (index < PAGE) {
      if (index >= head.length) {
        head = Arrays.copyOf(head, Integer.highestOneBit((int) index) * 2);
      }
      head[(int) index] = value;
      return;
    }
    int page = (int) (index / PAGE) - 1;
    while (page >= pages.size()) {
      addPage();
    }
    pages.get(page).put((int) (index % PAGE), value);
  }

  private void addPage() {
    try {
      if (file == null) {
        // Only this user can read it, and it goes when it is closed or the JVM dies.
        file =
            FileChannel.open(
                Files.createTempFile("coverstream", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
      }
      long start = (long) pages.size() * PAGE_BYTES;
      // With the zeros really written, a full disk is an exception here and not a crash later.
      ByteBuffer zeros = ByteBuffer.allocate(PAGE_BYTES / 16);
      for (long written = 0; written < PAGE_BYTES; ) {
        written += file.write(zeros.clear(), start + written);
      }
      ByteBuffer page = file.map(FileChannel.MapMode.READ_WRITE, start, PAGE_BYTES);
      pages.add(page.order(ByteOrder.nativeOrder()).asLongBuffer());
    } catch (IOException e) {
      String problem =
          "cannot use a temporary file in {} (set java.io.tmpdir to another directory): {}";
      throw new UncheckedIOException(
          Messages.format(problem, System.getProperty("java.io.tmpdir"), Messages.cause(e)), e);
    }
  }

  @Override
  public void close() {
    pages.clear();
    IOUtils.closeQuietly(file);
  }
}
