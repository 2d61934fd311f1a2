package io.unmix.cli;

import io.unmix.internal.job.SceneOptions;
import io.unmix.internal.storage.Storage;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which part of a file is the scene. */
final class SceneFlags {
  @Option(
      names = "--variable",
      paramLabel = "NAME",
      order = 500,
      description = "The array to read, in a file that holds several.")
  private String variable = "";

  @Option(
      names = "--axes",
      paramLabel = "ORDER",
      order = 501,
      description =
          "The meaning of the array's axes: an order of lines,samples,bands or of pixels,bands.")
  private String axes = "";

  @Option(
      names = "--bands",
      paramLabel = "LIST",
      order = 502,
      description = "The bands to use, counted from 1, as in 5-103,114-150.")
  private String bands = "";

  @Option(
      names = "--mask",
      paramLabel = "IMAGE",
      order = 503,
      description = "A one-band image; pixels where it is 0 are left out.")
  private @Nullable String mask;

  @Option(
      names = "--nodata",
      paramLabel = "VALUE",
      order = 504,
      description =
          "The stored value that marks missing data, in place of the file's own; NaN for none.")
  private @Nullable Double noData;

  SceneOptions options(Storage storage) {
    return new SceneOptions(
        variable, axes, bands, mask == null ? null : storage.resolve(mask), noData);
  }
}
