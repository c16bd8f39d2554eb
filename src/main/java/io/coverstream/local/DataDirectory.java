package io.coverstream.local;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A directory that one server holds, against this process and all others, until it is closed. */
final class DataDirectory implements AutoCloseable {
  /** Opening and closing a locked file again would release the lock, so it is never tried. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel lock;

  private DataDirectory(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  static DataDirectory open(Path dir) {
    try {
      Path path = (Files.isDirectory(dir) ? dir : Files.createDirectories(dir)).toRealPath();
      if (!HELD.add(path)) {
        throw inUse(dir);
      }
      try {
        return new DataDirectory(path, lock(path));
      } catch (IOException | StartupException e) {
        HELD.remove(path);
        throw e;
      }
    } catch (IOException e) {
      throw new StartupException("Cannot use the directory " + dir, e);
    }
  }

  private static FileChannel lock(Path dir) throws IOException {
    FileChannel channel =
        FileChannel.open(dir.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      throw inUse(dir);
    }
    return channel;
  }

  private static StartupException inUse(Path dir) {
    return new StartupException(
        "The directory " + dir + " is in use by another Coverstream. Stop it, or choose another.");
  }

  Path resolve(String name) {
    return path.resolve(name);
  }

  /** Replaces a file so that a crash leaves either the old text or the new. */
  void write(String name, String text) throws IOException {
    Path draft = resolve(name + ".new");
    try (FileChannel out =
        FileChannel.open(
            draft,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING)) {
      ByteBuffer bytes = StandardCharsets.UTF_8.encode(text);
      while (bytes.hasRemaining()) {
        out.write(bytes);
      }
      out.force(true);
    }
    Files.move(draft, resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() {
    if (lock.isOpen()) {
      try {
        lock.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } finally {
        HELD.remove(path);
      }
    }
  }
}
