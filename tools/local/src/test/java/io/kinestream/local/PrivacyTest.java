package io.kinestream.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.local.state.Folder;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What other accounts of the machine can reach. */
class PrivacyTest {
  @Test
  void theClusterAnswersNoRequest() throws IOException {
    InetAddress here = InetAddress.getLoopbackAddress();
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, here)) {
      port = free.getLocalPort();
    }
    try (LocalCluster cluster =
        LocalCluster.start(1, new Configuration().set(RestOptions.BIND_PORT, "" + port))) {
      assertThatThrownBy(() -> new Socket(here, port).close()).isInstanceOf(ConnectException.class);
    }
  }

  @Test
  void anOpenFolderIsClosedUnlessItIsOneThatAllShare(@TempDir Path folder) throws IOException {
    Files.setAttribute(folder, "unix:mode", 01777);
    Path own = Files.setAttribute(Files.createDirectory(folder.resolve("own")), "unix:mode", 0755);
    assertThat(List.of(folder, own))
        .map(
            path ->
                PosixFilePermissions.toString(
                    Files.getPosixFilePermissions(Folder.orTemporary(path).path())))
        .containsExactly("rwxrwxrwx", "rwx------");
  }
}
