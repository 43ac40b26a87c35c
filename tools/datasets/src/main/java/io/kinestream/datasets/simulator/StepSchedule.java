package io.kinestream.datasets.simulator;

import io.kinestream.models.InputException;
import io.kinestream.models.spi.GaitEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * When a wearer steps and changes mode. Steps are counted through rests too, where they move
 * nothing, so that one smooth phase runs through the recording. The right heel lands on even steps.
 */
final class StepSchedule {

  final Wearer wearer;
  final int firstCircuit;
  final List<Bout> bouts = new ArrayList<>();
  private final double[] stepSeconds;

  /** A stretch of one mode. */
  record Bout(LocomotionMode mode, int firstStep, double startSeconds) {}

  /** One circuit, and then more until the timeline is long enough. */
  StepSchedule(Wearer wearer, int firstCircuit, double leastSeconds) {
    if (firstCircuit < 1) {
      throw new InputException("Circuits are numbered from 1, not " + firstCircuit + ".");
    }
    this.wearer = wearer;
    this.firstCircuit = firstCircuit;
    DoubleStream.Builder times = DoubleStream.builder().add(0);
    double time = 0;
    int step = 0;
    for (int circuit = firstCircuit; circuit == firstCircuit || time < leastSeconds; circuit++) {
      SplittableRandom random = wearer.random(circuit, 1);
      for (LocomotionMode mode : route(circuit)) {
        if (bouts.isEmpty() || bouts.get(bouts.size() - 1).mode != mode) {
          bouts.add(new Bout(mode, step, time));
        }
        double usual =
            wearer.strideSeconds / 2 * Strides.pace(mode) * random.nextDouble(0.96, 1.04);
        for (int left = mode.isGait() ? random.nextInt(9, 15) : random.nextInt(6, 10);
            left > 0;
            left--, step++) {
          time += usual * random.nextDouble(0.97, 1.03);
          times.add(time);
        }
      }
    }
    stepSeconds = times.build().toArray();
  }

  private static List<LocomotionMode> route(int circuit) {
    boolean odd = circuit % 2 == 1;
    return List.of(
        LocomotionMode.SITTING,
        LocomotionMode.STANDING,
        LocomotionMode.LEVEL_WALKING,
        odd ? LocomotionMode.STAIR_ASCENT : LocomotionMode.RAMP_ASCENT,
        LocomotionMode.LEVEL_WALKING,
        odd ? LocomotionMode.RAMP_DESCENT : LocomotionMode.STAIR_DESCENT,
        LocomotionMode.LEVEL_WALKING,
        LocomotionMode.STANDING,
        LocomotionMode.SITTING);
  }

  double seconds() {
    return stepSeconds[stepSeconds.length - 1];
  }

  /** The step under way at a time, found by walking from a nearby one. */
  int stepAt(double seconds, int near) {
    int step = near;
    while (step > 0 && seconds < stepSeconds[step]) {
      step--;
    }
    while (step + 2 < stepSeconds.length && seconds >= stepSeconds[step + 1]) {
      step++;
    }
    return step;
  }

  /** The right leg's strides so far. A Hermite curve keeps the pace from jumping between steps. */
  double strides(double seconds, int step) {
    double length = length(step);
    double t = (seconds - stepSeconds[step]) / length;
    double slopeBefore = 2 * length / (length + length(step - 1));
    double slopeAfter = 2 * length / (length + length(step + 1));
    return (step + t * t * (3 - 2 * t) + t * (1 - t) * ((1 - t) * slopeBefore - t * slopeAfter))
        / 2;
  }

  private double length(int step) {
    int within = Math.max(0, Math.min(stepSeconds.length - 2, step));
    return stepSeconds[within + 1] - stepSeconds[within];
  }

  List<GaitEvent> gaitEvents(long startMicros) {
    List<GaitEvent> events = new ArrayList<>();
    for (int i = 1; i + 1 < bouts.size(); i++) {
      Bout bout = bouts.get(i);
      for (int step = bout.firstStep;
          bout.mode.isGait() && step < bouts.get(i + 1).firstStep;
          step++) {
        boolean left = step % 2 == 1;
        // From standing, walking starts with a toe off: the other foot is already down.
        if (step > bout.firstStep || bouts.get(i - 1).mode.isGait()) {
          events.add(new GaitEvent(startMicros + Math.round(stepSeconds[step] * 1e6), true, left));
        }
        events.add(
            new GaitEvent(startMicros + Math.round(toeOffSeconds(step) * 1e6), false, !left));
      }
      if (bout.mode.isGait() && !bouts.get(i + 1).mode.isGait()) {
        Bout rest = bouts.get(i + 1);
        events.add(
            new GaitEvent(
                startMicros + Math.round(rest.startSeconds * 1e6), true, rest.firstStep % 2 == 1));
      }
    }
    return events;
  }

  private double toeOffSeconds(int step) {
    double wanted = step / 2.0 + Strides.TOE_OFF - 0.5;
    double seconds = stepSeconds[step];
    for (int round = 0; round < 8; round++) {
      seconds += 2 * length(step) * (wanted - strides(seconds, step));
    }
    return seconds;
  }
}
