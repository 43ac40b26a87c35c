package io.kinestream.system.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.system.gateway.Programs;
import io.kinestream.system.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/**
 * Both pages in Chromium: on A4, on a desktop, on a phone and in the dark. The data is simulated.
 */
@Tag("long")
class PrintedPagesIT {
  private static final int LABELS = 14;

  @TempDir static Path folder;
  private static ChromeDriver browser;

  @BeforeAll
  static void write() throws IOException {
    ChromeOptions options = new ChromeOptions().setBinary(Programs.find("chromium").toFile());
    options.addArguments(
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--disable-component-update");
    Programs.find("pdftotext");
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Programs.find("chromedriver").toFile())
                .build(),
            options);
    Path labelled = Files.createDirectory(folder.resolve("labelled"));
    for (int subject = 0; subject < 3; subject++) {
      writeLabelled(labelled.resolve("s" + subject + ".csv"), new Random(subject));
    }
    Cli.ok(
        "evaluate",
        labelled,
        "--split",
        "loso",
        "--set",
        "scorer.epochs=3",
        "--sweep",
        "unknown_below=0.5,1,0",
        "--out",
        folder.resolve("evaluation"));
    Path study = folder.resolve("study");
    for (String name :
        List.of("P1", "P2", "P10", "a_participant_whose_name_is_much_too_long_for_any_column")) {
      new DrawnDay("2025-06-05T23:58:00Z")
          .swing(130, 0.4)
          .swing(name.equals("P1") ? 130 : 20, 0)
          .write(study.resolve(name + ".csv"));
    }
    Files.createFile(study.resolve("P3.bin"));
    Cli.ok("report", study, "--valid-hours", "0.035", "--out", folder.resolve("report"));
  }

  private static void writeLabelled(Path file, Random noise) throws IOException {
    StringBuilder csv = new StringBuilder("time,acc_x,acc_y,label\n");
    for (int row = 0; row < 150 * LABELS; row++) {
      int label = row / 150;
      csv.append(
          String.format(
              Locale.ROOT,
              "%.2f,%.3f,%.3f,activity_number_%d\n",
              row / 25.0,
              0.2 * label * Math.sin(row / 2.0) + 0.02 * noise.nextGaussian(),
              1 + 0.3 * (label % 4) + 0.02 * noise.nextGaussian(),
              label));
    }
    Files.writeString(file, csv);
  }

  @AfterAll
  static void close() {
    if (browser != null) {
      browser.quit();
    }
  }

  private static void open(String report, int width, String scheme) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", width < 500));
    browser.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    browser.get(folder.resolve(report).resolve("report.html").toUri().toString());
  }

  private static List<String> found(String selector, String expression) {
    return ((List<?>)
            browser.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(node => "
                    + expression
                    + ")",
                selector))
        .stream().map(String::valueOf).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"report", "evaluation"})
  void everyRowOfEveryTableIsWholeOnA4(String report) throws Exception {
    open(report, 1280, "dark");
    assertThat(found("details:not([open])", "node.textContent")).isNotEmpty();
    String pdf =
        (String)
            browser
                .executeCdpCommand(
                    "Page.printToPDF", Map.of("paperWidth", 8.27, "paperHeight", 11.69))
                .get("data");
    Path file = Files.write(folder.resolve(report + ".pdf"), Base64.getDecoder().decode(pdf));
    String printed =
        DrawnDay.outputOf(Programs.find("pdftotext"), "-raw", file, "-").replaceAll("\\s", "");

    List<String> rows =
        found(
            "tr",
            "[...node.cells].filter(cell => !cell.querySelector('svg')).map(cell => cell.textContent).join('')");
    assertThat(rows)
        .hasSizeGreaterThan(40)
        .allSatisfy(
            row -> assertThat(printed.contains(row.replaceAll("\\s", ""))).as(row).isTrue());
    // Chromium shrinks a page that is too wide, which other browsers cut off.
    open(report, 703, "light");
    browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
    assertThat(found("table, svg", "node.getBoundingClientRect().right <= 703"))
        .containsOnly("true");
  }

  @ParameterizedTest
  @ValueSource(strings = {"report", "evaluation"})
  void aDesktopHidesNoColumnAndAPhoneNoName(String report) {
    open(report, 1280, "dark");
    found("details", "node.open = true");
    assertThat(found(".scroll", "node.scrollWidth - node.clientWidth")).containsOnly("0");
    assertThat(found("html", "getComputedStyle(node).backgroundColor"))
        .containsExactly("rgb(31, 31, 31)");

    open(report, 390, "light");
    found("details", "node.open = true");
    assertThat(found("html", "node.scrollWidth")).containsExactly("390");
    assertThat(
            found(
                ".scroll",
                "(node.scrollLeft = 999, node.querySelector('td').getBoundingClientRect().left >= 0)"))
        .containsOnly("true");
  }

  @Test
  void theStudyLeadsWithThoseWhoLackAValidDayAndShowsWholeDaysOnAPhone() {
    open("report", 390, "light");

    assertThat(
            found(
                ".strip",
                "node.getBoundingClientRect().right <= 390 && node.getBoundingClientRect().width > 350"))
        .containsOnly("true");
    assertThat(found(".person h2", "node.textContent")).endsWith("P1", "P2", "P3", "P10");
    assertThat(found(".people table:has(.wear) a", "node.textContent"))
        .endsWith("P2", "P3", "P10", "P1");
    assertThat(found("main > .faults li a", "node.textContent")).containsExactly("P3");
  }

  @Test
  void theEvaluationSaysWhichWonAndOrdersItsSweep() {
    open("evaluation", 1280, "light");

    assertThat(found(".verdict", "node.textContent"))
        .singleElement()
        .asString()
        .contains(
            "the highest live accuracy",
            "Significantly worse than default unknown_below=0.5: default unknown_below=1.");
    assertThat(found("tr:has(.worse)", "node.querySelector('.best')")).containsOnly("null");
    assertThat(
            found(
                "svg[aria-label='Unknown answers'] polyline",
                "[...node.points].map(point => point.y).every((y, i, all) => !i || y <= all[i - 1])"))
        .containsExactly("true");
  }
}
