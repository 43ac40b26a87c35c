package io.kinestream.operators.summary;

import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.SealedPeriods;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summarizer;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.models.summary.Tally;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each subject's tallies, and seals those that have not changed for as long as they are kept.
 */
final class SummaryFunction extends KeyedProcessFunction<String, Stint, Summary> {
  static final OutputTag<Stint> TOO_LATE =
      new OutputTag<>("too-late", new StintSerializer().typeInformation());

  /** How long after its last tally is sealed a subject is forgotten altogether. */
  static final Duration MEMORY = Duration.ofDays(90);

  private static final long serialVersionUID = 1L;
  private static final int SWEEPS_PER_KEEP = 8;

  private final SummaryRules rules;

  @SuppressWarnings("NullAway.Init") // Set by open.
  private transient MapState<String, Tally> tallies;

  @SuppressWarnings("NullAway.Init")
  private transient ValueState<SealedPeriods> sealed;

  /** The time of the subject's one timer. */
  @SuppressWarnings("NullAway.Init")
  private transient ValueState<Long> due;

  SummaryFunction(SummaryRules rules) {
    this.rules = rules;
  }

  @Override
  public void open(OpenContext context) {
    tallies =
        getRuntimeContext()
            .getMapState(
                new MapStateDescriptor<>(
                    "tallies", StringSerializer.INSTANCE, new TallySerializer()));
    sealed =
        getRuntimeContext()
            .getState(new ValueStateDescriptor<>("sealed", new SealedPeriodsSerializer()));
    due = getRuntimeContext().getState(new ValueStateDescriptor<>("due", LongSerializer.INSTANCE));
  }

  @Override
  public void processElement(Stint stint, Context context, Collector<Summary> out)
      throws Exception {
    long now = context.timerService().currentProcessingTime();
    if (!new Summarizer(rules).add(stint, now, new StateLedger(out))) {
      context.output(TOO_LATE, stint);
    }
    Long planned = due.value();
    if ((planned == null || planned > nextSweep(now)) && !tallies.isEmpty()) {
      if (planned != null) {
        context.timerService().deleteProcessingTimeTimer(planned);
      }
      schedule(context, nextSweep(now));
    }
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Summary> out) throws Exception {
    if (tallies.isEmpty()) {
      sealed.clear();
      due.clear();
      return;
    }
    // The timer's own time, not the clock's: a job that was stopped for days has yet to read what
    // came meanwhile.
    long settled = time - rules.keep().toMillis();
    SealedPeriods periods = Objects.requireNonNullElseGet(sealed.value(), SealedPeriods::new);
    for (Iterator<Map.Entry<String, Tally>> each = tallies.iterator(); each.hasNext(); ) {
      Tally tally = each.next().getValue();
      if (tally.isSettledSince(settled)) {
        periods.add(tally.period());
        each.remove();
      }
    }
    sealed.update(periods);
    long now = context.timerService().currentProcessingTime();
    schedule(context, tallies.isEmpty() ? now + MEMORY.toMillis() : nextSweep(now));
  }

  private long nextSweep(long nowMillis) {
    return nowMillis + rules.keep().toMillis() / SWEEPS_PER_KEEP;
  }

  private void schedule(Context context, long millis) throws IOException {
    due.update(millis);
    context.timerService().registerProcessingTimeTimer(millis);
  }

  private final class StateLedger implements Summarizer.Ledger<Exception> {
    private final Collector<Summary> out;

    StateLedger(Collector<Summary> out) {
      this.out = out;
    }

    @Override
    public @Nullable Tally get(CalendarPeriod period) throws Exception {
      return tallies.get(period.key());
    }

    @Override
    public void put(Tally tally) throws Exception {
      tallies.put(tally.period().key(), tally);
    }

    @Override
    public boolean isSealed(CalendarPeriod period) throws IOException {
      SealedPeriods periods = sealed.value();
      return periods != null && periods.contains(period);
    }

    @Override
    public void summary(Summary summary) {
      out.collect(summary);
    }
  }
}
