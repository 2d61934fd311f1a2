package io.unmix.internal.scene;

import io.unmix.error.BadInputException;
import io.unmix.internal.storage.Location;
import java.util.List;

/** A file holds a series of images, and none was chosen. A job makes a batch of them. */
public final class SeveralSteps extends BadInputException {
  private static final long serialVersionUID = 1;

  private final List<String> labels;

  /** Takes the date of each image, or else its number. */
  public SeveralSteps(Location file, List<String> labels) {
    super(
        file
            + ": it holds "
            + labels.size()
            + " images, from "
            + labels.get(0)
            + " to "
            + labels.get(labels.size() - 1)
            + ". Choose one with --time");
    this.labels = labels;
  }

  /** The date of each image, or else its number. */
  public List<String> labels() {
    return labels;
  }
}
