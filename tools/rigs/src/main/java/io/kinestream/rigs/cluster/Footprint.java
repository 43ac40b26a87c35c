package io.kinestream.rigs.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a TaskManager holds at one moment.
 *
 * @param heapBytes the live objects after a full collection
 * @param nativeBytes its resident anonymous memory apart from the heap
 * @param checkpointBytes the mean size of the checkpoints since the reading before
 */
public record Footprint(long heapBytes, long nativeBytes, long checkpointBytes) {
  private static final Pattern LIVE = Pattern.compile("(?m)^Total\\s+\\d+\\s+(\\d+)");
  private static final Pattern HEAP = Pattern.compile("(?s).*-Xms(\\d+)");
  private static final Pattern RESIDENT = Pattern.compile("RssAnon:\\s+(\\d+) kB");

  public static void requireMeasurable() {
    if (!Files.exists(Path.of("/proc/self/status"))
        || !Files.exists(Path.of(Processes.tool("jcmd")))) {
      throw new InputException(
          "The soak reads memory from /proc and jcmd, so it needs Linux and a JDK.");
    }
  }

  public static Footprint of(long pid, long checkpointBytes) {
    try {
      Process jcmd =
          new ProcessBuilder(Processes.tool("jcmd"), String.valueOf(pid), "GC.class_histogram")
              .redirectErrorStream(true)
              .start();
      long live = number(LIVE, new String(jcmd.getInputStream().readAllBytes(), UTF_8));
      Path process = Path.of("/proc", String.valueOf(pid));
      long resident = 1024 * number(RESIDENT, Files.readString(process.resolve("status")));
      long heap = number(HEAP, Files.readString(process.resolve("cmdline")));
      return new Footprint(live, resident - heap, checkpointBytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static long number(Pattern pattern, String text) {
    Matcher found = pattern.matcher(text);
    if (!found.find()) {
      throw new IllegalStateException("The TaskManager's memory cannot be read: " + text);
    }
    return Long.parseLong(found.group(1));
  }
}
