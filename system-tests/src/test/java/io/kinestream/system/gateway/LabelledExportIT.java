package io.kinestream.system.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.datasets.Datasets;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.gateway.formats.Upload;
import io.kinestream.gateway.topics.GatewayTopics;
import io.kinestream.gateway.topics.LabelledExport;
import io.kinestream.gateway.topics.TopicWriter;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.system.testing.SharedBroker;
import io.kinestream.wire.packets.PacketFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Names on their way from the labelled topic, through CSV, to the readers that training uses. */
class LabelledExportIT {
  private static final int ROWS = 10;

  /** Between slashes. */
  private static final String AWKWARD =
      "+4477/'+4477/''+4477/4477/007/ann/ ann/ann / /=1+1/@x/-/\t=1/\uFF1D1/a;=1/a,=1/\"=1/1;2;3;4/1|2|3|4"
          + "/1\t2\t3\t4/1,5/'t Hooft/'a'/\"a\"/a\nb/a\r/\0/caf\u00e9/cafe\u0301/\u00a0a/a\u00a0/\uFEFFa"
          + "/\uD83D\uDE00/+\uD83D\uDE00/a\\u0020/'a\\u0020/a#/a\\/#a/$1/NA/null/subject/time/t/label"
          + "/labels/activity/battery/id/type/start/end/emg[2]/a (g)/a_Timestamp_CAL/SampleTimeFine"
          + "/AccZ/acc_z/accel z/Metadata/Annotation/gyro/__MACOSX/10:00:00/sep=;";

  private record Names(
      String subject, List<String> channels, String unit, String label, int rows) {}

  @TempDir Path folder;

  @Test
  void everyNameIsReadBackAsItWasSentAndNoCellIsAFormula() throws IOException {
    List<Names> sent = new ArrayList<>();
    KafkaConnection kafka = SharedBroker.topics("export");
    GatewayTopics.create(kafka);
    try (TopicWriter writer = new TopicWriter(kafka, Optional::empty)) {
      List<CompletableFuture<Void>> writes = new ArrayList<>();
      for (String name : names()) {
        List<String> channels = List.of("acc_x", name, name.equals("end") ? "start" : "end");
        Packet packet =
            new Packet(
                    new StreamId(name, "a"),
                    1_700_000_000_000_000L,
                    50,
                    channels,
                    new float[3 * ROWS])
                .withUnits(Map.of(name, "m/s^2", "accelerometer", "mg"));
        Upload upload =
            new Upload(
                List.of(
                    new Upload.Encoded(
                        packet, PacketFormat.JSON, PacketFormat.JSON.encode(packet))),
                "");
        writes.add(writer.write(upload, name));
        writes.add(writer.write(upload, name));
        sent.add(new Names(name, channels, "m/s^2", name, ROWS));
      }
      writes.forEach(CompletableFuture::join);
    }

    assertThat(LabelledExport.write(kafka, Set.of(), folder))
        .allMatch(total -> total.seconds() == ROWS / 50.0)
        .map(LabelledExport.Total::label)
        .containsExactlyInAnyOrderElementsOf(names());
    assertThat(Datasets.open(folder, new ReadOptions(), Progress.SILENT).recordings())
        .map(LabelledExportIT::read)
        .containsExactlyInAnyOrderElementsOf(sent);
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        // With each quoted comma put aside, these are all the places where a cell can begin.
        assertThat(Files.readAllLines(file, UTF_8))
            .hasSize(1 + ROWS)
            .map(line -> line.replaceAll("\"(.)(?:[^\"]|\"\")*+\"", "$1"))
            .noneMatch(line -> line.matches("(?s)(.*[,;\\t])?[\\p{Z}\"]*[-=+@\uFF1D].*"));
      }
    }
  }

  private static Set<String> names() {
    Set<String> names = new LinkedHashSet<>(List.of(AWKWARD.split("/", -1)));
    names.add("-" + "(".repeat(255));
    String letters = "a1 '\"\\u0,;|=+-@#()[].\t\n\u00a0\u0301\u2028";
    Random random = new Random(3);
    while (names.size() < 300) {
      names.add(
          random
              .ints(1 + random.nextInt(6), 0, letters.length())
              .mapToObj(at -> letters.substring(at, at + 1))
              .collect(Collectors.joining()));
    }
    return names;
  }

  private static Names read(Recording recording) {
    List<Packet> packets = new ArrayList<>();
    LabelTrack labels = recording.read(packets::add);
    Packet first = packets.get(0);
    assertThat(first.units()).containsKey("acc_x");
    return new Names(
        recording.stream().subject(),
        first.channels(),
        first.units().getOrDefault(first.channels().get(1), ""),
        labels.marks().get(0).label(),
        packets.stream().mapToInt(Packet::rows).sum());
  }
}
