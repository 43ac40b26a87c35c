package io.kinestream.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Activity;
import io.kinestream.models.Intent;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The page in a real browser. */
class PageTest {
  private static final long START = 1_800_000_000_000_000L;

  /** A zone in which it is about noon, so that no test runs over midnight. */
  private static final ZoneOffset NOON =
      ZoneOffset.ofHours(12 - LocalTime.now(ZoneOffset.UTC).getHour());

  private static Browser browser;

  private final Fleet fleet = new Fleet(Duration.ofMinutes(30));
  private final PageServer server =
      new PageServer(fleet, "Simulated results", "127.0.0.1", 0, null);

  @BeforeAll
  static void openBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void closeBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void stop() {
    browser.driver.get("about:blank");
    browser.complaints();
    server.close();
  }

  private void play(
      String subject,
      int fromSecond,
      int toSecond,
      String activity,
      double confidence,
      long heardMillis) {
    for (long half = 2L * fromSecond; half < 2L * toSecond; half++) {
      fleet.add(
          new Activity(
              new StreamId(subject, "a"),
              "m",
              START + half * 500_000,
              activity,
              confidence,
              half % 2 == 0 ? "stance" : "swing",
              List.of(),
              Map.of()),
          heardMillis);
    }
  }

  /** The colour of the first timeline, at fractions of its width and height. */
  private Object pixel(double x, double y) {
    return browser.driver.executeScript(
        """
        const canvas = document.querySelector('.timeline');
        const [x, y] = [canvas.width * arguments[0], canvas.height * arguments[1]];
        const [r, g, b] = canvas.getContext('2d').getImageData(x, y, 1, 1).data;
        return `rgb(${r}, ${g}, ${b})`;""",
        x,
        y);
  }

  private Object swatch(int label) {
    return browser.driver.executeScript(
        "return document.querySelector(arguments[0]).style.backgroundColor",
        "#now [data-label='" + label + "'] i");
  }

  @Test
  void itFollowsTheFleetAsResultsArrive() throws Exception {
    browser.driver.get(server.uri().toString());
    browser.expect("#state", "Waiting");
    browser.screenshot("empty");

    long now = System.currentTimeMillis();
    play("ann", 0, 30, "walk", 0.95, now);
    play("ann", 30, 60, "sit", 0.4, now);
    play("bo", 0, 10, "walk", 0.9, now - 7_200_000);
    StreamId ann = new StreamId("ann", "a");
    fleet.add(
        new Transition(ann, "m", START + 30_500_000, "walk", "sit", START + 30_000_000, 0.9), now);
    fleet.add(
        new Intent(
            ann, "m", START + 59_000_000, "heel_contact", "left", "walk", 0.8, Intent.STRIDE),
        now);
    fleet.addRejection("late", "An earlier one.");
    fleet.addRejection("late", "The packet came 9 s late.");

    browser.expect("#rejections .reason > *", "late2", "The packet came 9 s late.");
    browser.expect("#live, #silent", "1", "1");
    browser.expect("#now button", "sit1", "walk0");
    browser.expect("#totals .line", "walk40 s", "sit30 s");
    browser.expect("#silent-list .clip", "bo");
    browser.expect(
        ".row:first-child :is(.activity, .confidence, .unit)",
        "sit",
        "40%",
        "swing · next step: walk");
    assertThat(pixel(0.25, 0.4)).isEqualTo(swatch(1));
    assertThat(pixel(0.75, 0.9)).isEqualTo(swatch(2));
    assertThat(pixel(0.75, 0.4)).as("above a low confidence").isNotEqualTo(swatch(2));
    assertThat(pixel(0.508, 0.03)).as("a transition's mark").isNotEqualTo(pixel(0.25, 0.03));

    browser.click(".who");
    browser.expect(".changes .clip", "walk", "sit");
    browser.screenshot("detail");
    browser.click("#now [data-label='2']");
    browser.expect(".subject", "ann");
    assertThat(browser.complaints()).isEmpty();

    server.close();
    browser.expect("#state", "Disconnected");
  }

