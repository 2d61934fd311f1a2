package io.unmix.cli;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;

/** Serves a directory on this machine, by ranges and to signed addresses only. */
final class AssetServer implements AutoCloseable {
  /** What goes wrong with one request. */
  enum Fault {
    NONE,
    DROP,
    HANG_UP,
    BUSY,
    BUSY_FOR_A_SECOND,
    BUSY_FOR_AN_HOUR,
    NO_RANGES,
    CHANGED
  }

  /** The file that was asked for, and the nanosecond. */
  record Request(String path, long time) {}

  final List<Request> requests = new CopyOnWriteArrayList<>();
  final AtomicLong sent = new AtomicLong();
  volatile String signature = "SECRET%2Fone";

  /** By the number of a request, counted from 1. */
  volatile IntFunction<Fault> faults = request -> Fault.NONE;

  private final Path directory;
  private final HttpServer server;

  AssetServer(Path directory) throws IOException {
    this.directory = directory;
    // Otherwise each small answer waits 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  String address(String file) {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/" + file + "?sig=" + signature;
  }

  /** A copy of a file of Items, whose assets are here. */
  Path signed(String items) throws IOException {
    return Files.writeString(
        directory.resolve("signed-" + items),
        Files.readString(directory.resolve(items))
            .replaceAll("\"\\./(assets/[^\"]*)\"", '"' + address("$1") + '"'));
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      requests.add(new Request(exchange.getRequestURI().getPath(), System.nanoTime()));
      Fault fault = faults.apply(requests.size());
      Path file = directory.resolve(exchange.getRequestURI().getPath().substring(1));
      if (!("sig=" + signature).equals(exchange.getRequestURI().getRawQuery())) {
        exchange.sendResponseHeaders(403, -1);
      } else if (!Files.isRegularFile(file)) {
        exchange.sendResponseHeaders(404, -1);
      } else if (fault.name().startsWith("BUSY")) {
        if (fault != Fault.BUSY) {
          exchange
              .getResponseHeaders()
              .set("Retry-After", fault == Fault.BUSY_FOR_A_SECOND ? "1" : "3600");
        }
        exchange.sendResponseHeaders(503, -1);
      } else if (fault != Fault.HANG_UP) {
        send(exchange, Files.readAllBytes(file), fault);
      }
    }
  }

  private void send(HttpExchange exchange, byte[] bytes, Fault fault) throws IOException {
    String[] range = exchange.getRequestHeaders().getFirst("Range").split("[=-]");
    boolean whole = fault == Fault.NO_RANGES;
    int first = whole ? 0 : Integer.parseInt(range[1]);
    int end = whole ? bytes.length : Math.min(bytes.length, Integer.parseInt(range[2]) + 1);
    exchange.getResponseHeaders().set("ETag", fault == Fault.CHANGED ? "\"b\"" : "\"a\"");
    if (!whole) {
      exchange
          .getResponseHeaders()
          .set("Content-Range", "bytes " + first + "-" + (end - 1) + "/" + bytes.length);
    }
    exchange.sendResponseHeaders(whole ? 200 : 206, end - first);
    int count = (end - first) / (fault == Fault.DROP ? 2 : 1);
    sent.addAndGet(count);
    exchange.getResponseBody().write(bytes, first, count);
    exchange.getResponseBody().flush();
    if (fault == Fault.DROP) {
      throw new IOException("the server closes the connection");
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
