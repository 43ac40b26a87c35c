package io.kinestream.models.methods.multiscale;

/**
 * What the front end remembers of one signal, and the features made from it. Samples are summed
 * into blocks of one hop. The last window of blocks is kept; anything older lives in leaky
 * averages. The memory is a stretch of a stream's floats, which each method takes with its offset.
 */
final class SignalHistory {
  // Sums over the open block, of differences from the first slow mean, which keeps them precise.
  private static final int SUM = 0;
  private static final int SQUARES = 1;
  private static final int PREVIOUS = 2;
  // Leaky averages over about a window.
  private static final int CUBES = 3;
  private static final int ROUGHNESS = 4;
  private static final int WINDOW_MEAN = 5;
  // A mean and a variance for each slow scale, and then for each block, newest first.
  private static final int SLOW = 6;

  private static final int MAX_LAGS = 4;
  private static final int FIXED_FEATURES = 11;

  /** Keeps averages of a constant signal from decaying into subnormal numbers, which are slow. */
  static final float TRACE = 1e-20f;

  private final int shortBlocks;
  private final int windowBlocks;
  private final int lags;
  private final float[] slowRates;
  private final int blocks;

  /** The spans are in blocks. There is at least one slow scale. */
  SignalHistory(int shortBlocks, int windowBlocks, int[] slowBlocks) {
    this.shortBlocks = shortBlocks;
    this.windowBlocks = windowBlocks;
    lags = Math.min(MAX_LAGS, windowBlocks);
    slowRates = new float[slowBlocks.length];
    for (int scale = 0; scale < slowBlocks.length; scale++) {
      slowRates[scale] = 1f / slowBlocks[scale];
    }
    blocks = SLOW + 2 * slowBlocks.length;
  }

  int size() {
    return blocks + 2 * windowBlocks;
  }

  int features() {
    return FIXED_FEATURES + 2 * slowRates.length + lags;
  }

  /** The weight of a block in an average over a window. Until that has filled, all weigh alike. */
  float windowRate(long block) {
    return 1f / Math.min(block + 1, windowBlocks);
  }

  void begin(float[] memory, int at, float firstValue) {
    memory[at + PREVIOUS] = firstValue;
    memory[at + SLOW] = firstValue;
  }

  /** Adds a sample with its weight in the window's averages, and returns it less the slow mean. */
  float add(float[] memory, int at, float value, float weight) {
    float centred = value - memory[at + SLOW];
    float step = value - memory[at + PREVIOUS];
    memory[at + PREVIOUS] = value;
    memory[at + SUM] += centred;
    memory[at + SQUARES] += centred * centred;
    memory[at + CUBES] += weight * centred * centred * centred;
    memory[at + ROUGHNESS] += weight * step * step;
    return centred;
  }

  /** Makes room in the window's averages for a block of this weight. */
  void open(float[] memory, int at, float rate) {
    memory[at + CUBES] = (1 - rate) * memory[at + CUBES] + TRACE;
    memory[at + ROUGHNESS] = (1 - rate) * memory[at + ROUGHNESS] + TRACE;
  }

  /** Ends a block, counted from zero. The first stands in for those before it. */
  void close(float[] memory, int at, long block, float perSample) {
    float shift = memory[at + SUM] * perSample;
    float mean = memory[at + SLOW] + shift + TRACE;
    float variance = Math.abs(memory[at + SQUARES] * perSample - shift * shift) + TRACE;
    memory[at + SUM] = 0;
    memory[at + SQUARES] = 0;
    System.arraycopy(memory, at + blocks, memory, at + blocks + 2, 2 * (windowBlocks - 1));
    for (int lag = block == 0 ? windowBlocks - 1 : 0; lag >= 0; lag--) {
      memory[at + blocks + 2 * lag] = mean;
      memory[at + blocks + 2 * lag + 1] = variance;
    }
    memory[at + WINDOW_MEAN] += windowRate(block) * (mean - memory[at + WINDOW_MEAN]);
    float even = 1f / (block + 1);
    for (int scale = 0; scale < slowRates.length; scale++) {
      float rate = even > slowRates[scale] ? even : slowRates[scale];
      int slow = at + SLOW + 2 * scale;
      float difference = mean - memory[slow];
      memory[slow] += rate * difference;
      memory[slow + 1] =
          (1 - rate) * (memory[slow + 1] + rate * difference * difference) + rate * variance;
    }
  }

  float blockMean(float[] memory, int at) {
    return memory[at + blocks];
  }

  /** The mean of the newest block, or of the one before it, less the slow mean. */
  float swing(float[] memory, int at, boolean newest) {
    return memory[at + blocks + (newest || windowBlocks == 1 ? 0 : 2)] - memory[at + SLOW];
  }

  float windowMean(float[] memory, int at) {
    return memory[at + WINDOW_MEAN];
  }

  float perDeviation(float[] memory, int at) {
    return Compression.perDeviation(memory[at + SLOW + 1]);
  }

  /** Writes the features and returns the offset after them. */
  int describe(float[] memory, int at, float[] features, int offset) {
    int out = offset;
    float newest = memory[at + blocks];
    features[out++] = newest;
    features[out++] = Compression.level(memory[at + blocks + 1]);
    float sum = 0;
    float squares = 0;
    float low = 0;
    float high = 0;
    float shortShift = 0;
    for (int lag = 0; lag < windowBlocks; lag++) {
      float shift = memory[at + blocks + 2 * lag] - newest;
      sum += shift;
      squares += shift * shift + memory[at + blocks + 2 * lag + 1];
      low = Math.min(low, shift);
      high = Math.max(high, shift);
      if (lag + 1 == shortBlocks) {
        shortShift = sum / shortBlocks;
        features[out++] = Compression.contrast(shortShift);
        features[out++] =
            Compression.level(Math.abs(squares / shortBlocks - shortShift * shortShift));
      }
    }
    float shift = sum / windowBlocks;
    float variance = Math.abs(squares / windowBlocks - shift * shift);
    float mean = newest + shift;
    features[out++] = mean;
    features[out++] = Compression.level(variance);
    features[out++] = Compression.contrast(shortShift - shift);
    features[out++] = Compression.contrast(high - shift);
    features[out++] = Compression.contrast(low - shift);
    float perDeviation = Compression.perDeviation(variance);
    for (int lag = 0; lag < lags; lag++) {
      features[out++] = (memory[at + blocks + 2 * lag] - mean) * perDeviation;
    }
    return describeSlow(memory, at, mean, features, out);
  }

  private int describeSlow(float[] memory, int at, float windowMean, float[] features, int offset) {
    int out = offset;
    float faster = windowMean;
    for (int slow = at + SLOW; slow < at + blocks; slow += 2) {
      features[out++] = Compression.contrast(faster - memory[slow]);
      features[out++] = Compression.level(memory[slow + 1]);
      faster = memory[slow];
    }
    float perDeviation = perDeviation(memory, at);
    features[out++] =
        Compression.soften(memory[at + CUBES] * perDeviation * perDeviation * perDeviation);
    features[out++] =
        Compression.level(memory[at + ROUGHNESS]) - Compression.level(memory[at + SLOW + 1]);
    return out;
  }
}
