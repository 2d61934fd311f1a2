package io.unmix.internal.storage;

import io.unmix.internal.secret.Secrets;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.AccessControlException;

/**
 * Storage cannot serve now, though a later run may find it well: it is down, full or held by
 * another run.
 *
 * <p>It is unchecked so that no reader takes it for a damaged or absent file and goes on without.
 */
public final class OutageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Java tells the operating system's errors apart only by their texts. */
  private static final Pattern LOCAL =
      Pattern.compile(
          "(?i)no space left|quota exceeded|too many open files|stale file handle|file too large");

  /** Names the file, and what is wrong and what to do. */
  public OutageException(Location file, String cause) {
    super(Secrets.masked(file + ": " + cause));
  }

  OutageException(Object file, Throwable failure) {
    super(
        Secrets.masked(
            file
                + ": the storage failed ("
                + Objects.toString(failure.getMessage(), failure.toString())
                    .lines()
                    .findFirst()
                    .orElse("")
                + "). Run again once it is reachable and has room"),
        failure);
  }

  static OutageException changed(Location file, boolean vanished) {
    return new OutageException(
        file,
        (vanished ? "it vanished" : "it changed")
            + " during the run. Run again once it is complete and stays as it is");
  }

  /** The outage among a failure's causes, if there is one. */
  public static Optional<OutageException> behind(Throwable failure) {
    return causes(failure)
        .filter(OutageException.class::isInstance)
        .map(OutageException.class::cast)
        .findFirst();
  }

  /** Whether a failure, through whichever library it came, began in a disk or the network. */
  static boolean isEvident(Throwable failure) {
    return causes(failure)
        .anyMatch(
            cause ->
                cause instanceof FSError
                    || cause instanceof SocketException
                    || cause instanceof InterruptedIOException
                    || cause instanceof UnknownHostException
                    || cause.getClass().getSimpleName().equals("BlockMissingException"));
  }

  /** Whether a file system's own failure is one. A wrong path or a refused access is not. */
  static boolean explains(IOException failure, boolean local) {
    if (local) {
      String text = String.valueOf(failure.getMessage());
      // The reason follows the path, which may hold any words.
      return LOCAL.matcher(text.substring(text.lastIndexOf('/') + 1)).find()
          || text.contains("Input/output error");
    }
    return !(failure instanceof FileNotFoundException
        || failure instanceof EOFException
        || failure instanceof AccessDeniedException
        || failure instanceof AccessControlException
        || failure instanceof ParentNotDirectoryException
        || failure instanceof UnsupportedFileSystemException
        || failure
            .getClass()
            .getSimpleName()
            .matches("UnknownStoreException|FileAlreadyExistsException"));
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
  }
}
