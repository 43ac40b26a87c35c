package io.kinestream.study;

import io.kinestream.models.Alert;
import io.kinestream.store.StoredAlert;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A person's alerts, each as it ended. */
final class PersonAlerts implements Consumer<Alert> {
  private final Map<String, StoredAlert> byId = new HashMap<>();

  /** Takes a record of recognition, in which an alert is raised before it is cleared. */
  @Override
  public void accept(Alert alert) {
    byId.merge(
        alert.id(),
        new StoredAlert(alert, null),
        (known, next) -> new StoredAlert(known.raised(), alert));
  }

  List<StoredAlert> inOrder() {
    return byId.values().stream()
        .sorted(
            Comparator.comparing(
                StoredAlert::raised,
                Comparator.comparingLong(Alert::onsetMicros)
                    .thenComparing(Alert::type)
                    .thenComparing(Alert::id)))
        .toList();
  }
}
