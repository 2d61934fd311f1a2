package io.unmix.internal.storage;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.HttpURLConnection;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * A file on a web server, read by ranges.
 *
 * <p>A command asks for its start once, and holds every later answer to the version that came with
 * that. Only GET is used, since a signed address is good for no other method. The query stays in
 * the location's URI, of which no text shows it.
 */
record WebFile(Location file) implements ReadOnlyStore {
  /** Enough for the fields of a cloud-optimized GeoTIFF. */
  private static final int START_BYTES = 16 << 10;

  /** So many requests in a row may bring no byte. */
  private static final int ATTEMPTS = 6;

  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final long LONGEST_PAUSE_MILLIS = 120_000;
  private static final int TIMEOUT_MILLIS = 30_000;
  private static final Pattern RANGE = Pattern.compile("bytes (?:(\\d+)-\\d+|\\*)/(\\d{1,18})");
  private static final SoftCache STARTS = new SoftCache(2048);

  /** What an answer says of the whole file. */
  private record Version(long length, String tag, long modified) {
    static final Version ABSENT = new Version(-1, "", 0);
  }

  private record Start(Version version, byte[] bytes) {}

  private Start start() throws IOException {
    AtomicReference<Start> known =
        STARTS.get(List.of(file.storage().command(), file.uri()), AtomicReference::new);
    if (known.get() == null) {
      ByteBuffer bytes = ByteBuffer.allocate(START_BYTES);
      known.compareAndSet(null, new Start(fetch(0, bytes, null), bytes.array()));
    }
    return Objects.requireNonNull(known.get());
  }

  @Override
  public Optional<FileStatus> status() throws IOException {
    Start start = start();
    // Not every server tells a time, so a hash of all that marks this version stands for it.
    long time = 31L * start.version.hashCode() + Arrays.hashCode(start.bytes);
    return Optional.of(start.version)
        .filter(version -> version.length >= 0)
        .map(version -> new FileStatus(version.length, false, 1, 0, time, file.path()));
  }

  @Override
  public List<String> list() {
    return List.of();
  }

  @Override
  public Ranges open() throws IOException {
    Start start = start();
    return (at, bytes, offset, count) -> {
      if (at + count <= START_BYTES) {
        System.arraycopy(start.bytes, (int) at, bytes, offset, count);
      } else {
        fetch(at, ByteBuffer.wrap(bytes, offset, count).slice(), start.version);
      }
    };
  }

  /** Stops a job if the server now has another version than it had at first. */
  void confirm() throws IOException {
    fetch(0, ByteBuffer.allocate(1), start().version);
  }

  /** Fills a buffer, as far as the file reaches. A broken transfer goes on where it ended. */
  private Version fetch(long at, ByteBuffer bytes, @Nullable Version expected) throws IOException {
    Version version = expected;
    for (int failures = 1; ; failures++) {
      int before = bytes.position();
      long pause = 0;
      HttpURLConnection answer = request(at + before, bytes.remaining());
      try {
        int status = answer.getResponseCode();
        if (status < 0 || status == 408 || status == 429 || status >= 500) {
          pause = retryAfter(answer);
          throw new IOException("the server answers with status " + status);
        }
        Version now = versionOf(answer, at + before, bytes.remaining());
        if (version != null && !version.equals(now)) {
          throw OutageException.changed(file, now.length < 0);
        }
        version = now;
        receive(answer, bytes, Math.min(bytes.remaining(), now.length - at - before));
        return now;
      } catch (IOException e) {
        answer.disconnect();
        failures = bytes.position() > before ? 1 : failures;
        if (failures == ATTEMPTS || pause > LONGEST_PAUSE_MILLIS) {
          // The failure is not passed on as a cause, since its text may quote the query.
          throw new OutageException(
              file,
              "it cannot be downloaded ("
                  + e
                  + "). Run again with --resume once the server is well");
        }
        sleep(Math.max(pause, bytes.position() > before ? 0 : FIRST_PAUSE_MILLIS << failures));
      } catch (RuntimeException e) {
        answer.disconnect();
        throw e;
      }
    }
  }

  private HttpURLConnection request(long at, int count) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) file.uri().toURL().openConnection();
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setRequestProperty("Accept", "*/*");
    connection.setRequestProperty("Accept-Encoding", "identity");
    connection.setRequestProperty("Range", "bytes=" + at + "-" + (at + count - 1));
    return connection;
  }

  /** Refuses an answer that does not hold the wanted range. */
  private Version versionOf(HttpURLConnection answer, long at, int count) throws IOException {
    int status = answer.getResponseCode();
    if (status == 404 || status == 410) {
      return Version.ABSENT;
    }
    if ((status >= 300 && status != 416)
        || String.valueOf(answer.getContentType()).contains("html")) {
      throw file.refuse(
          "the server answers with status "
              + status
              + ", and not with the file. If the address needs a signature, or that has expired, sign it anew. If it needs a login, download the file first");
    }
    Matcher range = RANGE.matcher(String.valueOf(answer.getHeaderField("Content-Range")));
    long length = range.matches() ? Long.parseLong(range.group(2)) : answer.getContentLengthLong();
    boolean fits =
        range.matches()
            ? status == 416 || Long.toString(at).equals(range.group(1))
            : status == 200 && at == 0 && length >= 0 && length <= Math.max(count, START_BYTES);
    if (!fits) {
      throw file.refuse(
          "the server ignores the header Range, so a part of the file cannot be read. Download it first");
    }
    return new Version(
        length, String.valueOf(answer.getHeaderField("ETag")), answer.getLastModified());
  }

  private static void receive(HttpURLConnection answer, ByteBuffer bytes, long count)
      throws IOException {
    long end = bytes.position() + count;
    try (InputStream in = count > 0 ? answer.getInputStream() : InputStream.nullInputStream()) {
      while (bytes.position() < end) {
        int place = bytes.position();
        int read = in.read(bytes.array(), bytes.arrayOffset() + place, (int) (end - place));
        if (read < 0) {
          throw new EOFException("the connection was dropped");
        }
        bytes.position(place + read);
      }
    }
  }

  /** In milliseconds. The header holds seconds or a date. */
  private static long retryAfter(HttpURLConnection answer) {
    int seconds = answer.getHeaderFieldInt("Retry-After", -1);
    return seconds >= 0
        ? 1000L * seconds
        : answer.getHeaderFieldDate("Retry-After", 0)
            - answer.getHeaderFieldDate("Date", System.currentTimeMillis());
  }

  private static void sleep(long millis) throws InterruptedIOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the server");
    }
  }
}
