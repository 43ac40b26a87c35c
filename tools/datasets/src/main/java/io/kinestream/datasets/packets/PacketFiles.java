package io.kinestream.datasets.packets;

import io.kinestream.datasets.reading.DataFiles;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.RecordingFormat;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.parquet.PacketKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The sample archive's files and their exports. All the files of a stream are one recording. */
public final class PacketFiles implements RecordingFormat {
  private static final String PARQUET = "parquet";
  private static final long DAY_MICROS = 86_400_000_000L;

  /** An export numbers a day's packets together. In the archive, one file follows another. */
  private record Batch(long day, long receivedMillis, String folder) {
    static final Comparator<Batch> IN_ORDER =
        Comparator.comparingLong(Batch::day)
            .thenComparingLong(Batch::receivedMillis)
            .thenComparing(Batch::folder);

    static Batch of(PacketFile file) {
      return new Batch(
          Math.floorDiv(file.contents().firstTimeUs(), DAY_MICROS),
          file.contents().receivedMs(),
          file.source().folder());
    }
  }

  @Override
  public Extensions extensions() {
    return Extensions.of(PARQUET);
  }

  @Override
  public List<Source> claims(List<Source> unclaimed, DataFiles data) {
    return unclaimed.stream()
        .filter(
            source ->
                (source.hasExtension(PARQUET) && ParquetPacketFile.isOurs(source))
                    || (source.hasExtension("csv")
                        && CsvPacketFile.of(source, data.reading.options).isPresent()))
        .toList();
  }

  @Override
  public List<FileRecording> read(List<Source> claimed, DataFiles data) {
    Map<StreamId, List<PacketFile>> byStream = new LinkedHashMap<>();
    Map<List<Object>, PacketChannels> channels = new HashMap<>();
    for (Source source : claimed) {
      data.reading.attempt(
          source,
          () ->
              open(source, data)
                  .ifPresent(
                      file -> {
                        for (PacketKind kind : file.contents().kinds()) {
                          channels.computeIfAbsent(
                              List.of(kind.channels(), kind.units()),
                              key -> PacketChannels.of(kind, source, data.reading));
                        }
                        file.contents().kinds().stream()
                            .map(PacketKind::stream)
                            .distinct()
                            .forEach(
                                stream ->
                                    byStream
                                        .computeIfAbsent(stream, key -> new ArrayList<>())
                                        .add(file));
                        data.reading.formats.add("Kinestream samples");
                      }));
    }
    List<FileRecording> recordings = new ArrayList<>();
    byStream.forEach(
        (sent, files) -> {
          Map<Batch, List<PacketFile>> batches =
              files.stream()
                  .sorted(Comparator.comparingLong(file -> file.contents().firstNumber()))
                  .collect(
                      Collectors.groupingBy(
                          Batch::of, () -> new TreeMap<>(Batch.IN_ORDER), Collectors.toList()));
          StreamId stream = data.streams.claim(sent.subject(), "", sent.session());
          recordings.add(new PacketRecording(stream, List.copyOf(batches.values()), channels));
        });
    return recordings;
  }

  private static Optional<PacketFile> open(Source source, DataFiles data) {
    if (!source.hasExtension(PARQUET)) {
      return CsvPacketFile.of(source, data.reading.options);
    }
    Optional<PacketFile> file = ParquetPacketFile.of(source);
    if (file.isEmpty()) {
      String problem = source + " holds results, not samples as Kinestream writes them";
      if (data.isSingle()) {
        throw new InputException(problem + ".");
      }
      data.reading.leaveOut(source, problem + ", and was left out.");
    }
    return file;
  }
}
