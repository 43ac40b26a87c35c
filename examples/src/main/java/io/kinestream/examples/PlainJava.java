package io.kinestream.examples;

import io.kinestream.models.Model;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Uses a model with no Flink and no Kafka. */
public final class PlainJava {
  private PlainJava() {}

  /** The changes of activity in one wearer's samples, given at the model's rate and channels. */
  public static List<String> changes(Path modelFile, String subject, List<float[]> samples) {
    Model model = Model.load(modelFile);
    StreamId stream = new StreamId(subject, "");
    List<String> changes = new ArrayList<>();
    Consumer<Result> results =
        result -> {
          if (result instanceof Transition change) {
            changes.add(change.from() + " -> " + change.to());
          }
        };
    try (Recognizer recognizer =
        model.recognizer(results, refusal -> System.err.println(refusal.detail()))) {
      for (int i = 0; i < samples.size(); i++) {
        long timeMicros = Math.round(i * 1e6 / model.rateHz());
        recognizer.accept(
            new Packet(stream, timeMicros, model.rateHz(), model.channels(), samples.get(i)));
      }
    }
    return changes;
  }
}
