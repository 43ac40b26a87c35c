package io.kinestream.cli.streams;

import io.kinestream.cli.common.Brokers;
import io.kinestream.cli.common.SafeText;
import io.kinestream.cli.common.TextTable;
import io.kinestream.kafka.deploy.Deployer;
import io.kinestream.models.InputException;
import io.kinestream.models.deployment.DeployedFile;
import io.kinestream.models.deployment.Deployment;
import io.kinestream.models.deployment.DeploymentTable;
import io.kinestream.models.subjects.SubjectPattern;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Changes the models of a running job. */
@Command(
    name = "deploy",
    description = {
      "Give a model to all or some subjects of a running job, without a restart.",
      "The most specific pattern wins, and the job's --model serves the rest."
    },
    footer = {
      "",
      "Examples:",
      "  kinestream deploy walk-2.model --bootstrap-servers 127.0.0.1:9092",
      "  kinestream deploy thigh --subjects 'ward-*' --bootstrap-servers 127.0.0.1:9092",
      "  kinestream deploy --list --bootstrap-servers 127.0.0.1:9092"
    })
public final class DeployCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description = "A ready-made model, or a file written by train or import.")
  private @Nullable Path model;

  @Option(
      names = "--subjects",
      paramLabel = "PATTERN",
      description =
          "Names or patterns between commas; * is any text and ? one character (default: *).")
  private List<String> subjects = new ArrayList<>();

  @Option(names = "--list", description = "Show what is deployed.")
  private boolean list;

  @Option(
      names = {"--rollback", "--roll-back"},
      description = "Give the patterns the models that they had before.")
  private boolean rollBack;

  @Option(names = "--remove", description = "Withdraw the patterns, with all their models.")
  private boolean remove;

  @Option(
      names = "--wait-seconds",
      paramLabel = "N",
      description =
          "How long to wait for the job to take the change; 0 not to wait (default: ${DEFAULT-VALUE}).")
  private int waitSeconds = 60;

  @Mixin private Brokers.Options brokerOptions;

  @Override
  public Integer call() {
    if (Stream.of(model != null, list, rollBack, remove).filter(given -> given).count() != 1) {
      throw new InputException("Give one of MODEL, --list, --rollback and --remove.");
    }
    if (waitSeconds < 0 || (list && !subjects.isEmpty())) {
      throw new InputException(
          waitSeconds < 0
              ? "--wait-seconds cannot be negative."
              : "--list shows every pattern. Leave out --subjects.");
    }
    List<SubjectPattern> patterns =
        (subjects.isEmpty() ? List.of("*") : subjects)
            .stream().flatMap(text -> SubjectPattern.listOf(text).stream()).distinct().toList();

    Function<Deployer, List<Deployer.Change>> change =
        model != null
            ? deployment(model, patterns)
            : deployer -> rollBack ? deployer.rollBack(patterns) : deployer.remove(patterns);
    try (Brokers brokers = brokerOptions.open();
        Deployer deployer = new Deployer(brokers.kafka())) {
      if (list) {
        print(deployer.table());
        return CommandLine.ExitCode.OK;
      }
      List<Deployer.Change> changes = change.apply(deployer);
      boolean taken = deployer.await(changes, Duration.ofSeconds(waitSeconds));
      changes.forEach(each -> say(sentence(each.after(), taken)));
      if (!taken && waitSeconds > 0) {
        spec.commandLine()
            .getErr()
            .println(
                "kinestream: no job took the change within "
                    + waitSeconds
                    + " s. It stands, and the job takes it when it runs.");
        return CommandLine.ExitCode.SOFTWARE;
      }
      return CommandLine.ExitCode.OK;
    }
  }

  /** Reads and checks the model before anything is sent. */
  private static Function<Deployer, List<Deployer.Change>> deployment(
      Path model, List<SubjectPattern> patterns) {
    byte[] file = DeployedFile.read(model);
    String id = DeployedFile.check(file, model.toString()).id();
    return deployer -> deployer.deploy(id, file, patterns);
  }

  private static String sentence(Deployment now, boolean taken) {
    return (taken ? "Taken: " : "Waiting for the job: ")
        + (now.models().isEmpty()
            ? now.subjects() + " has no model of its own."
            : now.models().get(0).id() + " serves " + now.subjects() + ".");
  }

  private void print(DeploymentTable table) {
    List<Deployment> deployments =
        table.all().stream()
            .filter(each -> !each.models().isEmpty())
            .sorted(Comparator.comparing(Deployment::subjects))
            .toList();
    if (deployments.isEmpty()) {
      say("Nothing is deployed. The job's --model serves every subject.");
      return;
    }
    TextTable rows = new TextTable(5).add("subjects", "model", "since", "state", "earlier models");
    for (Deployment each : deployments) {
      rows.add(
          each.subjects().toString(),
          each.models().get(0).id(),
          Instant.ofEpochMilli(each.revision()).truncatedTo(ChronoUnit.SECONDS).toString(),
          table
              .refusal(each)
              .map(reason -> "refused: " + reason)
              .orElse(table.isAnswered(each) ? "taken" : "waiting"),
          each.models().stream().skip(1).map(DeployedFile::id).collect(Collectors.joining(", ")));
    }
    spec.commandLine().getOut().println(rows);
    say("A subject gets the first line that matches, or else the job's --model.");
  }

  private void say(String line) {
    spec.commandLine().getOut().println(SafeText.visible(line));
  }
}
