package io.kinestream.rigs.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedOutputStream;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.models.train.Trainer;
import io.kinestream.wire.packets.PacketFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.FloatBuffer;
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

  private static final List<String> PHONE_PAGE_CHANNELS =
      List.of("acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z");

  private final Workload workload;
  private final List<String> channels;
  private final Map<String, String> units;
  private final Path modelFile;
  private final Pipeline pipeline;
  private final List<float[]> loop = new ArrayList<>();
  private final Map<PacketFormat, List<byte[]>> tails = new EnumMap<>(PacketFormat.class);

  /** Trains the workload's model into a folder, unless that is ready-made. */
  public static SimulatedFleet train(Workload workload, Path folder) {
    if (workload == Workload.EVERYDAY) {
      return new SimulatedFleet(workload, Path.of(ReadyModel.EVERYDAY.key()));
    }
    Path modelFile = folder.resolve(workload + ".model").toAbsolutePath();
    ModelFile.write(
        new Trainer(1, Progress.SILENT).train(workload.simulate(1), workload.recipe()), modelFile);
    return new SimulatedFleet(workload, modelFile);
  }

  public SimulatedFleet(Workload workload, Path modelFile) {
    this.workload = workload;
    this.modelFile = modelFile;
    pipeline = Pipeline.load(modelFile);
    boolean phonePage = workload == Workload.EVERYDAY;
    channels = phonePage ? PHONE_PAGE_CHANNELS : pipeline.schema().channels();
    units = phonePage ? Map.of("acc", "g") : Map.of();
    List<Packet> packets = new ArrayList<>();
    workload.simulate(2).get(0).read(packets::add);
    FloatBuffer all =
        FloatBuffer.allocate(packets.stream().mapToInt(packet -> packet.values().length).sum());
    packets.forEach(packet -> all.put(packet.values()));
    float[] samples = all.array();
    for (int i = 0; phonePage && i < samples.length; i++) {
      samples[i] = Math.round(1000 * samples[i]) / 1000f;
    }
    int values = workload.rows() * channels.size();
    for (int from = 0; from + values <= samples.length; from += values) {
      loop.add(Arrays.copyOfRange(samples, from, from + values));
    }
  }

  public Path modelFile() {
    return modelFile;
  }

  public Workload workload() {
    return workload;
  }

  public Pipeline pipeline() {
    return pipeline;
  }

  public static String subject(int wearer) {
    return "w" + wearer;
  }

  public static int wearer(byte[] subject) {
    int wearer = 0;
    for (int i = 1; i < subject.length; i++) {
      wearer = 10 * wearer + subject[i] - '0';
    }
    return wearer;
  }

  /** A wearer's packets from an index on, joined into one. */
  public Packet packet(int wearer, int index, int count) {
    int size = loop.get(0).length;
    float[] values = new float[count * size];
    for (int i = 0; i < count; i++) {
      System.arraycopy(loop.get(place(wearer, index + i)), 0, values, i * size, size);
    }
    return new Packet(
        new StreamId(subject(wearer), ""),
        index * workload.packetMicros(),
        workload.rateHz(),
        channels,
        channels.size(),
        values,
        null,
        units,
        Packet.Order.UNSTATED);
  }

  /**
   * The bytes of one packet: its own subject and time, and then the rest, which was encoded once.
   */
  public byte[] encode(int wearer, int index, PacketFormat format) {
    byte[] head = head(wearer, index * workload.packetMicros(), format);
    byte[] tail = tails.computeIfAbsent(format, this::encodeTails).get(place(wearer, index));
    byte[] bytes = Arrays.copyOf(head, head.length + tail.length);
    System.arraycopy(tail, 0, bytes, head.length, tail.length);
    return bytes;
  }

  /** Writes one wearer's first packets as plain CSV. */
  public void writeCsv(Path file, int packets) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("subject,time," + String.join(",", channels) + "\n");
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
