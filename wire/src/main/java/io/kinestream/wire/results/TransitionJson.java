package io.kinestream.wire.results;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.models.Transition;
import java.util.List;

/** The record of a transition. */
final class TransitionJson implements ResultCodec<Transition> {
  @Override
  public Class<Transition> type() {
    return Transition.class;
  }

  @Override
  public Layout layout() {
    return Layout.ofResult(
        "A change of activity, given once.",
        List.of(
            Field.of("from", FieldType.TEXT, "The activity that was left."),
            Field.of("to", FieldType.TEXT, "The activity that was entered."),
            Field.of("onset_us", FieldType.TIME, "The estimated start of the new activity.")),
        "The belief in the new activity when the change was declared.",
        List.of(),
        "from to confidence",
        "model time_us onset_us");
  }

  @Override
  public boolean claims(JsonNode json) {
    return json.has("from");
  }

  @Override
  public void write(Transition transition, JsonLine json) {
    json.raw(",\"from\":").text(transition.from());
    json.raw(",\"to\":").text(transition.to());
    json.raw(",\"onset_us\":").number(transition.onsetMicros());
  }

  @Override
  public Transition read(Head head, JsonNode json) {
    return new Transition(
        head.stream(),
        head.model(),
        head.timeMicros(),
        ResultCodec.text(json, "from"),
        ResultCodec.text(json, "to"),
        ResultCodec.number(json, "onset_us").longValue(),
        head.confidence());
  }
}
