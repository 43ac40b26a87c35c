package io.kinestream.models.methods.intent.gait;

import java.nio.DoubleBuffer;

/**
 * A summary of the shank's angular speed from one change of direction to the next. Times count
 * samples.
 */
final class Lobe {
  static final int STATE_SIZE = 9;

  double sign;
  double length;
  double peak;
  double area;
  double last;

  /** The sum of all rises, which equals the peak if there is only one hump. */
  double climb;

  /** The last hump that stood out, its age, and the fading height that a later one must pass. */
  double latePeak;

  double latePeakAge;
  double fadingPeak;

  void restart(double newSign) {
    sign = newSign;
    length = 0;
    peak = 0;
    area = 0;
    last = 0;
    climb = 0;
    latePeak = 0;
    latePeakAge = 0;
    fadingPeak = 0;
  }

  void add(double speed, double fade) {
    length++;
    area += speed;
    peak = Math.max(peak, speed);
    latePeakAge++;
    fadingPeak *= fade;
    if (speed > last) {
      climb += speed - last;
      if (speed >= fadingPeak) {
        latePeak = speed;
        fadingPeak = speed;
        latePeakAge = 0;
      }
    }
    last = speed;
  }

  void read(DoubleBuffer state) {
    sign = state.get();
    length = state.get();
    peak = state.get();
    area = state.get();
    last = state.get();
    climb = state.get();
    latePeak = state.get();
    latePeakAge = state.get();
    fadingPeak = state.get();
  }

  void write(DoubleBuffer state) {
    state
        .put(sign)
        .put(length)
        .put(peak)
        .put(area)
        .put(last)
        .put(climb)
        .put(latePeak)
        .put(latePeakAge)
        .put(fadingPeak);
  }
}
