package io.coverstream.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
      file = file == null ? Scratch.open() : file;
      long start = (long) pages.size() * PAGE_BYTES;
      // With the zeros really written, a full disk is an exception here and not a crash later.
      ByteBuffer zeros = ByteBuffer.allocate(PAGE_BYTES / 16);
      for (long written = 0; written < PAGE_BYTES; ) {
        written += file.write(zeros.clear(), start + written);
      }
      ByteBuffer page = file.map(FileChannel.MapMode.READ_WRITE, start, PAGE_BYTES);
      pages.add(page.order(ByteOrder.nativeOrder()).asLongBuffer());
    } catch (IOException e) {
      throw Scratch.failed(e);
    }
  }

  @Override
  public void close() {
    pages.clear();
    Scratch.close(file);
  }
}
