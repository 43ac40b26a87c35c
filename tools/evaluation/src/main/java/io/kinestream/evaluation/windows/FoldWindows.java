package io.kinestream.evaluation.windows;

import io.kinestream.evaluation.plan.Fold;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.methods.imported.SampleWindows;
import io.kinestream.models.recipe.LabelMap;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.signal.ChannelSpec;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.store.PartialFile;
import io.kinestream.models.train.TrainingSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Writes a fold's windows as a model would feed them to its graph, if that model had been imported
 * with the fold's training data: aligned, converted, and repaired by the ranges of that data.
 */
public record FoldWindows(SampleWindows frontEnd, LabelMap labelMap, Progress progress) {
  /** Bounds the memory of the windows that are made at once. */
  private static final int VALUES_AT_ONCE = 1 << 22;

  /** How many windows a fold's files have. */
  public record Counts(int training, int test) {}

  /**
   * Writes the labelled windows of the training part as train.npz, and every window of the test
   * part as test.npz, since a live answer is due whether or not its window has a label.
   */
  public Counts write(Fold fold, Path folder) {
    Schema schema = frontEnd.schema();
    List<Segment> training = aligned(fold.training());
    SignalGuard guard =
        new SignalGuard(
            schema,
            training.isEmpty() ? SignalGuard.unlearnt(schema) : SignalGuard.fit(schema, training));
    try {
      Files.createDirectories(folder);
      return new Counts(
          write(training, guard, true, folder.resolve("train.npz")),
          write(aligned(fold.test()), guard, false, folder.resolve("test.npz")));
    } catch (IOException e) {
      throw new InputException("The windows cannot be written to " + folder + ": " + e, e);
    }
  }

  private List<Segment> aligned(List<Fold.Part> parts) {
    return TrainingSet.align(
        parts.stream().map(Fold.Part::recording).toList(), frontEnd.schema(), labelMap, progress);
  }

  private int write(List<Segment> segments, SignalGuard guard, boolean onlyLabelled, Path file)
      throws IOException {
    LongStream.Builder labels = LongStream.builder();
    LongStream.Builder times = LongStream.builder();
    List<StreamId> streams = new ArrayList<>();
    for (Segment segment : segments) {
      for (int last = frontEnd.length() - 1;
          last < segment.labels().length;
          last += frontEnd.hop()) {
        if (!onlyLabelled || segment.labels()[last] != Segment.UNLABELLED) {
          labels.add(segment.labels()[last]);
          times.add(segment.frames().timesMicros()[last]);
          streams.add(segment.stream());
        }
      }
    }
    Schema schema = frontEnd.schema();
    Path partial = PartialFile.of(file);
    try (NumpyArchive archive = new NumpyArchive(partial)) {
      archive.start(
          "x",
          "<f4",
          streams.size(),
          frontEnd.timeFirst() ? frontEnd.length() : schema.width(),
          frontEnd.timeFirst() ? schema.width() : frontEnd.length());
      for (int i = 0; i < segments.size(); i++) {
        Segment raw = segments.get(i);
        append(raw.withFrames(guard.clean(guard.start(), raw.frames())), onlyLabelled, archive);
        progress.advance("Writing " + file, i + 1, segments.size());
      }
      archive.put("y", labels.build().toArray());
      archive.put("time_us", times.build().toArray());
      archive.put("subject", streams.stream().map(StreamId::subject).toList());
      archive.put("session", streams.stream().map(StreamId::session).toList());
      archive.put("labels", schema.labels());
      archive.put("channels", schema.channels());
      archive.put("units", schema.specs().stream().map(ChannelSpec::unit).toList());
      archive.put("rate_hz", schema.rateHz());
      archive.put("hop", frontEnd.hop());
    }
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    return streams.size();
  }

  private void append(Segment segment, boolean onlyLabelled, NumpyArchive archive)
      throws IOException {
    StageState state = frontEnd.start();
    int width = frontEnd.width();
    int rows = VALUES_AT_ONCE / width * frontEnd.hop();
    int last = frontEnd.length() - 1;
    for (int from = 0; from < segment.labels().length; from += rows) {
      int to = Math.min(segment.labels().length, from + rows);
      Frames.Builder windows = new Frames.Builder(width, (to - from) / frontEnd.hop() + 1);
      frontEnd.push(state, segment.frames().rows(from, to), windows);
      for (int window = 0; window < windows.count(); window++, last += frontEnd.hop()) {
        if (!onlyLabelled || segment.labels()[last] != Segment.UNLABELLED) {
          archive.append(windows.values(), window * width, width);
        }
      }
    }
  }
}
