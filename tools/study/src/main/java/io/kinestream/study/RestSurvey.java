package io.kinestream.study;

import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import io.kinestream.models.calibration.Rest;
import io.kinestream.models.calibration.SphereFit;
import io.kinestream.models.calibration.StillSpells;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.runtime.align.AlignmentState;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.summary.SummaryRules;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/** A first reading of one recording, which finds the spells in which its device lay still. */
final class RestSurvey implements Aligner.Output {
  /** A file that starts this soon after another has ended is the same device's. */
  private static final long SEAM_MICROS = SummaryRules.DEFAULT.maxGapMicros();

  private static final int PACKETS_BETWEEN_PROGRESS = 256;

  private final StillSpells spells;
  private final Map<Integer, StageState> timelines = new HashMap<>();
  private final List<Rest> rests = new ArrayList<>();
  private long firstMicros = Long.MAX_VALUE;
  private long lastMicros = Long.MIN_VALUE / 2;

  RestSurvey(StillSpells spells) {
    this.spells = spells;
  }

  /** Reads a recording up to any fault, which the second reading meets too and reports. */
  void read(Aligner aligner, Recording recording, DoubleConsumer progress) {
    AlignmentState alignment = new AlignmentState();
    try (Recording.Cursor cursor = recording.open()) {
      long count = 0;
      for (Packet packet = cursor.next(); packet != null; packet = cursor.next()) {
        if (aligner.concerns(packet)) {
          aligner.accept(alignment, packet, this);
        }
        if (++count % PACKETS_BETWEEN_PROGRESS == 0) {
          progress.accept(cursor.shareRead());
        }
      }
    } catch (InputException e) {
      progress.accept(1);
    }
    aligner.release(alignment, recording.stream(), this);
  }

  @Override
  public void samples(StreamId stream, int timeline, boolean fresh, Frames samples) {
    if (fresh) {
      timelines.remove(timeline);
    }
    StageState state = timelines.computeIfAbsent(timeline, key -> spells.start());
    for (int row = 0; row < samples.count(); row++) {
      Rest rest = spells.add(state, samples, row);
      if (rest != null) {
        rests.add(rest);
      }
    }
    firstMicros = Math.min(firstMicros, samples.timesMicros()[0]);
    lastMicros = Math.max(lastMicros, samples.timesMicros()[samples.count() - 1]);
  }

  /** The second reading reports it. */
  @Override
  public void refused(Refusal refusal) {}

  /** A fit for each survey of a person. Recordings that follow on share one. */
  static Map<RestSurvey, SphereFit> fit(List<RestSurvey> surveys) {
    List<List<RestSurvey>> devices = new ArrayList<>();
    for (RestSurvey survey :
        surveys.stream().sorted(Comparator.comparingLong(each -> each.firstMicros)).toList()) {
      List<List<RestSurvey>> before =
          devices.stream().filter(files -> survey.follows(files.get(files.size() - 1))).toList();
      // Of two devices whose files end together, it is not known which goes on.
      if (before.size() == 1) {
        before.get(0).add(survey);
      } else {
        devices.add(new ArrayList<>(List.of(survey)));
      }
    }
    Map<RestSurvey, SphereFit> fits = new HashMap<>();
    for (List<RestSurvey> files : devices) {
      SphereFit fit = SphereFit.of(files.stream().flatMap(file -> file.rests.stream()).toList());
      files.forEach(file -> fits.put(file, fit));
    }
    return fits;
  }

  private boolean follows(RestSurvey earlier) {
    return firstMicros > earlier.lastMicros && firstMicros <= earlier.lastMicros + SEAM_MICROS;
  }
}
