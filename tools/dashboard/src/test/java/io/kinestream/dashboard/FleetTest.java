package io.kinestream.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FleetTest {
  private static final long SECOND = 1_000_000;

  private final Fleet fleet = new Fleet(Duration.ofSeconds(10));

  private void add(
      String subject, long micros, String activity, double confidence, long heardMillis) {
    fleet.add(
        new Activity(
            new StreamId(subject, "a"),
            "m",
            micros,
            activity,
            confidence,
            null,
            List.of(),
            Map.of()),
        heardMillis);
  }

  private JsonNode view(String query, long nowMillis) {
    return fleet.view(Query.parse(query), nowMillis);
  }

  private List<String> subjects(String query, long nowMillis) {
    return view(query, nowMillis).path("rows").findValuesAsText("subject");
  }

  @Test
  void aTimelineHoldsEachResultUntilTheNextAndLeavesGapsEmpty() throws IOException {
    add("s", 0, "walk", 0.5, 0);
    add("s", SECOND / 2, "sit", 0.9, 0);
    add("s", 3 * SECOND, "walk", 1, 0);
    JsonNode row = view("seconds=4", 0).path("rows").get(0);
    assertThat(row.path("labels").binaryValue())
        .containsExactly(0, 0, 0, 1, 1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1);
    assertThat(row.path("percents").binaryValue()[5]).isEqualTo((byte) 90);
    assertThat(row.path("activity_s").toString()).isEqualTo("[0.0,0.5]");
  }

  @Test
  void aBacklogIsCountedButTheLiveTimelineIsShown() {
    for (int i = 0; i <= 100; i++) {
      add("s", (9000 + i) * SECOND, "sit", 1, i);
      add("s", i * SECOND, "walk", 1, i);
      add("s", i * SECOND, "walk", 1, i);
    }
    JsonNode view = view("", 100);
    assertThat(view.at("/rows/0/time_ms").asLong()).isEqualTo(9_100_000);
    assertThat(view.path("activities").toString())
        .isEqualTo(
            "[{\"label\":1,\"name\":\"sit\",\"now\":1,\"seconds\":100.0},{\"label\":2,\"name\":\"walk\",\"now\":0,\"seconds\":100.0}]");
  }

  @Test
  void twoDevicesOfASubjectCountItsTimeOnce() {
    for (int second = 0; second <= 100; second++) {
      for (String session : List.of("phone", "watch")) {
        long micros = (1_700_000_000L + second) * SECOND;
        fleet.add(
            new Activity(
                new StreamId("s", session), "m", micros, "walk", 1, null, List.of(), Map.of()),
            0);
      }
    }

    assertThat(view("", 0).at("/activities/0/seconds").asDouble()).isEqualTo(100);
  }

  @Test
  void aClockThatIsResetTakesOverTheTimeline() {
    add("s", 9000 * SECOND, "sit", 1, 0);
    add("s", 0, "walk", 1, 6000);
    assertThat(view("", 6000).at("/rows/0/time_ms").asLong()).isZero();
  }

  @Test
  void subjectsAreFilteredAndOrdered() {
    add("s10", 0, "walk", 0.4, 20_000);
    add("s2", 0, "walk", 0.9, 20_000);
    add("S3", 0, "sit", 0.6, 20_000);
    add("s1", 0, "walk", 0.1, 9_000);
    assertThat(subjects("", 20_000)).containsExactly("s1", "s2", "S3", "s10");
    assertThat(subjects("sort=confidence", 20_000)).containsExactly("s10", "S3", "s2", "s1");
    assertThat(subjects("status=silent", 20_000)).containsExactly("s1");
    assertThat(subjects("label=1", 20_000)).containsExactly("s2", "s10");
    assertThat(subjects("search=s3&page=7", 20_000)).containsExactly("S3");
    assertThat(view("", 20_000).at("/silent_subjects/0/quiet_s").asInt()).isEqualTo(11);
  }

  @Test
  void endlessSubjectsLabelsAndReasonsAreBounded() {
    for (int i = 0; i < Fleet.MAX_SUBJECTS + 500; i++) {
      add("s" + i, 0, "label" + i, 1, 0);
      fleet.addRejection("reason" + i, "x".repeat(1000));
    }
    JsonNode view = view("seconds=300", 0);
    assertThat(view.path("live").asInt()).isEqualTo(Fleet.MAX_SUBJECTS);
    assertThat(view.path("forgotten").asInt()).isEqualTo(500);
    assertThat(view.at("/rows/0/subject").asText()).isEqualTo("s500");
    assertThat(view.at("/activities/254/name").asText()).isEqualTo("(other)");
    assertThat(view.path("rejections").findValues("count").stream().mapToInt(JsonNode::asInt).sum())
        .isEqualTo(Fleet.MAX_SUBJECTS + 500);
    assertThat(view.toString().length()).isLessThan(150_000);
  }

  @Test
  void subjectsAreCountedAndFoundByTheModelOfTheirNewestResult() {
    List.of("ann", "bo", "cy").forEach(subject -> add(subject, 0, "walk", 1, 0));
    fleet.add(
        new Activity(new StreamId("bo", "a"), "own", SECOND, "walk", 1, null, List.of(), Map.of()),
        0);

    assertThat(view("", 0).path("models").toString())
        .isEqualTo("[{\"model\":\"m\",\"subjects\":2},{\"model\":\"own\",\"subjects\":1}]");
    assertThat(subjects("model=m", 0)).containsExactly("ann", "cy");
  }
}
