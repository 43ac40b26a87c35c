package io.kinestream.system.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.RealData;
import io.kinestream.system.testing.Vectors;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fault run, on the image's contents in separate processes. */
@Tag("long")
class FaultRunIT {
  @TempDir Path folder;

  @Test
  void faultsChangeNoResultOfRealRecordings() throws IOException {
    Path hapt = RealData.file("hapt.zip");
    Path model = folder.resolve("hapt.model");
    Cli.ok(
        "train",
        hapt,
        "--subjects",
        "1",
        "--set",
        "scorer.epochs=1",
        "--set",
        "scorer.hidden=16",
        "--out",
        model);

    Cli run =
        Cli.run(
            "faults",
            hapt,
            "--subjects",
            "3,5,6,7",
            "--model",
            model,
            "--faults",
            "deploy,kill,broker,rescale",
            "--deploy",
            "everyday",
            "--seconds",
            60,
            "--state-backend",
            "rocksdb",
            "--flink-config",
            Vectors.flinkConfig(folder),
            "--image",
            ClusterIT.IMAGE.folder(),
            "--work-dir",
            folder.resolve("work"));

    assertThat(run.status()).as(run.out() + run.err()).isZero();
    assertThat(run.out())
        .contains("Same results: 0 lost, 0 twice, 0 unexpected, 0 out of order")
        .containsPattern("Models: default-\\w+, everyday-")
        .as("the kill makes the job restart")
        .containsPattern("(?m)^disturbed .* [1-9]\\d*$");
  }
}
