package io.kinestream.cli.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SafeTextTest {
  @Test
  void formulasBecomeText() {
    assertThat(
            Stream.of("=1+1", "  +1", "-2", "@SUM(A1)", "a;=1", "＝1", "say \"hi\", =1", "a-b")
                .map(SafeText::cell))
        .containsExactly(
            "\"'=1+1\"",
            "\"'  +1\"",
            "\"'-2\"",
            "\"'@SUM(A1)\"",
            "\"a;'=1\"",
            "\"'＝1\"",
            "\"say \"\"hi\"\", =1\"",
            "\"a-b\"");
  }

  @Test
  void whatSteersATerminalIsSpelledOutAndOtherTextIsKept() {
    assertThat(SafeText.visible("\033[2J\2331m\r\n" + (char) 0x202e + "Zoë 走 🚶"))
        .isEqualTo("\\u001b[2J\\u009b1m\\u000d\\u000a\\u202eZoë 走 🚶");
  }
}
