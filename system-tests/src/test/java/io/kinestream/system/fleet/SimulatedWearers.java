package io.kinestream.system.fleet;

import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.kafka.TopicReader;
import io.kinestream.models.Model;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.Trainer;
import io.kinestream.rigs.trials.Clip;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.results.ResultJson;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Simulated wearers, small models of them, and what those give in this process. */
final class SimulatedWearers {
  static final Simulator PHONE = new Simulator(7, SensorSet.PHONE);

  private SimulatedWearers() {}

  static Path train(Path file, Simulator simulator, long seed, String recipe, String... settings) {
    ModelFile.write(train(simulator, seed, recipe, settings), file);
    return file;
  }

  private static StoredModel train(
      Simulator simulator, long seed, String recipe, String... settings) {
    return new Trainer(seed, Progress.SILENT)
        .train(simulator.circuits(1, 2, 2), Recipes.load(recipe).with(List.of(settings)));
  }

  /** Writes a model of the default recipe into a folder. It is trained once for all tests. */
  static Path model(Path folder) {
    Path file = folder.resolve("phone.model");
    ModelFile.write(Trained.MODEL, file);
    return file;
  }

  private static final class Trained {
    static final StoredModel MODEL =
        train(PHONE, 1, Recipes.DEFAULT, "scorer.epochs=1", "scorer.hidden=16");
  }

  /** Subjects that the models were not trained on, in packets of one second. */
  static List<Clip> clips(Simulator simulator, int subjects, int seconds) {
    return simulator.circuits(11, 10 + subjects, 1).stream()
        .map(recording -> inSeconds(Clip.of(recording, seconds)))
        .toList();
  }

  static List<Recording> part(List<Clip> clips, int index, int parts) {
    return clips.stream().map(clip -> clip.part(index, parts)).toList();
  }

  static List<Packet> packets(List<Clip> clips) {
    return clips.stream().flatMap(clip -> clip.packets().stream()).toList();
  }

  static List<Result> recognize(Path model, List<Packet> packets) {
    List<Result> results = new ArrayList<>();
    try (Recognizer recognizer = Model.load(model).recognizer(results::add, refusal -> {})) {
      packets.forEach(recognizer::accept);
    }
    return results;
  }

  static void send(KafkaConnection kafka, List<Packet> packets) {
    try (PacketProducer producer = new PacketProducer(kafka, PacketFormat.PROTOBUF)) {
      packets.forEach(producer::send);
      producer.flush();
    }
  }

  static List<Result> committed(KafkaConnection kafka) {
    List<Result> results = new ArrayList<>();
    try (TopicReader reader = TopicReader.fromStart(kafka, kafka.topics().results(), true)) {
      reader.readToEnd(record -> results.add(ResultJson.read(record.value())));
    }
    return results;
  }

  private static Clip inSeconds(Clip clip) {
    Packet first = clip.packets().get(0);
    FloatBuffer values =
        FloatBuffer.allocate(
            clip.packets().stream().mapToInt(packet -> packet.values().length).sum());
    clip.packets().forEach(packet -> values.put(packet.values()));
    Packet whole =
        new Packet(
            clip.stream(), first.timeMicros(), first.rateHz(), first.channels(), values.array());
    int rate = (int) whole.rateHz();
    return new Clip(
        clip.stream(),
        IntStream.range(0, whole.rows() / rate)
            .mapToObj(second -> whole.slice(second * rate, (second + 1) * rate))
            .toList());
  }
}
