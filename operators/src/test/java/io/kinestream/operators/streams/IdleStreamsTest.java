package io.kinestream.operators.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import org.junit.jupiter.api.Test;

class IdleStreamsTest {
  @Test
  void aMillionMadeUpSessionsPushOutOnlyEachOther() {
    IdleStreams idle = new IdleStreams(100_000);
    idle.add(new StreamId("ann", "a"));
    for (int session = 0; session < 1_000_000; session++) {
      StreamId oldest = idle.add(new StreamId("faulty", String.valueOf(session)));
      if (oldest != null) {
        assertThat(oldest.session())
            .isEqualTo(String.valueOf(session - IdleStreams.MAX_OF_A_SUBJECT));
        idle.remove(oldest);
      }
    }

    assertThat(idle.count()).isEqualTo(1 + IdleStreams.MAX_OF_A_SUBJECT);
  }
}
