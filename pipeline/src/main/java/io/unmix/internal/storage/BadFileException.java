package io.unmix.internal.storage;

import io.unmix.error.BadInputException;
import java.net.URI;

/** Bad input that is one file's fault. */
public final class BadFileException extends BadInputException {
  private static final long serialVersionUID = 1;

  private final URI file;

  BadFileException(Location file, String cause) {
    super(file + ": " + cause);
    this.file = file.uri();
  }

  BadFileException(Location file, String cause, Throwable failure) {
    super(file + ": " + cause, failure);
    this.file = file.uri();
  }

  /** Whether the fault lies with that file. */
  public boolean blames(Location other) {
    return file.equals(other.uri());
  }
}
