package io.kinestream.operators.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import org.junit.jupiter.api.Test;

class HeldBytesTest {
  private static final long MIB = 1 << 20;
  private final HeldBytes held = new HeldBytes();

  private StreamId grow(String subject, String session, long bytes) {
    StreamId stream = new StreamId(subject, session);
    held.set(stream, bytes);
    return held.excess(stream);
  }

  @Test
  void aSubjectPaysForItsOwnSessions() {
    assertThat(grow("a", "1", 15 * MIB)).isNull();
    assertThat(grow("a", "2", 15 * MIB)).isNull();
    assertThat(grow("b", "1", 15 * MIB)).isNull();
    assertThat(grow("a", "3", 3 * MIB)).isEqualTo(new StreamId("a", "3"));
    assertThat(grow("a", "3", 0)).isNull();
    assertThat(held.total()).isEqualTo(45 * MIB);
  }

  @Test
  void theLargestHolderPaysForTheSubtask() {
    for (int subject = 0; subject < 12; subject++) {
      assertThat(grow("s" + subject, "", 10 * MIB + (subject == 5 ? 1 : 0))).isNull();
    }
    assertThat(grow("small", "", 8 * MIB)).isEqualTo(new StreamId("s5", ""));
  }
}
