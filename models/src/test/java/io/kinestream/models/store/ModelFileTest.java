package io.kinestream.models.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Waves;
import io.kinestream.models.runtime.Pipeline;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelFileTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<Packet> SAMPLES = List.of(Waves.packet("unseen").slice(0, 150));

  @TempDir private Path folder;

  private byte[] written() throws IOException {
    Path file = folder.resolve("new folder/waves.model");
    ModelFile.write(Waves.model(), file);
    return Files.readAllBytes(file);
  }

  private static Pipeline load(byte[] bytes) {
    return Pipeline.load(new ByteArrayInputStream(bytes), "waves.model");
  }

  private static byte[] withManifest(byte[] model, Consumer<ObjectNode> change) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(model));
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.setLevel(0);
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        byte[] content = in.readAllBytes();
        if (entry.getName().equals("manifest.json")) {
          ObjectNode manifest = (ObjectNode) JSON.readTree(content);
          change.accept(manifest);
          content = JSON.writeValueAsBytes(manifest);
        }
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(content);
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void aSavedModelHasTheSameIdAndResults() throws IOException {
    Pipeline loaded = load(written());
    assertThat(loaded.stored().provenance()).isEqualTo(Waves.model().provenance());
    assertThat(Waves.recognize(loaded, SAMPLES))
        .isNotEmpty()
        .isEqualTo(Waves.recognize(Pipeline.of(Waves.model()), SAMPLES));
  }

  @Test
  void aMissingCutForeignOrNewerFileGetsAPlainMessage() throws IOException {
    byte[] whole = written();
    byte[] newer = withManifest(whole, manifest -> manifest.put("format_version", 99));
    assertThatThrownBy(() -> Pipeline.load(folder.resolve("none")))
        .hasMessageContaining("There is no model file");
    assertThatThrownBy(() -> load(Arrays.copyOf(whole, whole.length / 2)))
        .hasMessageContaining("waves.model")
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> load("subject,time".getBytes(UTF_8)))
        .hasMessageContaining("not a model file");
    assertThatThrownBy(() -> load(newer)).hasMessageContaining("format version 99");
  }

  @Test
  void aManifestPastItsLimitIsRefused() throws IOException {
    byte[] large =
        withManifest(written(), manifest -> manifest.put("padding", "x".repeat(9 << 20)));
    assertThatThrownBy(() -> load(large)).hasMessageContaining("past the limits");
  }

  @Test
  void damagedBytesAreRefusedOrHarmless() throws IOException {
    byte[] whole = written();
    Random random = new Random(7);
    int refused = 0;
    for (int i = 0; i < 100; i++) {
      byte[] damaged =
          i % 4 == 0 ? Arrays.copyOf(whole, 1 + random.nextInt(whole.length)) : whole.clone();
      damaged[random.nextInt(Math.min(damaged.length, i % 2 == 0 ? damaged.length : 2000))] ^=
          (byte) (1 + random.nextInt(255));
      try {
        assertThat(load(damaged).id()).isEqualTo(load(whole).id());
      } catch (InputException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(50);
  }

  @Test
  void anEditedManifestIsRefusedOrGivesFiniteResults() throws IOException {
    byte[] whole = written();
    List<JsonNode> values =
        JSON.readTree(
                "[null, -1, 0, 1, 3, 1e30, \"\", \"0ms\", \"60min\", [], {}, [1], [\"a\"], true]")
            .valueStream()
            .toList();
    Random random = new Random(8);
    int refused = 0;
    for (int i = 0; i < 150; i++) {
      byte[] edited =
          withManifest(
              whole,
              manifest ->
                  replaceSomething(manifest, values.get(random.nextInt(values.size())), random));
      try {
        try (Recognizer recognizer =
            load(edited)
                .recognizer(
                    result -> assertThat(result.confidence()).isBetween(0.0, 1.0), refusal -> {})) {
          SAMPLES.forEach(recognizer::accept);
        }
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("waves.model");
        refused++;
      }
    }
    assertThat(refused).isBetween(30, 149);
  }

  private static void replaceSomething(ObjectNode node, JsonNode value, Random random) {
    List<String> names = node.propertyStream().map(Map.Entry::getKey).toList();
    List<String> sections =
        names.stream()
            .filter(name -> node.get(name).isObject() && !node.get(name).isEmpty())
            .toList();
    if (!sections.isEmpty() && random.nextInt(4) > 0) {
      replaceSomething(
          (ObjectNode) node.get(sections.get(random.nextInt(sections.size()))), value, random);
    } else {
      node.set(names.get(random.nextInt(names.size())), value);
    }
  }
}
