package io.kinestream.system.gateway;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/**
 * The network between a browser and a gateway, on loopback. Cutting it cuts off every tab and the
 * service worker alike, and its port gives the page an origin, and so storage, of its own.
 */
final class Relay implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final int NOWHERE = 0;

  private final ServerSocket entrance = new ServerSocket(0, 50, LOOPBACK);
  private final List<Socket> sockets = new ArrayList<>();
  private int target = NOWHERE;

  Relay(int port) throws IOException {
    leadTo(port);
    inBackground(this::accept);
  }

  String origin() {
    return "http://127.0.0.1:" + entrance.getLocalPort();
  }

  /** Ends the open connections, and leads new ones to a port. */
  synchronized void leadTo(int port) throws IOException {
    target = port;
    for (Socket socket : sockets) {
      socket.close();
    }
    sockets.clear();
  }

  void cut() throws IOException {
    leadTo(NOWHERE);
  }

  private void accept() throws IOException {
    while (!entrance.isClosed()) {
      join(entrance.accept());
    }
  }

  private synchronized void join(Socket near) throws IOException {
    if (target == NOWHERE) {
      near.close();
      return;
    }
    Socket far = new Socket(LOOPBACK, target);
    sockets.addAll(List.of(near, far));
    inBackground(() -> carry(near, far));
    inBackground(() -> carry(far, near));
  }

  private static void carry(Socket from, Socket to) throws IOException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      from.getInputStream().transferTo(to.getOutputStream());
    }
  }

  private interface SocketWork {
    void run() throws IOException;
  }

  private static void inBackground(SocketWork work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException e) {
                // Closing its socket is how each of these threads is ended.
              }
            },
            "relay");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    entrance.close();
    cut();
  }
}
