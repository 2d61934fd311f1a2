package io.unmix.error;

import io.unmix.internal.secret.Secrets;

/** A file or an option cannot be used. The message names the cause and is meant for the user. */
public class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Creates the exception with a message for the user. */
  public BadInputException(String message) {
    super(Secrets.masked(message));
  }

  /** Creates the exception with a message for the user and the failure behind it. */
  public BadInputException(String message, Throwable cause) {
    super(Secrets.masked(message), cause);
  }
}
