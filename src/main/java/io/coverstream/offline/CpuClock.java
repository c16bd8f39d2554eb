package io.coverstream.offline;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/** The present thread's processor time, which other work on the machine does not stretch. */
public final class CpuClock {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private CpuClock() {}

  public static long nanos() {
    boolean measured =
        THREADS.isCurrentThreadCpuTimeSupported() && THREADS.isThreadCpuTimeEnabled();
    return measured ? THREADS.getCurrentThreadCpuTime() : System.nanoTime();
  }
}
