package io.kinestream.datasets.devices;

import io.kinestream.datasets.reading.ChannelNames;
import io.kinestream.datasets.reading.DataFiles;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.reading.RecordingFormat;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Research devices' files, each of which is one recording of blocks of samples. */
public record DeviceFiles(List<DeviceKind> kinds) implements RecordingFormat {
  private static final int HEAD_BYTES = 256;

  @Override
  public Extensions extensions() {
    return kinds.stream().map(kind -> kind.extensions).reduce(Extensions.of(), Extensions::and);
  }

  /** Among others, a file that only has a device's extension is claimed too, to be left out. */
  @Override
  public List<Source> claims(List<Source> unclaimed, DataFiles data) {
    return unclaimed.stream()
        .filter(
            source ->
                kindOf(source).isPresent() || (!data.isSingle() && namedLike(source).isPresent()))
        .toList();
  }

  @Override
  public List<FileRecording> read(List<Source> claimed, DataFiles data) {
    Map<String, Long> stems = count(data.sources, Source::stem);
    Map<String, Long> places = count(data.sources, Source::longName);
    List<FileRecording> recordings = new ArrayList<>();
    for (Source source : claimed) {
      String name =
          places.getOrDefault(source.longName(), 0L) > 1
              ? source.place()
              : stems.getOrDefault(source.stem(), 0L) > 1 ? source.longName() : source.stem();
      Optional<DeviceKind> kind = kindOf(source);
      if (kind.isPresent()) {
        data.reading.attempt(
            source, name, () -> recordings.add(open(source, kind.get(), name, data)));
      } else {
        String problem =
            source.size() == 0
                ? " is empty"
                : " is not a "
                    + namedLike(source).orElseThrow().maker
                    + " file, or has lost its header";
        data.reading.unread(source, name, source + problem + ", and was left out.");
      }
    }
    return recordings;
  }

  private static Map<String, Long> count(List<Source> sources, Function<Source, String> name) {
    return sources.stream().collect(Collectors.groupingBy(name, Collectors.counting()));
  }

  private Optional<DeviceKind> kindOf(Source source) {
    if (source.isRendered()) {
      return Optional.empty();
    }
    String head = new String(head(source), StandardCharsets.ISO_8859_1);
    return kinds.stream().filter(kind -> kind.test.passes(source, head)).findFirst();
  }

  private Optional<DeviceKind> namedLike(Source source) {
    return kinds.stream().filter(kind -> kind.extensions.marks(source.name())).findFirst();
  }

  private static FileRecording open(Source source, DeviceKind kind, String name, DataFiles data) {
    DeviceFile file;
    try {
      if (source.size() == 0) {
        throw new IOException("it is empty");
      }
      file = kind.opener.open(source);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    String subject = data.streams.subject("", source, null, name, source.longName());
    StreamId stream =
        data.streams.claim(subject, "", source.stem(), source.longName(), source.path());
    data.reading.formats.add(file.format());
    return new DeviceRecording(
        stream, source, file, channels(source, file, data.reading), data.reading);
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
    List<String> names = file.channels().stream().map(DeviceFile.Quantity::channel).toList();
    List<Integer> kept =
        IntStream.range(0, names.size())
            .filter(column -> !reading.channels.isIgnored(names.get(column), names.get(column)))
            .boxed()
            .toList();
    if (kept.isEmpty()) {
      throw new InputException("--ignore-columns leaves " + source + " no channel.");
    }
    List<String> units = file.channels().stream().map(DeviceFile.Quantity::unit).toList();
    return reading.channels.map(source, kept, names, names, units);
  }
}
