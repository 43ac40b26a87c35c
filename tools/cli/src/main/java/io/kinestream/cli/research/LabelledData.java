package io.kinestream.cli.research;

import io.kinestream.cli.common.DataOptions;
import io.kinestream.evaluation.samples.AlignedData;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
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
    List<Recording> recordings = dataOptions.open(data, progress, pipeline.schema().channels());
    return AlignedData.labelled(recordings, data.toString(), pipeline.stored(), progress)
        .segments();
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
