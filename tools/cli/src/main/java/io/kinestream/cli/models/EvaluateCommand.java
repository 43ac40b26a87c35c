package io.kinestream.cli.models;

import static java.util.Objects.requireNonNull;

import io.kinestream.cli.common.DataOptions;
import io.kinestream.cli.common.LabelMapOption;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.datasets.Dataset;
import io.kinestream.evaluation.disturb.Disturbance;
import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.metrics.Judging;
import io.kinestream.evaluation.metrics.Mistake;
import io.kinestream.evaluation.plan.Candidate;
import io.kinestream.evaluation.plan.ChannelSubsets;
import io.kinestream.evaluation.plan.Corpus;
import io.kinestream.evaluation.plan.Predictions;
import io.kinestream.evaluation.plan.Protocol;
import io.kinestream.evaluation.plan.Split;
import io.kinestream.evaluation.plan.SweepGrid;
import io.kinestream.evaluation.report.Report;
import io.kinestream.evaluation.run.Evaluation;
import io.kinestream.evaluation.run.FoldScore;
import io.kinestream.evaluation.run.InProcess;
import io.kinestream.evaluation.run.Outcome;
import io.kinestream.evaluation.run.Route;
import io.kinestream.evaluation.run.ViaKafka;
import io.kinestream.jobs.cluster.KafkaOptions;
import io.kinestream.models.InputException;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.spi.plan.Durations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Measures recipes and models on held-out data. */
@Command(
    name = "evaluate",
    description =
        "Train and test recipes on held-out data, or score a model or predictions, and write a report.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  kinestream evaluate recordings/ --split loso --out report/",
      "  kinestream evaluate recordings/ --recipe default,light-ann --out report/",
      "  kinestream evaluate recordings/ --sweep unknown_below=0,0.6,0.9 --out report/",
      "  kinestream evaluate lab/ ward/ --split datasets --disturb turned,no-gyro --out report/",
      "  kinestream evaluate recordings/ --model everyday --label-map jog=running --out report/",
      "  kinestream evaluate recordings/ --recipe default --results mine/ --out report/"
    })
