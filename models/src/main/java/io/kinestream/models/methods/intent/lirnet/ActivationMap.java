package io.kinestream.models.methods.intent.lirnet;

import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.methods.intent.features.LabelledSteps;
import io.kinestream.models.methods.intent.features.MelSpectrogram;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Stages;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Where in the spectrogram LIR-Net's first layer responds most (section III-E). Each kernel's
 * strongest output is added over the part of the image that it saw.
 *
 * @param bandsHz the centre of each row, the lowest first
 * @param framesMillis the centre of each column, counted from the gait event and so not positive
 * @param values a list of columns for each row, scaled so that the largest is 1
 * @param events how many gait events were summed
 */
public record ActivationMap(
    List<Double> bandsHz, List<Double> framesMillis, List<List<Double>> values, int events) {
  private static final int MAX_EVENTS = 256;
  private static final int BATCH = 16;

  /**
   * Sums over up to 256 events, spread over segments of finite samples.
   *
   * @return nothing if the model has no LIR-Net or the segments have no labelled strides
   */
  public static Optional<ActivationMap> of(Stages stages, List<Segment> segments) {
    if (!(stages.byRole().get(Role.INTENT_SCORER) instanceof LirNetScorer scorer
        && scorer.layers() instanceof LirNetLayers)) {
      return Optional.empty();
    }
    Examples examples =
        scorer
            .standardizer()
            .apply(new LabelledSteps(segments, stages, false).draw(new Random(0), MAX_EVENTS, 1));
    if (examples.count() == 0) {
      return Optional.empty();
    }
    MelSpectrogram image = LirNetLayers.image(GaitFrontEnd.of(stages));
    LirNet network = scorer.networks().get();
    double[][] sums = new double[image.bands()][image.frames()];
    for (int from = 0; from < examples.count(); from += BATCH) {
      try (INDArray inputs =
          examples
              .rows(IntStream.range(from, Math.min(examples.count(), from + BATCH)).toArray())
              .inputs()) {
        addPeaks(network.firstLayer(inputs), sums);
      }
    }
    double top =
        Math.max(
            Double.MIN_NORMAL, Arrays.stream(sums).mapToDouble(StatUtils::max).max().orElseThrow());
    return Optional.of(
        new ActivationMap(
            IntStream.range(0, image.bands()).mapToObj(image::centreHz).toList(),
            IntStream.range(0, image.frames()).mapToObj(image::centreMillis).toList(),
            Arrays.stream(sums)
                .map(row -> Arrays.stream(row).mapToObj(sum -> sum / top).toList())
                .toList(),
            examples.count()));
  }

  /** Adds the peak of each plane of outputs to its receptive field. */
  public static void addPeaks(float[] outputs, double[][] sums) {
    int frames = sums[0].length;
    int pixels = sums.length * frames;
    int reach = LirNetLayers.KERNEL / 2;
    for (int plane = 0; plane < outputs.length; plane += pixels) {
      int peak = 0;
      for (int pixel = 1; pixel < pixels; pixel++) {
        peak = outputs[plane + pixel] > outputs[plane + peak] ? pixel : peak;
      }
      for (int band = Math.max(0, peak / frames - reach);
          band <= Math.min(sums.length - 1, peak / frames + reach);
          band++) {
        for (int frame = Math.max(0, peak % frames - reach);
            frame <= Math.min(frames - 1, peak % frames + reach);
            frame++) {
          sums[band][frame] += outputs[plane + peak];
        }
      }
    }
  }
}