  @Test
  void namesStayTextAndNothingComesFromElsewhere() throws Exception {
    String name = "<img src=x onerror=\"document.title='run'\"></b>&amp;";
    StreamId stream = new StreamId(name, name);
    long now = System.currentTimeMillis();
    fleet.add(new Activity(stream, name, START, name, 1, name, List.of(name), Map.of()), now);
    fleet.add(new Transition(stream, name, START, name, name, START, 1), now);
    fleet.addRejection(name, name);
    browser.driver.get(server.uri().toString());
    browser.expect(".subject, .activity, .unit, #rejections small", name, name, name, name);
    browser.click(".who");
    browser.expect(".changes .clip", name, name);
    assertThat(browser.texts("main img")).isEmpty();
    assertThat(browser.driver.getTitle()).isEqualTo("Kinestream");
    List<?> loaded =
        (List<?>)
            browser.driver.executeScript(
                "return performance.getEntriesByType('resource').map(each => each.name)");
    assertThat(loaded)
        .isNotEmpty()
        .allMatch(url -> url.toString().startsWith(server.uri().toString()));
    assertThat(browser.complaints()).isEmpty();
  }

  @Test
  void fiveThousandSubjectsMakeAPageNoLargerThanAFewDo() throws Exception {
    for (int i = 1; i <= 5000; i++) {
      play("s" + i, 0, 5, "activity " + i % 7, 0.9, System.currentTimeMillis());
    }
    browser.driver.get(server.uri().toString());
    browser.expect("#range", "1–25 of 5,000");
    assertThat(browser.texts("*")).hasSizeLessThan(1000);
    browser.click("#next");
    browser.expect(".row:first-child .subject", "s26");
    browser.type("#search", "s4321");
    browser.expect(".subject", "s4321");
  }

  private void summary(String period, Instant start, String fields) {
    SummaryFeed.add(
        ("{\"subject\":\"ann\",\"zone\":\"%s\",\"period\":\"%s\",\"start_us\":%d,%s}"
                .formatted(NOON, period, start.toEpochMilli() * 1000, fields))
            .getBytes(StandardCharsets.UTF_8),
        fleet);
  }

  private static String worn(int walking, int notWorn, int steps) {
    return "\"activity_s\":{\"walk\":%d},\"worn_activity_s\":{\"walk\":%d},\"not_worn_s\":%d,\"steps\":%d,\"cadence_spm\":100,\"enmo_mg\":40"
        .formatted(walking + notWorn, walking, notWorn, steps);
  }

  @Test
  void itAddsTodayUpFromHoursAndMinutesAndListsTheLastDays() throws Exception {
    play("ann", 0, 10, "walk", 0.9, System.currentTimeMillis());
    browser.driver.get(server.uri().toString());
    browser.expect(".subject", "ann");
    browser.click(".who");
    browser.expect(
        ".days > div",
        "No summaries yet. They come from \"kinestream summarize\", a minute after the first results.");

    Instant today = LocalDate.now(NOON).atStartOfDay(NOON).toInstant();
    for (int ago = 9; ago > 1; ago--) {
      summary("day", today.minus(Duration.ofDays(ago)), worn(50_000, 30_000, 1000 * ago));
    }
    summary("day", today.minus(Duration.ofDays(1)), "\"activity_s\":{\"sit\":7200}");
    // The stream paused in its first minute, which wrote the day as it then was.
    summary("day", today, worn(30, 0, 7));
    summary("minute", today, worn(60, 0, 100));
    summary("hour", today, worn(3600, 0, 5000));
    summary("hour", today, worn(1800, 1800, 5000));
    summary("minute", today.plusSeconds(3600), worn(60, 0, 100));
    summary("minute", today.plusSeconds(3660), worn(60, 0, 11));
    summary("week", today, worn(60, 0, 100));
    SummaryFeed.add(new byte[] {'{'}, fleet);

    browser.expect(
        ".day:nth-child(2) > :not(.shares)",
        "Today",
        "32 min 0 s",
        "30 min 0 s",
        "5,111",
        "100.0 steps/min",
        "40.0 mg");
    browser.expect(
        ".day > :nth-child(5)", "Steps", "5,111", "–", "2,000", "3,000", "4,000", "5,000", "6,000");
    assertThat(fleet.view(Query.parse(""), 0).path("unreadable").asInt()).isEqualTo(2);
    assertThat(browser.complaints()).isEmpty();
    browser.screenshot("days");
  }
}
