package io.kinestream.cli.research;

import io.kinestream.cli.common.DataOptions;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.train.TrainingSet;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of a tool that tries a trained model on labelled recordings. */
final class LabelledData {
  @Parameters(paramLabel = "DATA", description = "A file, folder or zip of labelled recordings.")
  private Path data;

  @Option(names = "--model", required = true, paramLabel = "MODEL", description = "A model file.")
  private Path model;

  @Mixin private DataOptions dataOptions;

  Pipeline model() {
    return Pipeline.load(model);
  }

  /** The samples as the model's front end would get them. At least one has one of its labels. */
  List<Segment> segments(Pipeline pipeline, Progress progress) {
    List<Segment> aligned =
        TrainingSet.align(
            dataOptions.open(data, progress, pipeline.schema().channels()),
            pipeline.schema(),
            progress);
    if (aligned.stream().allMatch(segment -> segment.runs().isEmpty())) {
      throw new InputException(
          data + " has none of the model's labels, which are " + pipeline.schema().labels() + ".");
    }
    List<String> seen =
        aligned.stream()
            .map(segment -> segment.stream().subject())
            .distinct()
            .filter(pipeline.stored().provenance().subjects()::contains)
            .toList();
    if (!seen.isEmpty()) {
      progress.notice(
          "The model was trained on " + seen + ", so figures will be better than for new wearers.");
    }
    SignalGuard guard = new SignalGuard(pipeline.schema(), pipeline.stored().ranges());
    return aligned.stream()
        .map(
            raw ->
                new Segment(raw.stream(), guard.clean(guard.start(), raw.frames()), raw.labels()))
        .toList();
  }

  /** The labelled bouts, of which there is at least one. */
  List<UnitModel.Bout> bouts(Pipeline pipeline, UnitModel units, Progress progress) {
    List<UnitModel.Bout> bouts =
        segments(pipeline, progress).stream()
            .flatMap(segment -> units.bouts(segment).stream())
            .toList();
    if (bouts.isEmpty()) {
      throw new InputException(
          "No labelled stretch of " + data + " lasts as long as a hop of the model.");
    }
    return bouts;
  }
}
