package io.kinestream.cli.models;

import io.kinestream.cli.alerts.AlertRuleOptions;
import io.kinestream.cli.common.DataOptions;
import io.kinestream.cli.common.SafeText;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.Words;
import io.kinestream.cli.history.ValidHoursOption;
import io.kinestream.datasets.Dataset;
import io.kinestream.jobs.summary.CutPointsOption;
import io.kinestream.jobs.summary.SummaryOptions;
import io.kinestream.models.InputException;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.study.Study;
import io.kinestream.study.StudyNotes;
import io.kinestream.study.StudyRules;
import io.kinestream.study.page.StudyPage;
import io.kinestream.study.person.FileLoss;
import io.kinestream.study.person.PersonDays;
import io.kinestream.study.tables.StudyFolder;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Reports a study's recordings by day, hour, minute and bout. */
@Command(
    name = "report",
    description =
        "Turn a study's files into tables of people, days, hours, minutes, bouts and alerts, and one page.",
    footer = {
      "",
      "Examples:",
      "  kinestream report study/ --zone Europe/Berlin --out report/",
      "  kinestream report p01.cwa --model thigh --out report/",
      "  kinestream report study/ --cut-points hip --valid-hours 16 --out report/"
    })
public final class ReportCommand implements Runnable {
  private static final int MAX_NAMED = 20;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DATA", description = "A file, folder or zip of recordings.")
  private Path data;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description = "A ready-made model, or a file written by train (default: everyday).")
  private @Nullable Path model;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for report.html and the CSV files.")
  private Path out;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description =
          "The time zone of the days, and of clocks that state none, such as Europe/Berlin (default: each file's own, or else UTC).")
  private @Nullable String zone;

  @Mixin private ValidHoursOption validHours;
  @Mixin private CutPointsOption cutPoints;
  @Mixin private AlertRuleOptions alertOptions;

  @Mixin private DataOptions dataOptions;

  @Override
  public void run() {
    Pipeline pipeline = model == null ? Pipeline.load(ReadyModel.DEFAULT) : Pipeline.load(model);
    ZoneId days = zone == null ? null : SummaryOptions.zone(zone);
    Path folder = data.toAbsolutePath().normalize();
    if (out.toAbsolutePath().normalize().startsWith(folder)) {
      throw new InputException(
          "--out lies in DATA, where the tables would later be taken for recordings. Name a folder outside it.");
    }
    StudyFolder.requireNoEvaluationIn(out);
    StudyRules rules =
        new StudyRules(days, validHours.wear(), cutPoints.chosen(), alertOptions.rules());
    Study.Written written;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      StudyNotes notes = new StudyNotes(progress);
      Dataset dataset =
          dataOptions.ofStudy(days).dataset(data, notes, pipeline.schema().channels());
      written =
          new Study(pipeline, dataset, rules, notes, SafeText::cell)
              .write(String.valueOf(folder.getFileName()), out);
      written.notes().forEach(progress::notice);
      written
          .losses()
          .forEach(
              loss ->
                  progress.notice(
                      (loss.subject().isEmpty() ? "" : "Subject " + loss.subject() + ": ")
                          + loss.sentence()));
    }
    summarize(written, pipeline.id(), rules);
  }

  private void summarize(Study.Written written, String modelId, StudyRules rules) {
    List<PersonDays> people = written.people();
    say(
        "Reported "
            + Words.count(people.stream().mapToLong(person -> person.days().size()).sum(), "day")
            + " of "
            + Words.count(
                people.stream().filter(person -> !person.days().isEmpty()).count(), "subject")
            + " with the model "
            + modelId
            + ".");
    if (!written.calibration().isEmpty()) {
      say(written.calibration());
      say("The cut points are " + rules.cutPoints().name() + " mg. --cut-points chooses others.");
    }
    List<String> without =
        people.stream()
            .filter(person -> person.validDays().isEmpty())
            .map(PersonDays::subject)
            .toList();
    if (!without.isEmpty()) {
      say(
          "No day with "
              + StudyPage.rule(rules.validWear())
              + ", and so no means, for "
              + String.join(", ", without.subList(0, Math.min(MAX_NAMED, without.size())))
              + (without.size() > MAX_NAMED
                  ? " and " + (without.size() - MAX_NAMED) + " more."
                  : "."));
    }
    if (!written.losses().isEmpty()) {
      say(
          Words.count(FileLoss.files(written.losses()), "file")
              + " could not be used in full. The page lists the causes.");
    }
    say(
        "Open "
            + written.page()
            + ". Beside it are "
            + String.join(", ", StudyFolder.tables())
            + ".");
  }

  private void say(String line) {
    spec.commandLine().getOut().println(SafeText.visible(line));
  }
}
