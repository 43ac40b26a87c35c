package io.kinestream.operators.summary;

import io.kinestream.models.ledger.EarlierSummaries;
import io.kinestream.models.ledger.Sealing;
import io.kinestream.models.ledger.Summarizer;
import io.kinestream.models.ledger.Tally;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * Keeps each subject's ledger, and seals the days that have not changed for as long as they are
 * kept. With no state to restore it first takes up the summaries that exist, since the activities
 * that they were made of may be gone.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open before anything else.
final class SummaryOperator extends AbstractStreamOperator<Summary>
    implements OneInputStreamOperator<Stint, Summary>, Triggerable<String, VoidNamespace> {
  static final OutputTag<Stint> TOO_LATE =
      new OutputTag<>("too-late", new StintSerializer().typeInformation());

  private static final long serialVersionUID = 1L;
  private static final int SWEEPS_PER_KEEP = 8;

  /** The name that Flink gives a process function's timers, under which savepoints hold these. */
  private static final String TIMERS = "user-timers";

  private final SummaryRules rules;
  private final EarlierSummaries earlier;

  private transient boolean restored;
  private transient StateLedger ledger;
  private transient InternalTimerService<VoidNamespace> timers;

  /** The time of the subject's one timer. */
  private transient ValueState<Long> due;

  SummaryOperator(SummaryRules rules, EarlierSummaries earlier) {
    this.rules = rules;
    this.earlier = earlier;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    restored = context.isRestored();
  }

  @Override
  public void open() throws Exception {
    super.open();
    ledger = new StateLedger(getRuntimeContext());
    due = getRuntimeContext().getState(new ValueStateDescriptor<>("due", LongSerializer.INSTANCE));
    timers = getInternalTimerService(TIMERS, VoidNamespaceSerializer.INSTANCE, this);
    if (!restored) {
      TaskInfo task = getRuntimeContext().getTaskInfo();
      earlier.read(
          subject ->
              task.getIndexOfThisSubtask()
                  == KeyGroupRangeAssignment.assignKeyToParallelOperator(
                      subject,
                      task.getMaxNumberOfParallelSubtasks(),
                      task.getNumberOfParallelSubtasks()),
          this::takeUp);
    }
  }

  /** Minutes are too many to hold beyond the time for which they were to be kept. */
  private void takeUp(Summary summary, Instant written) {
    setCurrentKey(summary.subject());
    long now = timers.currentProcessingTime();
    try {
      if (summary.period().unit() == PeriodUnit.MINUTE
          && written.plus(rules.keep()).toEpochMilli() < now) {
        ledger.seal(summary.period());
      } else {
        ledger.put(Tally.of(summary, now));
        planSweep(now);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void processElement(StreamRecord<Stint> element) throws IOException {
    long now = timers.currentProcessingTime();
    Stint stint = element.getValue();
    if (!new Summarizer(rules, ledger)
        .add(stint, now, summary -> output.collect(new StreamRecord<>(summary)))) {
      output.collect(TOO_LATE, new StreamRecord<>(stint));
    }
    planSweep(now);
  }

  @Override
  public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) throws Exception {
    due.clear();
    // The timer's own time, not the clock's: a job that was stopped for weeks has yet to read what
    // came meanwhile.
    if (ledger.sweep(new Sealing(rules, timer.getTimestamp()))) {
      planSweep(timers.currentProcessingTime());
    }
  }

  @Override
  public void onEventTime(InternalTimer<String, VoidNamespace> timer) {
    throw new IllegalStateException("Streams have their own clocks, and no event-time timers.");
  }

  private void planSweep(long nowMillis) throws IOException {
    long next = nowMillis + rules.keep().toMillis() / SWEEPS_PER_KEEP;
    Long planned = due.value();
    if (planned == null || planned > next) {
      if (planned != null) {
        timers.deleteProcessingTimeTimer(VoidNamespace.INSTANCE, planned);
      }
      due.update(next);
      timers.registerProcessingTimeTimer(VoidNamespace.INSTANCE, next);
    }
  }
}
