package io.kinestream.cli.models;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.store.ResultJson;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.Bouts;
import io.kinestream.models.summary.SummaryJson;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The files that recognize writes. They replace earlier ones only when all are complete. */
final class ResultFiles implements Consumer<Result>, AutoCloseable {
  private final Path folder;
  private final List<Lines> files = new ArrayList<>();
  private final Lines activities;
  private final Lines transitions;
  private final Lines intents;
  private final Bouts bouts;

  /** Each bout also goes to {@code watcher}. */
  ResultFiles(Path folder, Consumer<Bout> watcher) {
    this.folder = folder;
    try {
      Files.createDirectories(folder);
      activities = open("activities");
      transitions = open("transitions");
      intents = open("intents");
      Lines boutLines = open("bouts");
      bouts = new Bouts(watcher.andThen(bout -> boutLines.add(SummaryJson.write(bout))));
    } catch (IOException e) {
      throw new InputException("Results cannot be written to " + folder + ": " + e, e);
    }
  }

  private Lines open(String name) throws IOException {
    Lines lines = new Lines(name, folder.resolve(name + ".jsonl.partial"));
    files.add(lines);
    return lines;
  }

  @Override
  public void accept(Result result) {
    Lines lines =
        result instanceof Activity
            ? activities
            : result instanceof Transition ? transitions : intents;
    lines.add(ResultJson.write(result));
    bouts.accept(result);
  }

  /** Writes the last bout of a stream that has ended. */
  void end(StreamId stream) {
    bouts.end(stream);
  }

  /** Puts the files in place, and says how many lines each has. */
  String finish() {
    try {
      for (Lines lines : files) {
        lines.out.close();
        Files.move(
            lines.partial, folder.resolve(lines.name + ".jsonl"), StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files.stream()
        .map(lines -> lines.count + " " + lines.name)
        .collect(Collectors.joining(", "));
  }

  @Override
  public void close() {
    try {
      for (Lines lines : files) {
        lines.out.close();
        Files.deleteIfExists(lines.partial);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Lines {
    private final String name;
    private final Path partial;
    private final OutputStream out;
    private long count;

    Lines(String name, Path partial) throws IOException {
      this.name = name;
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
