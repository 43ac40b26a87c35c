package io.kinestream.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.local.state.Folder;
import io.kinestream.local.state.FolderLock;
import io.kinestream.local.state.StateOrigin;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateFolderTest {
  @TempDir Path folder;

  @Test
  void theNewestCheckpointIsTheHighestNumberWhoseMetadataWasWritten() throws IOException {
    Path newest = checkpoint("savepoint-1", 10);
    checkpoint("job/chk-9", 9);
    Files.createDirectories(folder.resolve("job/chk-11"));

    assertThat(new Checkpoints(folder).newest()).contains(newest);
    assertThat(new Checkpoints(folder.resolve("absent")).newest()).isEmpty();
  }

  @Test
  void aDamagedCheckpointIsNamedRatherThanSkipped() throws IOException {
    checkpoint("job/chk-1", 1);
    Files.writeString(checkpoint("job/chk-2", 2).resolve("_metadata"), "not Flink's metadata");

    assertThatThrownBy(() -> new Checkpoints(folder).newest())
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("chk-2", "damaged");
  }

  @Test
  void oneRunAtATimeHoldsAFolder() {
    try (FolderLock unused = FolderLock.on(folder)) {
      assertThatThrownBy(() -> FolderLock.on(folder)).hasMessageContaining("Another run");
    }
    FolderLock.on(folder).close();
  }

  @Test
  void checkpointsOfAnotherTopicAreRefusedButAFolderWithoutAnyIsTakenOver() {
    new StateOrigin("a.samples", "first").claim(folder, false);
    StateOrigin recreated = new StateOrigin("a.samples", "second");

    assertThatThrownBy(() -> recreated.claim(folder, true))
        .hasMessageContaining("on other brokers");
    recreated.claim(folder, false);
    recreated.claim(folder, true);
    assertThat(folder.resolve("state.properties")).content().contains("topic_id=second");
  }

  @Test
  void aStartThatFailsClosesWhatItHadStartedInReverseAndKeepsAChosenFolder() {
    List<String> closed = new ArrayList<>();
    Folder temporary = Folder.orTemporary(null);

    assertThatThrownBy(
            () ->
                OwnedParts.starting(
                    parts -> {
                      parts.own(temporary);
                      parts.own(Folder.orTemporary(folder));
                      parts.own(() -> closed.add("broker"));
                      parts.own(() -> closed.add("job"));
                      throw new InputException("No start.");
                    }))
        .hasMessage("No start.");

    assertThat(closed).containsExactly("job", "broker");
    assertThat(temporary.path()).doesNotExist();
    assertThat(folder).exists();
  }

  /** Writes the start of Flink's metadata: its magic number, a version, and the checkpoint's id. */
  private Path checkpoint(String name, long id) throws IOException {
    Path directory = Files.createDirectories(folder.resolve(name));
    Files.write(
        directory.resolve("_metadata"),
        ByteBuffer.allocate(16).putInt(0x4960672d).putInt(4).putLong(id).array());
    return directory;
  }
}
