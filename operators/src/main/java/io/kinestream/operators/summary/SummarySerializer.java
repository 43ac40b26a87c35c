package io.kinestream.operators.summary;

import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.signal.Binary;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.Summary;
import io.kinestream.operators.state.VersionedSerializer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes summaries on their way to a sink. */
final class SummarySerializer extends VersionedSerializer<Summary> {
  private static final long serialVersionUID = 1L;

  SummarySerializer() {
    super(Summary.class, 3);
  }

  @Override
  public void serialize(Summary summary, DataOutputView out) throws IOException {
    out.writeUTF(summary.subject());
    summary.period().write(out);
    PeriodTotals.writeTimes(summary.totals().activityMicros(), out);
    out.writeInt(summary.changes().size());
    for (Summary.Change change : summary.changes()) {
      out.writeUTF(change.from());
      out.writeUTF(change.to());
      out.writeLong(change.count());
    }
    out.writeInt(summary.revision());
    out.writeLong(summary.noDataMicros());
    out.writeLong(summary.overlapMicros());
    summary.totals().writeMeasures(out);
    out.writeLong(summary.seenTwiceMicros());
    Binary.write(out, summary.covered().stream().mapToLong(Long::longValue).toArray());
    out.writeInt(summary.models().size());
    for (String model : summary.models()) {
      out.writeUTF(model);
    }
    summary.study().write(out);
  }

  @Override
  public Summary deserialize(DataInputView in) throws IOException {
    String subject = in.readUTF();
    CalendarPeriod period = CalendarPeriod.read(in);
    Map<String, Long> activities = PeriodTotals.readTimes(in);
    List<Summary.Change> changes = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      changes.add(new Summary.Change(in.readUTF(), in.readUTF(), in.readLong()));
    }
    int revision = in.readInt();
    long noData = in.readLong();
    long overlap = in.readLong();
    PeriodTotals totals = PeriodTotals.readMeasures(activities, in, version());
    long seenTwice = version() >= 3 ? in.readLong() : 0;
    List<Long> covered =
        version() >= 3 ? Arrays.stream(Binary.readLongs(in)).boxed().toList() : List.of();
    List<String> models = new ArrayList<>();
    for (int left = version() >= 3 ? in.readInt() : 0; left > 0; left--) {
      models.add(in.readUTF());
    }
    return new Summary(
        subject,
        period,
        revision,
        totals,
        changes,
        noData,
        overlap,
        seenTwice,
        covered,
        models,
        version() >= 3 ? StudyValues.read(in) : StudyValues.NONE);
  }
}
