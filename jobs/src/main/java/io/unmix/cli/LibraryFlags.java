package io.unmix.cli;

import io.unmix.internal.format.Formats;
import io.unmix.internal.job.Materials;
import io.unmix.internal.storage.Storage;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give known spectra. */
final class LibraryFlags {
  @Option(
      names = "--endmembers",
      paramLabel = "FILE",
      order = 10,
      description =
          "Known spectra, in place of finding them: CSV, ENVI spectral library, MAT, HDF5 or NumPy.")
  private @Nullable String endmembers;

  @Option(
      names = "--endmember-scale",
      paramLabel = "F",
      order = 11,
      description = "Multiply those spectra by F, as in 0.0001 for reflectance x 10000.")
  private double scale = 1;

  @Option(
      names = "--endmember-variable",
      paramLabel = "NAME",
      order = 12,
      description = "Their array, in a file that holds several.")
  private String variable = "";

  /** The library, if the command was given one. */
  Optional<Materials> read(ImageCommand command, Storage storage, Console console) {
    if (endmembers == null) {
      command.refuse(List.of("--endmember-scale", "--endmember-variable"), "needs --endmembers");
      return Optional.empty();
    }
    command.refuse(
        ExtractionFlags.NAMES,
        "is for finding endmembers, and --endmembers gives them. Use one or the other");
    return Optional.of(
        new Materials.Known(
            Formats.readLibrary(storage.resolve(endmembers), variable, console::notice), scale));
  }
}
