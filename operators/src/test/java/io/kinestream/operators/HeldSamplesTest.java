package io.kinestream.operators;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.operators.streams.HeldBytes;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Simulated packets of 2 MB, of which a model uses three columns. */
class HeldSamplesTest {
  @Test
  void aSubjectsSessionsTogetherKeepWithinItsLimitAndNoPacketIsRefused() throws Exception {
    List<String> names =
        Stream.concat(
                Stream.of("acc_x", "acc_y", "acc_z"),
                IntStream.range(3, 500).mapToObj(i -> "c" + i))
            .toList();
    float[] values = new float[1000 * names.size()];
    IntStream.range(0, 1000).forEach(row -> values[row * names.size() + 2] = 1);
    try (Chain chain = new Chain(ReadyModel.DEFAULT.location(), Chain.Backend.HEAP)) {
      for (int i = 0; i < 21; i++) {
        chain.send(
            List.of(
                new Packet(
                    new StreamId("wide", "s" + i % 3), i / 3 * 10_000L, 100_000, names, values)));
      }
      assertThat(chain.checkpoint().get(0).getStateSize())
          .isBetween(Aligner.MAX_HELD_BYTES, HeldBytes.MAX_OF_A_SUBJECT);
      assertThat(chain.takeRefusals()).isEmpty();
    }
  }
}
