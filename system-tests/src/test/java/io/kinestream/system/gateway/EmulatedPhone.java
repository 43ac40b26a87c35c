package io.kinestream.system.gateway;

import io.kinestream.system.testing.Client;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium at a phone's size, whose motion sensors can play a recording. */
final class EmulatedPhone implements AutoCloseable {
  final ChromeDriver driver;

  EmulatedPhone() {
    ChromeOptions options = new ChromeOptions().setBinary(Programs.find("chromium").toFile());
    options.setAcceptInsecureCerts(true);
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--disable-component-update");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Programs.find("chromedriver").toFile())
                .build(),
            options);
    resize(390, 844);
  }

  void resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", width < 600));
  }

  void fitSensors() {
    for (String type : List.of("accelerometer", "linear-acceleration", "gyroscope")) {
      driver.executeCdpCommand(
          "Emulation.setSensorOverrideEnabled", Map.of("enabled", true, "type", type));
      read(type, 0, 0, 0);
    }
  }

  void setOffline(boolean offline) {
    driver.executeCdpCommand("Network.enable", Map.of());
    driver.executeCdpCommand(
        "Network.emulateNetworkConditions",
        Map.of("offline", offline, "latency", 0, "downloadThroughput", -1, "uploadThroughput", -1));
  }

  /** Plays a recording in real time, round and round, until an element's text holds some words. */
  void playUntil(RealWalk walk, String selector, String words) throws InterruptedException {
    playUntil(walk, this, selector, words);
  }

  /** The same, with the element in another browser. */
  void playUntil(RealWalk walk, EmulatedPhone watched, String selector, String words)
      throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    for (int turn = 0; turn % 10 != 0 || !watched.text(selector).contains(words); turn++) {
      if (System.nanoTime() > deadline) {
        throw new AssertionError(selector + " never said " + words + ": " + watched.text("body"));
      }
      double[] row = walk.rows().get((int) (System.currentTimeMillis() / 20 % walk.rows().size()));
      read("accelerometer", row[0] * RealWalk.G, row[1] * RealWalk.G, row[2] * RealWalk.G);
      Thread.sleep(5);
    }
  }

  private void read(String type, double x, double y, double z) {
    driver.executeCdpCommand(
        "Emulation.setSensorOverrideReadings",
        Map.of("type", type, "reading", Map.of("xyz", Map.of("x", x, "y", y, "z", z))));
  }

  String text(String selector) {
    return String.valueOf(
        driver.executeScript("return document.querySelector(arguments[0])?.innerText", selector));
  }

  void await(String selector, String words) throws Exception {
    Client.eventually(selector + " to say " + words, () -> text(selector).contains(words));
  }

  void tap(String selector) {
    driver.findElement(By.cssSelector(selector)).click();
  }

  /** Leaves a picture in target/screenshots, for a person to look at. */
  void screenshot(String name) throws IOException {
    Files.write(
        Files.createDirectories(Path.of("target", "screenshots")).resolve(name + ".png"),
        driver.getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
