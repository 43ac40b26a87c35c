package io.kinestream.rigs.phones;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;

/**
 * One phone's kept-alive connection, with one request on its way at most. It writes HTTP itself,
 * because a client library would take more of the two cores than the gateway does.
 */
final class PhoneConnection implements AutoCloseable {
  private final Socket socket;
  private final String head;
  private final byte[] buffer = new byte[512];
  private boolean awaiting;

  PhoneConnection(int port, String token) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(30_000);
    head =
        "POST /v1/packets HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nAuthorization: Bearer "
            + token
            + "\r\nContent-Length: ";
  }

  void post(byte[] body) throws IOException {
    requireAnswer();
    byte[] start = (head + body.length + "\r\n\r\n").getBytes(UTF_8);
    socket
        .getOutputStream()
        .write(ByteBuffer.allocate(start.length + body.length).put(start).put(body).array());
    awaiting = true;
  }

  /**
   * Reads the answer to the last request, which ends with its JSON, and throws unless it is 200.
   */
  void requireAnswer() throws IOException {
    StringBuilder answer = new StringBuilder();
    while (awaiting) {
      int count = socket.getInputStream().read(buffer);
      answer.append(new String(buffer, 0, Math.max(0, count), UTF_8));
      awaiting = count > 0 && buffer[count - 1] != '}';
      if (!awaiting && answer.indexOf("HTTP/1.1 200") != 0) {
        throw new IOException("The gateway answered: " + answer);
      }
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
