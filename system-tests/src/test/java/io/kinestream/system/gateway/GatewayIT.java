package io.kinestream.system.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.gateway.Gateway;
import io.kinestream.gateway.access.OperatorToken;
import io.kinestream.gateway.formats.Bodies;
import io.kinestream.gateway.formats.ServedModel;
import io.kinestream.gateway.formats.Upload;
import io.kinestream.gateway.http.HttpSettings;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.models.Activity;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.Client;
import io.kinestream.system.testing.SharedBroker;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.results.ResultJson;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The gateway's routes and limits. */
class GatewayIT extends GatewayCase {
  @Test
  void everyFormOfBodyIsInKafkaOnceItIsAnswered() throws Exception {
    byte[] protobuf =
        PacketFormat.PROTOBUF.encode(
            new Packet(new StreamId("forms", ""), 6, 50, List.of("acc_x"), new float[] {1}));
    expect(operator.post(PACKETS, packet("forms", 1)), 200, "\"packets\":1");
    expect(
        operator.post(PACKETS, "[" + packet("forms", 2) + ",\n" + packet("forms", 3) + "]"),
        200,
        "\"packets\":2");
    expect(
        operator.send(
            "POST",
            PACKETS,
            Client.gzip((packet("forms", 4) + "\r\n" + packet("forms", 5) + "\n").getBytes(UTF_8)),
            "Content-Encoding",
            "gzip"),
        200,
        "\"packets\":2");
    expect(
        operator.send("POST", PACKETS, protobuf, "Content-Type", "application/x-protobuf"),
        200,
        "\"packets\":1");
    expect(
        new Client(gateway.port(), "").post(PACKETS + "?token=" + TOKEN, packet("forms", 7)),
        200,
        "");
    expect(
        new Client(gateway.port(), "")
            .send("POST", PACKETS, packet("forms", 8).getBytes(UTF_8), "Authorization", TOKEN),
        200,
        "");
    assertThat(written("forms")).containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L);
    expect(operator.get("/health"), 200, "ok");
    expect(
        new Client(gateway.port(), "").get("/metrics"),
        200,
        "kinestream_gateway_requests_total{door=\"packets\",status=\"200\"}");
  }

  @Test
  void aBadPacketIsNamedAndNothingOfItsRequestIsWritten() throws Exception {
    String good = packet("bad", 1);
    expect(operator.post(PACKETS, good + good.replace("50", "\"fast\"")), 400, "Packet 2: rate_hz");
    expect(operator.post(PACKETS, packet("bad", 1_700_000_000_000_000_000L)), 400, "nanoseconds");
    expect(operator.post(PACKETS, good.replace("acc_x", "pulse")), 400, "missing_channels");
    expect(operator.post(PACKETS, good + "{"), 400, "malformed");
    expect(
        operator.send("POST", PACKETS, good.getBytes(UTF_8), "Content-Encoding", "br"),
        415,
        "gzip");
    expect(operator.get(PACKETS), 405, "POST");
    assertThat(written("bad")).isEmpty();
  }

  @Test
  void onlyWhatWasUnderstoodIsStoredAndThatIsCompressed() throws Exception {
    KafkaConnection own = SharedBroker.topics("padded");
    String plain = packet("padded", 1).replace("[[1]]", "[" + "[0.5],".repeat(9999) + "[0.5]]");
    String padded = plain.replace("{", "{\"pad\":\"" + "x".repeat(800_000) + "\",   ");
    try (Gateway fresh =
            Gateway.start(
                own,
                Gateway.Home.of(new OperatorToken(TOKEN)),
                ServedModel.unknown(List.of()),
                HttpSettings.onLoopback(0),
                null);
        Admin admin = Admin.create(own.clientProperties(Map.of()))) {
      expect(
          new Client(fresh.port(), fresh.tokenOf("padded"))
              .send("POST", PACKETS + "?label=a", Client.gzip(padded.repeat(8).getBytes(UTF_8))),
          200,
          "\"packets\":8");
      List<String> topics = List.of("padded.samples", "padded.labelled");
      List<String> stored = new ArrayList<>();
      try (TopicReader reader = TopicReader.fromStart(own, topics, true)) {
        reader.readToEnd(record -> stored.add(new String(record.value(), UTF_8)));
      }
      assertThat(stored).hasSize(16).containsOnly(plain.replace(":50,", ":50.0,"));
      long onDisk =
          admin.describeLogDirs(List.of(1)).allDescriptions().get().get(1).values().stream()
              .flatMap(directory -> directory.replicaInfos().entrySet().stream())
              .filter(replica -> topics.contains(replica.getKey().topic()))
              .mapToLong(replica -> replica.getValue().size())
              .sum();
      assertThat(onDisk).isBetween(1L, 16L * plain.length() / 10);
    }
  }

  @Test
  void aDeviceIsRefusedPastItsBytesAndOthersAreNot() throws Exception {
    String thin =
        packet("heavy", 1).replace("[[1]]", "[" + "[1],".repeat(99) + "[1]]").repeat(2500);
    try (Gateway strict = strict(50, 100)) {
      Client heavy = new Client(strict.port(), strict.tokenOf("heavy"));
      expect(heavy.post(PACKETS, thin), 200, "");
      expect(heavy.post(PACKETS, thin), 429, "1 MiB a day");
      expect(
          new Client(strict.port(), strict.tokenOf("light")).post(PACKETS, packet("light", 1)),
          200,
          "");
    }
    assertThat(written("heavy")).hasSize(2500);
  }

  @Test
  void slowSamplesAndDaysInOneBodyAreRefused() throws Exception {
    expect(
        operator.post(PACKETS, packet("slow", 1).replace(":50", ":0.1")),
        400,
        "too slow to recognise");
    String longest =
        packet("slow", 1)
            .replace(":50", ":8")
            .replace("[[1]]", "[" + "[1],".repeat(19_999) + "[1]]");
    expect(operator.post(PACKETS, longest.repeat(35)), 413, "24 hours");
    assertThat(written("slow")).isEmpty();
  }

  @Test
  void theUsersOwnTimeoutsAreTaken(@TempDir Path folder) throws Exception {
    for (String setting :
        List.of(
            "request.timeout.ms=30000",
            "linger.ms=1500",
            "default.api.timeout.ms=9000",
            "delivery.timeout.ms=3000")) {
      Path file = Files.writeString(folder.resolve("kafka.properties"), setting);
      assertThat(
              Cli.ok(
                      "device",
                      "list",
                      "--bootstrap-servers",
                      KAFKA.bootstrapServers(),
                      "--kafka-config",
                      file)
                  .out())
          .as(setting)
          .isNotEmpty();
    }
  }

  @Test
  void aBodyPastALimitIsRefused() throws Exception {
    String good = packet("big", 1);
    expect(operator.post(PACKETS, good + " ".repeat(Bodies.MAX_BYTES - good.length())), 200, "");
    assertThat(exchange(gateway, head("Content-Length: " + (Bodies.MAX_BYTES + 1))))
        .startsWith("HTTP/1.1 413");
    assertThat(
            exchange(
                gateway, head("Transfer-Encoding: chunked") + "400001\r\n" + " ".repeat(0x400001)))
        .startsWith("HTTP/1.1 413");
    expect(
        operator.send("POST", PACKETS, Client.gzip(new byte[Bodies.MAX_UNPACKED_BYTES + 1])),
        413,
        "unpacks to more");
    expect(operator.post(PACKETS, good.repeat(Upload.MAX_PACKETS + 1)), 413, "10000 packets");
    expect(
        operator.post(PACKETS, good.replace("[[1]]", "[" + "[1],".repeat(20_000) + "[1]]")),
        413,
        "20000 samples");
    for (String route : List.of(PACKETS, "/v1/sensor-logger", "/v1/phyphox")) {
      expect(operator.post(route, "{\"a\":".repeat(100)), 413, "nesting");
    }
    assertThat(exchange(gateway, head("Padding: " + "x".repeat(9000))))
        .startsWith("HTTP/1.1 431")
        .doesNotContain(TOKEN);
    assertThat(written("big")).hasSize(1);
    Client.eventually(
        "the bodies' memory to be free",
        () -> operator.get("/metrics").body().contains("receiving_bytes 0\n"));
  }

  private static String head(String header) {
    return "POST /v1/packets HTTP/1.1\r\nHost: h\r\nAuthorization: Bearer "
        + TOKEN
        + "\r\n"
        + header
        + "\r\n\r\n";
  }

  private static Socket connect(Gateway to, String request) throws IOException {
    Socket socket = new Socket("127.0.0.1", to.port());
    socket.setSoTimeout(30_000);
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  private static String exchange(Gateway to, String request) throws IOException {
    try (Socket socket = connect(to, request)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void tooFastAndTooSlowClientsAreRefusedAndOthersAreNot() throws Exception {
    try (Gateway strict = strict(1, 100)) {
      Client hasty = new Client(strict.port(), strict.tokenOf("hasty"));
      Client.eventually(
          "a 429",
          () -> {
            HttpResponse<String> answer = hasty.get("/v1/device");
            return answer.statusCode() == 429
                && answer.headers().firstValue("Retry-After").isPresent();
          });
      expect(new Client(strict.port(), strict.tokenOf("calm")).get("/v1/device"), 200, "calm");
      // Behind a proxy, loopback is open to the network too.
      expect(new Client(strict.port(), "").get("/metrics"), 401, "unauthorized");

      try (Socket body = connect(strict, head("Content-Length: 100000"))) {
        Client.eventually(
            "an answer to a trickling body",
            () -> {
              body.getOutputStream().write(' ');
              return body.getInputStream().available() > 0;
            });
        assertThat(new String(body.getInputStream().readNBytes(12), UTF_8))
            .isEqualTo("HTTP/1.1 408");
      }
      try (Socket headers = connect(strict, "GET / HTTP/1.1\r\nSlow: ")) {
        assertThatThrownBy(
                () ->
                    Client.eventually(
                        "the end of trickling headers",
                        () -> {
                          headers.getOutputStream().write('x');
                          return false;
                        }))
            .isInstanceOf(IOException.class);
      }
    }
  }

  @Test
  void aConnectionPastTheLimitWaitsUntilAStalledOneIsClosed() throws Exception {
    String request =
        "GET /metrics?token=" + TOKEN + " HTTP/1.1\r\nHost: h\r\nConnection: close\r\n\r\n";
    try (Gateway strict = strict(50, 1);
        Socket holder = connect(strict, "GET /health HTTP/1.1\r\nHost: h\r\n\r\n")) {
      assertThat(holder.getInputStream().read()).isEqualTo('H');
      assertThat(exchange(strict, request)).contains("kinestream_gateway_connections 1\n");
    }
  }

  @Test
  void labelledPacketsAreExportedOnceAndAsInertText(@TempDir Path folder) throws Exception {
    for (int i = 0; i < 2; i++) {
      expect(
          operator.post(PACKETS + "?label=%3Da,b", packet("../p", 1_700_000_000_020_000L)),
          200,
          "");
    }
    Cli.ok("device", "export", "--bootstrap-servers", KAFKA.bootstrapServers(), "--out", folder);
    assertThat(folder.resolve("___p-1.csv"))
        .hasContent("subject,time,acc_x,label\n../p,1700000000.020000,1.0,\"'=a,b\"");
    assertThat(
            Cli.refusal(
                "device",
                "export",
                "--bootstrap-servers",
                KAFKA.bootstrapServers(),
                "--out",
                folder))
        .contains("is not empty");
  }

  @Test
  void aBacklogDoesNotReplaceALiveActivity() throws Exception {
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            KAFKA.clientProperties(Map.of()),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      for (byte[] value :
          List.of(
              activity("n", 1, "before"),
              activity("n", 9, "live"),
              activity("n", 2, "backlog"),
              "no result".getBytes(UTF_8),
              activity("last", 1, "any"))) {
        producer.send(new ProducerRecord<>("kinestream.activities", 0, null, value));
      }
    }
    Client.eventually("the last", () -> operator.get("/v1/subjects/last").statusCode() == 200);
    expect(operator.get("/v1/subjects/n"), 200, "\"activity\":\"live\"");
  }

  private static byte[] activity(String subject, long timeMicros, String name) {
    return ResultJson.write(
        new Activity(
            new StreamId(subject, ""), "m", timeMicros, name, 1, null, List.of(), Map.of()));
  }
}
