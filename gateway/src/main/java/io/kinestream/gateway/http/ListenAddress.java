package io.kinestream.gateway.http;

import io.kinestream.models.InputException;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What an address to listen on means for the devices that are to reach it. */
public final class ListenAddress {
  /**
   * Bridges of containers and virtual machines, and tunnels, which a phone on the Wi-Fi cannot
   * reach.
   */
  private static final Pattern VIRTUAL =
      Pattern.compile("(docker|br-|veth|virbr|vmnet|vbox|bridge|u?tun|tap|wg).*");

  private ListenAddress() {}

  public static boolean isLoopback(String host) {
    return resolve(host).isLoopbackAddress();
  }

  /**
   * The host for links: the one given or, for all addresses, this machine's on its local network.
   */
  public static String forLinks(String host) {
    if (!resolve(host).isAnyLocalAddress()) {
      return host.replaceAll("[\\[\\]]", "");
    }
    try {
      List<NetworkInterface> cards = new ArrayList<>();
      for (NetworkInterface card : NetworkInterface.networkInterfaces().toList()) {
        if (card.isUp() && !card.isLoopback()) {
          cards.add(card);
        }
      }
      return cards.stream()
          .sorted(
              Comparator.comparing(
                      (NetworkInterface card) -> VIRTUAL.matcher(card.getName()).matches())
                  .thenComparing(NetworkInterface::getIndex))
          .flatMap(NetworkInterface::inetAddresses)
          .filter(address -> address instanceof Inet4Address && !address.isLinkLocalAddress())
          .map(InetAddress::getHostAddress)
          .findFirst()
          .orElse("127.0.0.1");
    } catch (SocketException e) {
      throw new InputException("This machine's addresses cannot be listed. Give one as --host.", e);
    }
  }

  /** The same, unless devices are given a public address, whose host it then is. */
  public static String forLinks(String host, @Nullable String publicUrl) {
    return publicUrl == null
        ? forLinks(host)
        : publicUrl.replaceFirst("^https?://(?:\\[([^]]*)]|([^:/]*)).*", "$1$2");
  }

  /** An address without a closing slash, such as https://192.168.1.5:8080. */
  public static String url(boolean secure, String host, int port) {
    return (secure ? "https://" : "http://")
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + port;
  }

  public static boolean isFree(String host, int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, resolve(host))) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }

  /** Refuses a port now, rather than after everything else has started. */
  public static void requireFree(String host, int port) {
    if (!isFree(host, port)) {
      throw new InputException(
          "The gateway cannot listen on "
              + host
              + ":"
              + port
              + ": the port is taken, or the address is not this machine's. Choose another port or --host.");
    }
  }

  private static InetAddress resolve(String host) {
    try {
      if (host.isBlank()) {
        throw new UnknownHostException();
      }
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new InputException(
          "\"" + host + "\" is not an address of this machine. Use 0.0.0.0 for all of them.", e);
    }
  }
}
