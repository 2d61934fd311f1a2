package io.unmix.internal.math.pixels;

import io.unmix.error.BadInputException;

/** An image has no pixel that is valid and wanted. A batch may go on without it. */
public final class NothingToMap extends BadInputException {
  private static final long serialVersionUID = 1;

  /** In place of a refusal, with its message. */
  public NothingToMap(BadInputException refusal) {
    super(String.valueOf(refusal.getMessage()));
  }
}
