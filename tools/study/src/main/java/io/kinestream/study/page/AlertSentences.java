package io.kinestream.study.page;

import io.kinestream.models.Alert;
import io.kinestream.store.StoredAlert;
import io.kinestream.study.person.PersonDays;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A person's alerts, in sentences. */
final class AlertSentences {
  private static final int MAX_SHOWN = 100;
  private static final DateTimeFormatter ONSET =
      DateTimeFormatter.ofPattern("EEE d MMM uuuu, HH:mm:ss", Locale.ENGLISH);

  private AlertSentences() {}

  static long falls(List<StoredAlert> alerts) {
    return alerts.stream().filter(alert -> alert.raised().type() == Alert.Type.FALL).count();
  }

  /** A sentence for each of the first alerts, with the falls before the others. */
  static List<String> of(List<StoredAlert> alerts, ZoneId zone) {
    List<String> lines =
        alerts.stream()
            .sorted(Comparator.comparing(alert -> !alert.raised().type().isOfFall()))
            .limit(MAX_SHOWN)
            .map(alert -> sentence(alert, zone))
            .collect(Collectors.toCollection(ArrayList::new));
    if (alerts.size() > MAX_SHOWN) {
      lines.add("The table of alerts has " + (alerts.size() - MAX_SHOWN) + " more.");
    }
    return lines;
  }

  private static String sentence(StoredAlert alert, ZoneId zone) {
    Alert raised = alert.raised();
    Alert cleared = alert.cleared();
    String lasted =
        cleared != null && cleared.clearedBy() == Alert.ClearedBy.DATA
            ? PageText.duration(cleared.timeMicros() - raised.onsetMicros())
            : "at least " + PageText.duration(raised.timeMicros() - raised.onsetMicros());
    String what =
        switch (raised.type()) {
          case FALL ->
              String.format(
                  Locale.ROOT, "a possible fall, with a score of %.2f", raised.confidence());
          case STILL_DOWN -> "not up again for " + lasted;
          case INACTIVE -> "not on foot for " + lasted;
          case NOT_WORN -> "not worn for " + lasted;
          case SILENT -> "nothing sent for " + lasted;
        };
    Alert.ClearedBy by = cleared == null ? null : cleared.clearedBy();
    return ONSET.format(PersonDays.local(raised.onsetMicros(), zone))
        + ": "
        + what
        + "."
        + (raised.delayed() ? " It was raised late." : "")
        + (by == null || by == Alert.ClearedBy.DATA ? "" : " The " + by.word() + " cleared it.");
  }
}
