package io.kinestream.rigs.benchmarks;

import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.signal.Recording;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** A kind of wearable and the recipe that serves it. */
public enum Workload {
  /**
   * 19 channels at 500 Hz in packets of 50 ms. The network sees the last three windows of 50 ms.
   */
  LEG(SensorSet.LEG, 50, 50, 150),

  /**
   * 6 channels at 50 Hz in packets of 200 ms. The features reach back many seconds, but the
   * baseline is spared that: its windows hold one second.
   */
  PHONE(SensorSet.PHONE, 200, 100, 1000);

  private static final int OPENING_MILLIS = 2200;

  private final SensorSet sensors;
  private final int packetMillis;
  private final int hopMillis;
  private final int baselineWindowMillis;

  Workload(SensorSet sensors, int packetMillis, int hopMillis, int baselineWindowMillis) {
    this.sensors = sensors;
    this.packetMillis = packetMillis;
    this.hopMillis = hopMillis;
    this.baselineWindowMillis = baselineWindowMillis;
  }

  /** The recipe with its whole network, trained briefly: the cost of a window is the same. */
  Recipe recipe() {
    return this == LEG
        ? Recipes.load("light-ann")
            .with("decoder.type=forward", "scorer.iterations=20", "scorer.max_examples=1000")
        : Recipes.load(Recipes.DEFAULT).with("scorer.epochs=4");
  }

  /** A subject's two circuits, which between them have all seven activities. */
  List<Recording> simulate(int subject) {
    return new Simulator(1, sensors).circuits(subject, subject, 2);
  }

  int rows() {
    return (int) Math.round(sensors.rateHz() * packetMillis / 1000);
  }

  long packetMicros() {
    return packetMillis * 1000L;
  }

  Duration hop() {
    return Duration.ofMillis(hopMillis);
  }

  int hopsPerPacket() {
    return packetMillis / hopMillis;
  }

  /**
   * Packets that together outlast the two seconds for which a new stream waits for earlier ones.
   */
  int openingPackets() {
    return OPENING_MILLIS / packetMillis;
  }

  Duration baselineWindow() {
    return Duration.ofMillis(baselineWindowMillis);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
