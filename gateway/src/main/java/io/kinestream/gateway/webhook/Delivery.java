package io.kinestream.gateway.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.Alert;
import io.kinestream.wire.results.ResultJson;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One record of the alerts topic on its way to the receiver. */
final class Delivery {
  final int partition;
  final long offset;
  final long writtenMillis;
  final String subject;
  final String alertId;
  final boolean raised;
  final boolean urgent;
  final byte[] body;

  int failures;
  long firstFailureMillis;
  long dueMillis;

  /** The refusals between which the receiver took some other record. */
  int refusalsAlone;

  /** How many records the receiver had taken when it last failed. */
  long postedAtFailure;

  /** The record that clears the alert, which waits for this one. */
  @Nullable Delivery next;

  Delivery(int partition, long offset, long writtenMillis, Alert alert) {
    this.partition = partition;
    this.offset = offset;
    this.writtenMillis = writtenMillis;
    subject = alert.stream().subject();
    alertId = alert.id();
    raised = alert.isRaised();
    urgent = alert.type().isOfFall();
    // Standard Webhooks lets an event's data stand beside its type and its time.
    body =
        ("{\"type\":\"alert."
                + state(raised)
                + "\",\"timestamp\":\""
                + Instant.ofEpochMilli(writtenMillis)
                + "\","
                + new String(ResultJson.write(alert), UTF_8).substring(1))
            .getBytes(UTF_8);
  }

  /** Its {@code webhook-id}, which no retry, repeat or restart changes. */
  String id() {
    return idAs(raised);
  }

  String idAs(boolean raising) {
    return "msg_" + alertId + "_" + state(raising);
  }

  private static String state(boolean raised) {
    return raised ? "raised" : "cleared";
  }
}
