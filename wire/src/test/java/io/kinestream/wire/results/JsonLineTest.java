package io.kinestream.wire.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class JsonLineTest {
  @Test
  void anyTextOfAnyLengthIsReadBack() throws IOException {
    for (String text :
        List.of("", "ada", "a\"b", "a\\b", "a\nb", "é😀", "x".repeat(999), "é".repeat(999))) {
      byte[] json = new JsonLine().raw("[").text(text).raw(",").text(text).raw("]").toBytes();

      assertThat(new ObjectMapper().readValue(json, String[].class)).containsExactly(text, text);
    }
  }

  @Test
  void numbersKeepTheirDigitsAsTheLineGrows() {
    JsonLine line = new JsonLine();
    for (int i = 0; i < 50; i++) {
      line.number(Long.MIN_VALUE).raw(" ").decimal(7, 1000).raw(" ").decimal(1230, 10);
    }

    assertThat(new String(line.toBytes(), UTF_8))
        .isEqualTo((Long.MIN_VALUE + " 0.007 123.0").repeat(50));
  }
}