public final class EvaluateCommand implements Runnable {
  private static final int MAX_THREADS = 256;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "DATA",
      description =
          "Files, folders or zips of labelled recordings. Each is a data set, with subjects of its own.")
  private List<Path> data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for metrics.json and report.html. Finished folds in it are reused.")
  private Path out;

  @Option(
      names = "--recipe",
      split = ",",
      paramLabel = "NAME|FILE",
      description =
          "Built-in recipes or YAML files (default: default). The others are tested against the first.")
  private List<String> recipes = new ArrayList<>();

  @Option(
      names = "--model",
      split = ",",
      paramLabel = "MODEL",
      description =
          "Scores these files or ready-made models as they are. With no --recipe, nothing is trained.")
  private List<Path> models = new ArrayList<>();

  @Option(
      names = "--results",
      split = ",",
      paramLabel = "DIR",
      description =
          "Scores anyone's predictions: activities.jsonl in DIR or in each DIR/fold-N, with subject, session, time_us and activity.")
  private List<Path> results = new ArrayList<>();

  @Option(
      names = "--disturb",
      split = ",",
      paramLabel = "KIND",
      description =
          "Also tests on disturbed data: turned, shuffled, no-gyro, miscalibrated, or several joined by +.")
  private List<String> disturbances = new ArrayList<>();

  @Mixin private LabelMapOption labelMap;

  @Option(
      names = "--set",
      paramLabel = "[RECIPE:]SETTING=VALUE",
      description = "Changes a setting of every recipe, or of the one named. May be repeated.")
  private List<String> assignments = new ArrayList<>();

  @Option(
      names = "--sweep",
      paramLabel = "[RECIPE:]SETTING=A,B,...",
      description = "Tries each value of a setting. Several sweeps make a grid.")
  private List<String> sweeps = new ArrayList<>();

  @Option(
      names = "--sensors",
      split = ",",
      paramLabel = "KIND",
      description = "Tries each subset of channels, such as accelerometer,gyroscope+emg,imu,all.")
  private List<String> sensors = new ArrayList<>();

  @Option(
      names = "--sides",
      split = ",",
      paramLabel = "SIDE",
      description = "Tries the channels of each side: left, right, both.")
  private List<String> sides = new ArrayList<>();

  @Option(
      names = "--split",
      paramLabel = "SPLIT",
      description = {
        "What is held out (default: kfold:5, or none without a recipe).",
        "loso: each subject in turn.",
        "kfold:K: K groups of subjects.",
        "subjects:A,B: the named subjects.",
        "datasets[:A,B]: each DATA, or the top folders that share subjects.",
        "recordings:K: recordings of seen subjects.",
        "stratified:K[:BLOCK]: random windows; this leaks.",
        "none: everything is tested."
      })
  private @Nullable String split;

  @Option(names = "--max-folds", paramLabel = "N", description = "Runs only the first N folds.")
  private int maxFolds = Integer.MAX_VALUE;

  @Option(
      names = "--margin",
      paramLabel = "DURATION",
      description =
          "Decisions this near a change of label are transitional, and are left out of the trimmed accuracy (default: 500ms).")
  private String margin = "500ms";

  @Option(
      names = "--settle",
      paramLabel = "DURATION",
      description =
          "Judges nothing for this long after a start or a gap, as suits short clips (default: 0s).")
  private String settle = "0s";

  @Option(
      names = "--judge",
      split = ",",
      paramLabel = "LABEL",
      description =
          "Judges only samples with these labels, as the data writes them; * stands for any text.")
  private List<String> judged = new ArrayList<>();

  @Option(
      names = "--mistaken",
      paramLabel = "LABELS=ANSWERS",
      description =
          "Also gives the share of these labels' time that gets these answers: 'eating*,typing=walking,running'.")
  private @Nullable String mistaken;

  @Option(
      names = "--triggers",
      description = "Judges intents by the trigger labels of ENABL3S's post files.")
  private boolean triggers;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds training, disturbances and the stratified split (default: 1).")
  private long seed = 1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description =
          "Folds to run at a time, each with its own copy of the training data (default: 1).")
  private int threads = 1;

  @Option(
      names = "--via",
      paramLabel = "process|kafka",
      description =
          "How test recordings reach the model: in this process (default), or through Kafka and the Flink job, on an embedded broker unless brokers are named.")
  private String via = InProcess.NAME;

  @Mixin private KafkaOptions kafkaOptions;
  @Mixin private DataOptions dataOptions;

  @Override
  public void run() {
    if (maxFolds < 1) {
      throw new InputException("--max-folds must be at least 1, not " + maxFolds + ".");
    }
    if (threads < 1 || threads > MAX_THREADS) {
      throw new InputException(
          "--threads must be from 1 to " + MAX_THREADS + ", not " + threads + ".");
    }
    if (Files.exists(out) && !Files.isDirectory(out)) {
      throw new InputException("--out names the file " + out + ", and a report is a folder.");
    }
    Report.requireNoStudyIn(out);
    List<Candidate> grid = grid();
    List<Candidate> given = models.stream().map(Candidate::of).toList();
    List<Candidate> predicted = results.stream().map(Predictions::new).map(Candidate::of).toList();
    List<List<Disturbance>> disturbed =
        disturbances.stream().map(Disturbance::parse).distinct().toList();
    Protocol protocol = protocol(grid.isEmpty() ? Split.NONE : "kfold");
    ChannelSubsets subsets = new ChannelSubsets(sensors, sides);
    Outcome outcome;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr());
        Route route = route()) {
      List<String> channels =
          Stream.concat(
                  grid.stream().flatMap(candidate -> candidate.recipe().channels().stream()),
                  given.stream()
                      .flatMap(
                          candidate ->
                              requireNonNull(candidate.model())
                                  .pipeline()
                                  .schema()
                                  .channels()
                                  .stream()))
              .distinct()
              .toList();
      Dataset dataset = dataOptions.dataset(data, progress, channels);
      Corpus labelled = Corpus.read(dataset, progress);
      Corpus corpus = triggers ? labelled.withTriggers(dataset) : labelled;
      List<Candidate> clean = new ArrayList<>(subsets.cross(grid, corpus.channels()));
      clean.addAll(given);
      clean.addAll(predicted);
      List<Candidate> candidates = Candidate.disturbed(clean, disturbed);
      String name =
          data.stream()
              .map(path -> String.valueOf(path.toAbsolutePath().normalize().getFileName()))
              .collect(Collectors.joining(", "));
      outcome =
          new Evaluation(
                  protocol,
                  route,
                  out.resolve(Report.FOLDS),
                  progress,
                  (place, score) -> announce(progress, place, score))
              .run(name, corpus, candidates, threads);
    }
    Report.write(outcome, out);
    spec.commandLine().getOut().println(OutcomeText.of(outcome));
    spec.commandLine().getOut().println("Wrote metrics.json and report.html to " + out + ".");
  }

  /** The recipes to train, of which there are none if only models or results are named. */
  private List<Candidate> grid() {
    if (!recipes.isEmpty() || (models.isEmpty() && results.isEmpty())) {
      return SweepGrid.of(
          recipes.isEmpty() ? List.of(Recipes.DEFAULT) : recipes, assignments, sweeps);
    }
    if (!Stream.of(assignments, sweeps, sensors, sides).allMatch(List::isEmpty)) {
      throw new InputException(
          "--set, --sweep, --sensors and --sides change a recipe, and --model scores a model as it is.");
    }
    return List.of();
  }

  private Protocol protocol(String defaultSplit) {
    Judging judging =
        new Judging(
            Durations.micros(margin, "--margin"),
            Durations.micros(settle, "--settle"),
            judged,
            mistaken == null ? null : Mistake.parse(mistaken));
    return new Protocol(
        Split.parse(split == null ? defaultSplit : split), maxFolds, seed, labelMap.map(), judging);
  }

  private Route route() {
    if (via.equals(ViaKafka.NAME)) {
      return new ViaKafka(
          kafkaOptions.isGiven() ? kafkaOptions.connection() : null, kafkaOptions.topicPrefix());
    }
    if (!via.equals(InProcess.NAME)) {
      throw new InputException("--via takes process or kafka, not \"" + via + "\".");
    }
    if (kafkaOptions.isGiven()) {
      throw new InputException("Brokers are used only with --via kafka.");
    }
    return new InProcess();
  }

  private void announce(TerminalProgress progress, String place, FoldScore score) {
    progress.close();
    spec.commandLine()
        .getErr()
        .printf(
            Locale.ROOT,
            "%s: live accuracy %.4f%s%n",
            place,
            Figure.LIVE_ACCURACY.of(score.scorecard()),
            score.reused() ? " (reused)" : "");
  }
}
