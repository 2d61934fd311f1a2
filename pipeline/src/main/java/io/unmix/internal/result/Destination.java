package io.unmix.internal.result;

import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import java.util.Optional;

/**
 * Where a result goes, and on which terms.
 *
 * @param needed all that the command reads, which no result may replace
 * @param batch the batch that the result is a part of
 */
public record Destination(
    Location directory, Rerun rerun, Inputs needed, Optional<BatchDirectory> batch) {
  /** That of a command with one image. */
  public Destination(Location directory, Rerun rerun, Inputs needed) {
    this(directory, rerun, needed, Optional.empty());
  }
}
