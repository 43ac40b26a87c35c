package io.kinestream.datasets.devices;

import io.kinestream.datasets.Reading;
import io.kinestream.datasets.channels.ChannelNames;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.StreamNames;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Recording;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells research devices' files from tables by their first bytes, and opens them. */
public final class DeviceFiles {
  private static final int HEAD_BYTES = 256;

  private DeviceFiles() {}

  /** The devices' recordings, and the files that are left to be read as tables. */
  public record Sorted(List<Recording> recordings, List<Source> tables) {}

  public static Sorted read(List<Source> sources, StreamNames streams, Reading reading) {
    Sorted sorted = new Sorted(new ArrayList<>(), new ArrayList<>());
    Map<String, Long> stems = count(sources, Source::stem);
    Map<String, Long> places = count(sources, Source::longName);
    for (Source source : sources) {
      reading.attempt(
          source,
          () -> {
            DeviceFile file = open(source);
            if (file != null) {
              String whole = source.path().substring(source.path().indexOf('/') + 1);
              String name =
                  places.getOrDefault(source.longName(), 0L) > 1
                      ? whole
                      : stems.getOrDefault(source.stem(), 0L) > 1
                          ? source.longName()
                          : source.stem();
              String subject = streams.subject("", source, null, name, source.longName());
              StreamId stream =
                  streams.claim(subject, "", source.stem(), source.longName(), source.path());
              reading.formats.add(file.format());
              sorted.recordings.add(
                  new DeviceRecording(
                      stream, source, file, channels(source, file, reading), reading));
            } else if (!source.hasExtension("bin") || sources.size() == 1) {
              sorted.tables.add(source);
            } else {
              reading.warn(source + " is not a GENEActiv file, and was left out.");
            }
          });
    }
    return sorted;
  }

  private static Map<String, Long> count(List<Source> sources, Function<Source, String> name) {
    return sources.stream().collect(Collectors.groupingBy(name, Collectors.counting()));
  }

  private static @Nullable DeviceFile open(Source source) {
    if (source.sheet() != null) {
      return null;
    }
    try {
      if (source.hasExtension("gt3x")) {
        return new Gt3x(source);
      }
      byte[] head = head(source);
      String text = new String(head, StandardCharsets.ISO_8859_1);
      if (source.hasExtension("cwa") || Cwa.starts(head)) {
        return new Cwa(source);
      }
      return Geneactiv.starts(text)
          ? new Geneactiv(source)
          : ActiLifeCsv.starts(text) ? new ActiLifeCsv(source) : null;
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /**
   * A file that cannot be read at all is left to the reader of tables, which knows when that
   * matters.
   */
  private static byte[] head(Source source) {
    try (InputStream in = source.open(null)) {
      return in.readNBytes(HEAD_BYTES);
    } catch (IOException e) {
      return new byte[0];
    }
  }

  private static List<ChannelNames.Mapped> channels(
      Source source, DeviceFile file, Reading reading) {
    List<String> names = file.channels();
    List<Integer> kept =
        IntStream.range(0, names.size())
            .filter(column -> !reading.channels.isIgnored(names.get(column), names.get(column)))
            .boxed()
            .toList();
    if (kept.isEmpty()) {
      throw new InputException("--ignore-columns leaves " + source + " no channel.");
    }
    List<String> units =
        names.stream().map(name -> name.startsWith("acc") ? "g" : "deg/s").toList();
    return reading.channels.map(source, kept, names, names, units);
  }

  /** An offset from its digits, or null if no zone is that far from UTC. */
  static @Nullable ZoneOffset offset(String sign, String hours, @Nullable String minutes) {
    int seconds =
        3600 * Integer.parseInt(hours) + (minutes == null ? 0 : 60 * Integer.parseInt(minutes));
    return seconds > ZoneOffset.MAX.getTotalSeconds()
        ? null
        : ZoneOffset.ofTotalSeconds(sign.equals("-") ? -seconds : seconds);
  }
}
