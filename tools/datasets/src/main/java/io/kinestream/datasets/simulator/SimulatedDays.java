package io.kinestream.datasets.simulator;

import io.kinestream.datasets.devices.CwaWriter;
import io.kinestream.models.Packet;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Writes days of a simulated thigh's accelerometer as an Axivity file: spells of circuits and of
 * sitting by day, and the device on a table at night.
 */
public final class SimulatedDays {
  public static final int MAX_DAYS = 31;

  /** A Monday. The clocks of Europe change on its Sunday. */
  private static final LocalDateTime START = LocalDateTime.of(2025, 3, 24, 0, 0);

  private static final List<String> CHANNELS =
      List.of("Right_Thigh_Ax", "Right_Thigh_Ay", "Right_Thigh_Az");
  private static final int RATE_HZ = 100;
  private static final int MINUTE_ROWS = 60 * RATE_HZ;

  /** Like a real one, the device runs a little slower than it was set to. */
  private static final double TRUE_RATE_HZ = 99.2;

  private final Random random;
  private final CwaWriter writer;
  private final List<Packet> circuits = new ArrayList<>();
  private final float[] block = new float[3 * CwaWriter.BLOCK_ROWS];
  private final long lastRow;
  private long rows;

  private SimulatedDays(long seed, int subject, int days, OutputStream out) throws IOException {
    random = new Random(new SplittableRandom(seed * 1_000_003 + subject).nextLong());
    writer = new CwaWriter(out);
    lastRow = (long) (days * 86_400 * TRUE_RATE_HZ);
    new Simulator(seed, CHANNELS, RATE_HZ)
        .circuits(subject, subject, 2)
        .forEach(circuit -> circuit.read(circuits::add));
  }

  /** Writes one subject's file into a folder. */
  public static void write(Path folder, long seed, int subject, int days) throws IOException {
    Path file =
        Files.createDirectories(folder).resolve(String.format(Locale.ROOT, "sim%02d.cwa", subject));
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
      SimulatedDays wearer = new SimulatedDays(seed, subject, days, out);
      for (int day = 0; day < days; day++) {
        wearer.live(day);
      }
    }
  }

  private void live(int day) throws IOException {
    float[] sitting = circuits.get(0).values();
    rest(rowAt(day, 6 + 2 * random.nextDouble()), 0, 0, 1, 0.006f);
    long bedtime = rowAt(day, 21 + 2.5 * random.nextDouble());
    while (rows < bedtime) {
      for (int left = 1 + random.nextInt(8); left > 0; left--) {
        for (Packet packet : circuits) {
          for (int at = 0; at < packet.values().length; at += 3) {
            add(packet.values()[at], packet.values()[at + 1], packet.values()[at + 2]);
          }
        }
      }
      rest(
          Math.min(bedtime, rows + (5L + random.nextInt(50)) * MINUTE_ROWS),
          sitting[0],
          sitting[1],
          sitting[2],
          0.01f);
    }
    rest(rowAt(day, 24), 0, 0, 1, 0.006f);
  }

  private static long rowAt(int day, double hour) {
    return (long) ((day * 24 + hour) * 3600 * TRUE_RATE_HZ);
  }

  private void rest(long untilRow, float x, float y, float z, float noise) throws IOException {
    while (rows < untilRow) {
      add(
          x + noise * (2 * random.nextFloat() - 1),
          y + noise * (2 * random.nextFloat() - 1),
          z + noise * (2 * random.nextFloat() - 1));
    }
  }

  private void add(float x, float y, float z) throws IOException {
    int at = (int) (rows++ % CwaWriter.BLOCK_ROWS) * 3;
    block[at] = x;
    block[at + 1] = y;
    block[at + 2] = z;
    if (at + 3 == block.length && rows <= lastRow) {
      writer.write(
          START.plusNanos(Math.round((rows - CwaWriter.BLOCK_ROWS) * 1e9 / TRUE_RATE_HZ)), block);
    }
  }
}
