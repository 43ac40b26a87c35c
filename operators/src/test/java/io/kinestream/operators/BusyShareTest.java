package io.kinestream.operators;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class BusyShareTest {
  private final AtomicLong idleMillis = new AtomicLong(5000);
  private final BusyShare share = new BusyShare(idleMillis::get, 10_000);

  @Test
  void onlyTheLastWholePeriodCounts() {
    assertThat(share.isHigh(10_100)).isFalse();

    idleMillis.addAndGet(100);
    assertThat(share.isHigh(10_300)).isTrue();

    idleMillis.addAndGet(90);
    assertThat(share.isHigh(10_400)).isTrue();

    idleMillis.addAndGet(150);
    assertThat(share.isHigh(10_600)).isFalse();
  }

  @Test
  void aClockThatIsSetBackStartsANewPeriod() {
    assertThat(share.isHigh(10_300)).isTrue();
    assertThat(share.isHigh(2000)).isFalse();
    assertThat(share.isHigh(2300)).isTrue();
  }
}
