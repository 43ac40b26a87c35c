package io.kinestream.system.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.datasets.Datasets;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.train.Trainer;
import io.kinestream.system.testing.RealData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The starts of some real recordings from six leg sensors, and quick models of them. */
record LegWalks(List<Recording> training, List<Recording> unseen) {
  static LegWalks read() {
    List<Recording> all = Datasets.open(RealData.file("hugadb.zip"));
    // These sessions have walking and stairs, which the intent recipes need.
    return new LegWalks(
        heads(all, 2000, "01_04", "01_05"), heads(all, 900, "04_07", "09_07", "12_07", "16_07"));
  }

  /** Trains a built-in recipe into a folder. */
  Path train(String recipe, Path folder) throws IOException {
    Path file = folder.resolve(recipe + ".model");
    ModelFile.write(
        new Trainer(1, Progress.SILENT).train(training, QuickRecipes.load(recipe)), file);
    return file;
  }

  private static List<Recording> heads(List<Recording> all, int rows, String... sessions) {
    return Stream.of(sessions)
        .map(
            session ->
                all.stream()
                    .filter(recording -> recording.stream().session().endsWith(session))
                    .findFirst()
                    .orElseThrow())
        .map(recording -> head(recording, rows))
        .toList();
  }

  static Recording head(Recording recording, int rows) {
    List<Packet> packets = new ArrayList<>();
    LabelTrack labels =
        recording.read(
            packet -> {
              int room = rows - packets.stream().mapToInt(Packet::rows).sum();
              if (room > 0) {
                packets.add(packet.slice(0, Math.min(room, packet.rows())));
              }
            });
    return Recording.of(recording.stream(), packets, labels);
  }

  static List<Result> recognize(Path model, List<Recording> recordings) {
    List<Result> results = new ArrayList<>();
    try (Recognizer recognizer = Pipeline.load(model).recognizer(results::add, refusal -> {})) {
      recordings.forEach(recording -> recording.read(recognizer::accept));
    }
    return results;
  }

  /** The sort is stable, so each stream's results of a kind must also come in the same order. */
  static void assertSame(List<Result> actual, List<Result> expected) {
    Comparator<Result> order =
        Comparator.comparing((Result result) -> result.stream().subject())
            .thenComparing(result -> result.getClass().getName());
    List<Result> got = actual.stream().sorted(order).toList();
    List<Result> wanted = expected.stream().sorted(order).toList();
    assertThat(wanted).isNotEmpty();
    for (int i = 0; i < Math.min(got.size(), wanted.size()); i++) {
      assertThat(withoutConfidence(got.get(i))).isEqualTo(withoutConfidence(wanted.get(i)));
      assertThat(got.get(i).confidence()).isCloseTo(wanted.get(i).confidence(), within(1e-4));
    }
    assertThat(got.size()).isEqualTo(wanted.size());
  }

  private static String withoutConfidence(Result result) {
    return result.toString().replaceAll("confidence=[^,\\]]*", "");
  }
}
