package io.kinestream.operators;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Activity;
import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.WholeBouts;
import io.kinestream.operators.deploy.LoadedModel;
import io.kinestream.operators.summary.SummaryChain;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.util.IOUtils;

/** Both jobs' operators for one subject, with an idle timeout of a minute. */
public final class BothJobs implements AutoCloseable {
  /** Long enough for a stream to go idle, and for its bout and periods to close. */
  public static final Duration PAST_EVERY_TIMEOUT = Duration.ofMinutes(2);

  private final List<Result> results = new ArrayList<>();
  private final List<Refusal> refusals = new ArrayList<>();
  private final List<Object> summarised = new ArrayList<>();
  private Chain chain;
  private SummaryChain summaries;
  private long nowMillis;

  public BothJobs(String model) throws Exception {
    chain = new Chain(LoadedModel.locate(model), Chain.Backend.HEAP);
    summaries = new SummaryChain(List.of(), 0, summarised);
  }

  public BothJobs send(List<Packet> packets) throws Exception {
    chain.send(packets);
    return pause(Duration.ofMillis(50));
  }

  /** Lets the wall clock run: in small steps while anything may be waiting, and then by the day. */
  public BothJobs pause(Duration length) throws Exception {
    for (long passed = 0, step; passed < length.toMillis(); passed += step) {
      step =
          Math.min(
              length.toMillis() - passed,
              passed < PAST_EVERY_TIMEOUT.toMillis() ? 250 : 86_400_000);
      chain.block(step);
      nowMillis += step;
      handOver();
    }
    return this;
  }

  /** Starts both jobs again from a checkpoint, with a model that may be another. */
  public BothJobs restart(String model) throws Exception {
    List<OperatorSubtaskState> recognition = chain.checkpoint();
    handOver();
    List<OperatorSubtaskState> summary = summaries.checkpoint();
    close();
    chain = new Chain(LoadedModel.locate(model), Chain.Backend.HEAP, recognition, nowMillis);
    summaries = new SummaryChain(summary, nowMillis, summarised);
    return this;
  }

  /** The last summary of the one day, once everything has closed. None may have come too late. */
  public Summary day() throws Exception {
    pause(PAST_EVERY_TIMEOUT);
    assertThat(all(summarised, Stint.class)).isEmpty();
    List<Summary> days =
        all(summarised, Summary.class).stream()
            .filter(summary -> summary.period().unit() == PeriodUnit.DAY)
            .toList();
    assertThat(days.stream().map(Summary::period).distinct()).hasSize(1);
    return days.get(days.size() - 1);
  }

  /** The size of the keyed state of the summary operator, and of recognition. */
  public long[] stateBytes() throws Exception {
    return new long[] {
      summaries.checkpoint().get(1).getManagedKeyedState().getStateSize(),
      chain.checkpoint().stream()
          .mapToLong(state -> state.getManagedKeyedState().getStateSize())
          .sum()
    };
  }

  public List<Activity> activities() {
    return all(results, Activity.class);
  }

  public List<Bout> wholeBouts() {
    return WholeBouts.of(all(summarised, Bout.class));
  }

  public List<String> reasons() {
    return refusals.stream().map(Refusal::reason).toList();
  }

  @Override
  public void close() throws Exception {
    IOUtils.closeAll(chain, summaries);
  }

  private void handOver() throws Exception {
    summaries.take(chain.results, nowMillis);
    results.addAll(chain.results);
    chain.results.clear();
    refusals.addAll(chain.takeRefusals());
  }

  private static <T> List<T> all(List<?> records, Class<T> type) {
    return records.stream().filter(type::isInstance).map(type::cast).toList();
  }
}
