package io.kinestream.rigs.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedOutputStream;
import io.kinestream.kafka.wire.PacketFormat;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.train.Trainer;
import io.kinestream.models.train.TrainingSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Any number of simulated wearers, and a model trained on another simulated subject. Every wearer
 * plays the same loop of samples from a different place, so that making a packet costs next to
 * nothing beside the job that is being measured.
 */
public final class SimulatedFleet {
  private static final int WEARER_STRIDE = 37;

  private final Workload workload;
  private final Path modelFile;
  private final Pipeline pipeline;
  private final List<float[]> loop = new ArrayList<>();
  private final Map<PacketFormat, List<byte[]>> tails = new EnumMap<>(PacketFormat.class);

  /** Trains the workload's model into a folder. */
  public static SimulatedFleet train(Workload workload, Path folder) {
    Path modelFile = folder.resolve(workload + ".model").toAbsolutePath();
    ModelFile.write(
        new Trainer(1, Progress.SILENT).train(workload.simulate(1), workload.recipe()), modelFile);
    return new SimulatedFleet(workload, modelFile);
  }

  SimulatedFleet(Workload workload, Path modelFile) {
    this.workload = workload;
    this.modelFile = modelFile;
    pipeline = Pipeline.load(modelFile);
    Frames samples =
        TrainingSet.align(workload.simulate(2).subList(0, 1), pipeline.schema(), Progress.SILENT)
            .get(0)
            .frames();
    int values = workload.rows() * samples.width();
    for (int packet = 0; packet < samples.count() / workload.rows(); packet++) {
      loop.add(Arrays.copyOfRange(samples.values(), packet * values, (packet + 1) * values));
    }
  }

  public Path modelFile() {
    return modelFile;
  }

  Workload workload() {
    return workload;
  }

  Pipeline pipeline() {
    return pipeline;
  }

  static String subject(int wearer) {
    return "w" + wearer;
  }

  static int wearer(byte[] subject) {
    int wearer = 0;
    for (int i = 1; i < subject.length; i++) {
      wearer = 10 * wearer + subject[i] - '0';
    }
    return wearer;
  }

  /** A wearer's packets from an index on, joined into one. */
  Packet packet(int wearer, int index, int count) {
    int size = loop.get(0).length;
    float[] values = new float[count * size];
    for (int i = 0; i < count; i++) {
      System.arraycopy(loop.get(place(wearer, index + i)), 0, values, i * size, size);
    }
    Schema schema = pipeline.schema();
    return new Packet(
        new StreamId(subject(wearer), ""),
        index * workload.packetMicros(),
        schema.rateHz(),
        schema.channels(),
        values);
  }

  /**
   * The bytes of one packet: its own subject and time, and then the rest, which was encoded once.
   */
  byte[] encode(int wearer, int index, PacketFormat format) {
    byte[] head = head(wearer, index * workload.packetMicros(), format);
    byte[] tail = tails.computeIfAbsent(format, this::encodeTails).get(place(wearer, index));
    byte[] bytes = Arrays.copyOf(head, head.length + tail.length);
    System.arraycopy(tail, 0, bytes, head.length, tail.length);
    return bytes;
  }

  /** Writes one wearer's first packets as plain CSV. */
  public void writeCsv(Path file, int packets) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("subject,time," + String.join(",", pipeline.schema().channels()) + "\n");
      for (int index = 0; index < packets; index++) {
        Packet packet = packet(0, index, 1);
        for (int row = 0; row < packet.rows(); row++) {
          out.write(subject(0) + "," + BigDecimal.valueOf(packet.timeOf(row), 6));
          for (int column = 0; column < packet.width(); column++) {
            out.write("," + packet.values()[row * packet.width() + column]);
          }
          out.write('\n');
        }
      }
    }
  }

  private int place(int wearer, int index) {
    return (wearer * WEARER_STRIDE + index) % loop.size();
  }

  private List<byte[]> encodeTails(PacketFormat format) {
    return IntStream.range(0, loop.size())
        .mapToObj(
            index -> {
              Packet packet = packet(0, index, 1);
              byte[] whole = format.encode(packet);
              return Arrays.copyOfRange(
                  whole, head(0, packet.timeMicros(), format).length, whole.length);
            })
        .toList();
  }

  private static byte[] head(int wearer, long timeMicros, PacketFormat format) {
    if (format == PacketFormat.JSON) {
      return ("{\"subject\":\"" + subject(wearer) + "\",\"time_us\":" + timeMicros).getBytes(UTF_8);
    }
    byte[] bytes = new byte[32];
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    try {
      out.writeString(1, subject(wearer));
      if (timeMicros != 0) {
        out.writeInt64(3, timeMicros);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Arrays.copyOf(bytes, out.getTotalBytesWritten());
  }
}
