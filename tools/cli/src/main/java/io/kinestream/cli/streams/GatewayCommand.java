package io.kinestream.cli.streams;

import io.kinestream.cli.common.GatewayLaunch;
import io.kinestream.cli.common.GatewayOptions;
import io.kinestream.cli.common.LogFile;
import io.kinestream.cli.common.StopSignal;
import io.kinestream.gateway.Gateway;
import io.kinestream.gateway.formats.ServedModel;
import io.kinestream.jobs.cluster.KafkaOptions;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.state.Folder;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.store.ReadyModel;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the gateway alone. */
@Command(
    name = "gateway",
    description = {
      "Take phones' and devices' samples over HTTP and MQTT, and write them to Kafka, until Ctrl-C.",
      "Copies with the same token can stand behind one load balancer."
    },
    footer = {
      "",
      "Example:",
      "  kinestream gateway --bootstrap-servers 127.0.0.1:9092 --state-dir state/"
    })
public final class GatewayCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private KafkaOptions kafkaOptions;
  @Mixin private GatewayOptions options;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description =
          "The job's model, so that devices are told what it lacks (default: any channels are taken, and everyday's activities are shown).")
  private @Nullable Path model;

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "Keep the token and the certificate that are made at the first start here.")
  private @Nullable Path stateDir;

  @Override
  public void run() {
    KafkaConnection kafka = kafkaOptions.connection();
    ServedModel served =
        model == null
            ? ServedModel.unknown(ReadyModel.DEFAULT.read().model().schema().labels())
            : ServedModel.of(Pipeline.load(model).schema());
    spec.commandLine().getErr().println("Starting. The log is " + LogFile.path() + ".");
    try (StopSignal stop = new StopSignal();
        Folder folder = Folder.orTemporary(stateDir)) {
      GatewayLaunch launch = options.prepare(folder.path(), kafka.topics().prefix(), this::say);
      if (folder.temporary() && launch.keepsToken()) {
        say("Without --token or --state-dir, every token ends with this run.");
      }
      try (Gateway gateway = launch.start(kafka, false, served, this::say)) {
        say(
            "Ready: the gateway at "
                + launch.url(gateway)
                + "/ writes "
                + kafka.topics().samples()
                + " on "
                + kafka.bootstrapServers()
                + ". Ctrl-C stops it.");
        while (!stop.isRequested()) {
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
      }
    }
    say("Stopped.");
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }
}
