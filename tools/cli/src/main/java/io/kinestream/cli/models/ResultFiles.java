package io.kinestream.cli.models;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Alert;
import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.alerts.AlertRules;
import io.kinestream.models.alerts.RecordedAlerts;
import io.kinestream.models.store.PartialFile;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.Bouts;
import io.kinestream.wire.results.ResultJson;
import io.kinestream.wire.results.ResultKind;
import io.kinestream.wire.results.SummaryJson;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The files that recognize writes. They replace earlier ones only when all are complete. */
final class ResultFiles implements Consumer<Result>, AutoCloseable {
  private final Path folder;
  private final Map<ResultKind, Lines> files = new EnumMap<>(ResultKind.class);
  private final Bouts bouts;
  private final RecordedAlerts alerts;

  /** Each bout also goes to {@code watcher}. */
  ResultFiles(Path folder, Consumer<Bout> watcher, AlertRules rules, ZoneId zone) {
    this.folder = folder;
    alerts = new RecordedAlerts(rules, zone, this::write);
    try {
      Files.createDirectories(folder);
      for (ResultKind kind : ResultKind.RECOGNISED) {
        open(kind);
      }
      Lines boutLines = open(ResultKind.BOUTS);
      bouts = new Bouts(watcher.andThen(bout -> boutLines.add(SummaryJson.write(bout))));
    } catch (IOException e) {
      throw new InputException("Results cannot be written to " + folder + ": " + e, e);
    }
  }

  private Lines open(ResultKind kind) throws IOException {
    Lines lines = new Lines(kind, PartialFile.of(folder.resolve(kind.file())));
    files.put(kind, lines);
    return lines;
  }

  @Override
  public void accept(Result result) {
    if (!(result instanceof Alert)) {
      write(result);
    }
    bouts.accept(result);
    alerts.accept(result);
  }

  private void write(Result result) {
    requireNonNull(files.get(ResultKind.of(result.kind()))).add(ResultJson.write(result));
  }

  /** Writes the last bout of a stream that has ended. */
  void end(StreamId stream) {
    bouts.end(stream);
  }

  /** Puts the files in place, and says how many lines each has. */
  String finish() {
    try {
      for (Lines lines : files.values()) {
        lines.out.close();
        Files.move(
            lines.partial, folder.resolve(lines.kind.file()), StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files.values().stream()
        .map(lines -> lines.count + " " + lines.kind.word())
        .collect(Collectors.joining(", "));
  }

  @Override
  public void close() {
    try {
      for (Lines lines : files.values()) {
        lines.out.close();
        Files.deleteIfExists(lines.partial);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Lines {
    private final ResultKind kind;
    private final Path partial;
    private final OutputStream out;
    private long count;

    Lines(ResultKind kind, Path partial) throws IOException {
      this.kind = kind;
      this.partial = partial;

      out = new BufferedOutputStream(Files.newOutputStream(partial), 1 << 16);
    }

    void add(byte[] line) {
      try {
        out.write(line);
        out.write('\n');
        count++;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
