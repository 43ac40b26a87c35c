package io.kinestream.evaluation.chart;

import io.kinestream.models.methods.intent.lirnet.ActivationMap;
import io.kinestream.web.markup.Tag;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** LIR-Net's activation map over the spectrogram's bands and frames. */
public final class ActivationChart {
  private static final int WIDTH = 720;
  private static final int PLOT_HEIGHT = 200;
  private static final int LEFT = 72;
  private static final int MAX_TICKS = 12;

  private ActivationChart() {}

  public static Tag draw(String title, ActivationMap map) {
    Svg svg = new Svg(WIDTH, title);
    int bands = map.bandsHz().size();
    int frames = map.framesMillis().size();
    double width = (WIDTH - LEFT - 2.0 * Svg.EDGE) / frames;
    double height = (double) PLOT_HEIGHT / bands;
    for (int band = 0; band < bands; band++) {
      double y = Svg.TOP + (bands - 1 - band) * height;
      if (band % (1 + (bands - 1) / MAX_TICKS) == 0) {
        svg.text(
            LEFT - 6,
            y + height / 2,
            "end",
            Svg.MUTED,
            String.format(Locale.ROOT, "%.1f", map.bandsHz().get(band)));
      }
      for (int frame = 0; frame < frames; frame++) {
        svg.box(
            LEFT + frame * width,
            y,
            width + 0.5,
            height + 0.5,
            Svg.shade(Math.max(0, map.values().get(band).get(frame))),
            "");
      }
    }
    svg.turnedText(
        Svg.EDGE + 6, Svg.TOP + PLOT_HEIGHT / 2.0, 90, "middle", Svg.MUTED, "Mel band, Hz");
    List<Axis.Tick> ticks =
        IntStream.range(0, frames)
            .filter(frame -> (frames - 1 - frame) % (1 + (frames - 1) / MAX_TICKS) == 0)
            .mapToObj(
                frame ->
                    new Axis.Tick(frame, Long.toString(Math.round(map.framesMillis().get(frame)))))
            .toList();
    double below =
        LineChart.ticks(
            svg,
            new Axis("Time from the gait event, ms", -0.5, frames - 0.5, ticks),
            LEFT,
            LEFT + frames * width,
            Svg.TOP + PLOT_HEIGHT);
    Map<String, String> scale = new LinkedHashMap<>();
    scale.put("no response", Svg.shade(0));
    scale.put("half", Svg.shade(0.5));
    scale.put("strongest, over " + map.events() + " events", Svg.shade(1));
    return svg.finish(svg.legend(below + Svg.LINE, scale));
  }
}
