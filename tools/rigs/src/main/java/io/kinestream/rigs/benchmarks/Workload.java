package io.kinestream.rigs.benchmarks;

import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.signal.Recording;
import io.kinestream.wire.packets.PacketFormat;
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
  PHONE(SensorSet.PHONE, 200, 100, 1000),
  /**
   * What the phone page sends, for the ready-made model of this name: 6 channels at 50 Hz with
   * three decimals, in packets of a second.
   */
  EVERYDAY(SensorSet.PHONE, 1000, 480, 2880);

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

  double rateHz() {
    return sensors.rateHz();
  }

  /** The format in which a fleet of this kind is held in real time, unless another is asked for. */
  public PacketFormat usualFormat() {
    return this == EVERYDAY ? PacketFormat.JSON : PacketFormat.PROTOBUF;
  }

  int rows() {
    return rowsIn(Duration.ofMillis(packetMillis));
  }

  int rowsIn(Duration time) {
    return (int) Math.round(sensors.rateHz() * time.toMillis() / 1000);
  }

  public long packetMicros() {
    return packetMillis * 1000L;
  }

  Duration hop() {
    return Duration.ofMillis(hopMillis);
  }

  double hopsPerPacket() {
    return (double) packetMillis / hopMillis;
  }

  /** The activities that a stream's first packets give. */
  public int hopsIn(int packets) {
    return (int) ((long) packets * packetMillis / hopMillis);
  }

  /**
   * Packets that together outlast the two seconds for which a new stream waits for earlier ones.
   */
  public int openingPackets() {
    return (OPENING_MILLIS + packetMillis - 1) / packetMillis;
  }

  /** The packets of a new stream that start within those two seconds, and wait for the next. */
  public int heldPackets() {
    return 2000 / packetMillis + 1;
  }

  Duration baselineWindow() {
    return Duration.ofMillis(baselineWindowMillis);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
