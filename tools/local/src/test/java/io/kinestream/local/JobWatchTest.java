package io.kinestream.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class JobWatchTest {
  private static final AtomicInteger FAILURES_LEFT = new AtomicInteger();

  private static LocalCluster cluster;

  @BeforeAll
  static void startCluster() {
    cluster = LocalCluster.start(1, new Configuration());
  }

  @AfterAll
  static void stopCluster() {
    cluster.close();
  }

  @Test
  void tellsOfARestartOnceAndReturnsWhenAskedTo() {
    LocalJob job = failingOnce("fixed-delay");
    List<String> told = new ArrayList<>();
    AtomicInteger pollsSinceTold = new AtomicInteger();

    // Twelve polls include another look at the same failure.
    JobWatch.until(
        () -> !told.isEmpty() && pollsSinceTold.incrementAndGet() > 12,
        Map.of("The job", job),
        told::add);

    assertThat(told).singleElement().asString().startsWith("The job restarts").contains("planned");
    assertThat(job.hasEnded()).isFalse();
    job.cancel();
  }

  @Test
  void throwsTheFailureOfAJobThatGivesUp() {
    LocalJob job = failingOnce("disable");

    assertThatThrownBy(() -> JobWatch.until(() -> false, Map.of("The job", job), sentence -> {}))
        .isInstanceOf(IllegalStateException.class)
        .hasRootCauseMessage("A planned failure.");
  }

  private static LocalJob failingOnce(String restartStrategy) {
    FAILURES_LEFT.set(1);
    Configuration settings =
        new Configuration()
            .set(CoreOptions.DEFAULT_PARALLELISM, 1)
            .set(RestartStrategyOptions.RESTART_STRATEGY, restartStrategy);
    return cluster.submit(
        "failing once",
        settings,
        env ->
            env.fromSequence(0, Long.MAX_VALUE - 1)
                .uid("numbers")
                .filter(
                    number -> {
                      if (FAILURES_LEFT.getAndSet(0) > 0) {
                        throw new IllegalStateException("A planned failure.");
                      }
                      Thread.sleep(10);
                      return true;
                    })
                .uid("failure")
                .sinkTo(new DiscardingSink<>())
                .uid("sink"));
  }
}
