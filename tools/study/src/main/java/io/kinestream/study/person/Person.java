package io.kinestream.study.person;

import io.kinestream.models.calibration.SphereFit;
import io.kinestream.store.StoredAlert;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * A person, and what is known of them beside their periods.
 *
 * @param recordings empty for one who comes from the store
 */
public record Person(
    String subject,
    ZoneId zone,
    List<StoredAlert> alerts,
    List<RecordingQuality> recordings,
    List<FileLoss> losses) {
  public String devices() {
    return recordings.stream()
        .map(RecordingQuality::device)
        .distinct()
        .collect(Collectors.joining("; "));
  }

  public List<SphereFit> calibrations() {
    return recordings.stream().map(RecordingQuality::calibration).filter(Objects::nonNull).toList();
  }

  /** The notes on their recordings, other than losses. */
  public long remarks() {
    return recordings.stream()
        .mapToLong(each -> each.notes().size() + each.cautions().size())
        .sum();
  }
}
