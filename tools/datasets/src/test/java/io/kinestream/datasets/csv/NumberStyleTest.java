package io.kinestream.datasets.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class NumberStyleTest {
  private static double read(String text, NumberStyle style) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    double value = style.plain(bytes, 0, bytes.length);
    return Double.isNaN(value) ? style.parse(text) : value;
  }

  @Property(seed = "1", tries = 500)
  void agreesWithTheJdk(@ForAll long digits, @ForAll byte scale) {
    BigDecimal number = BigDecimal.valueOf(digits, scale / 3);
    double expected = Double.parseDouble(number.toString());
    for (String text : List.of(number.toString(), number.toPlainString())) {
      assertThat(read(text, NumberStyle.POINT)).isCloseTo(expected, within(2 * Math.ulp(expected)));
      assertThat(read(text.replace('.', ','), NumberStyle.COMMA))
          .isCloseTo(expected, within(2 * Math.ulp(expected)));
    }
  }

  @Property(seed = "1", tries = 1)
  void takesNoOtherTextForANumber() {
    for (String text :
        List.of(
            "1e",
            "1e+",
            "--1",
            "1.2.3",
            ".",
            "1f",
            "0x10",
            "1 2",
            "#1",
            "1e999",
            "1,5",
            "1 000,500",
            "12-")) {
      assertThat(read(text, NumberStyle.POINT)).as(text).isEqualTo(NumberStyle.TEXT);
    }
  }
}
