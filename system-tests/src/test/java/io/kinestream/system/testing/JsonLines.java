package io.kinestream.system.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Records as users get them: a JSON object a line. */
public final class JsonLines {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A network's sums differ in their last bits with the processor and the size of the batch. */
  private static final List<String> INEXACT = List.of("confidence", "mean_confidence");

  private JsonLines() {}

  public static List<JsonNode> parse(String lines) throws IOException {
    return JSON.readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll();
  }

  public static List<JsonNode> read(Path file) throws IOException {
    return parse(text(file));
  }

  /** A file's text, unpacked if its name ends in .gz. */
  public static String text(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(
          (file.toString().endsWith(".gz") ? new GZIPInputStream(in) : in).readAllBytes(), UTF_8);
    }
  }

  public static void writeGzipped(Path file, List<?> records) throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      for (Object record : records) {
        out.write((record + "\n").getBytes(UTF_8));
      }
    }
  }

  /** Each subject's records must have the same fields and values, and come in the same order. */
  public static void assertSame(String what, List<JsonNode> actual, List<JsonNode> expected) {
    Comparator<JsonNode> bySubject = Comparator.comparing(line -> line.path("subject").asText());
    List<JsonNode> got = actual.stream().sorted(bySubject).toList();
    List<JsonNode> wanted = expected.stream().sorted(bySubject).toList();
    for (int i = 0; i < Math.min(got.size(), wanted.size()); i++) {
      assertThat(exact(got.get(i))).as("%s %d", what, i).isEqualTo(exact(wanted.get(i)));
      for (String field : INEXACT) {
        assertThat(got.get(i).path(field).asDouble(-1))
            .as("%s of %s", field, got.get(i))
            .isCloseTo(wanted.get(i).path(field).asDouble(-1), within(1e-3));
      }
    }
    assertThat(got.size()).as("the number of %s", what).isEqualTo(wanted.size());
  }

  private static Object exact(JsonNode line) {
    return line.<ObjectNode>deepCopy().remove(INEXACT);
  }
}
