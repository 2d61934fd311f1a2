package io.unmix.internal.format;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.product.Catalogue;
import io.unmix.internal.library.Library;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * One entry in the list of {@link Formats}.
 *
 * @param variables whether a file can hold several arrays
 */
record Format(Claim claim, Catalogue.Opener images, LibraryReader libraries, boolean variables) {
  /** Says whether a file is this format's own. */
  interface Claim {
    boolean test(Head head) throws IOException;
  }

  interface LibraryReader {
    Library read(Location file, String variable, Consumer<Notice> notices) throws IOException;
  }

  /** A format of single images. */
  Format(Claim claim, Catalogue.Opener images) {
    this(
        claim,
        images,
        (file, variable, notices) -> {
          throw file.refuse("a library must be text, an ENVI spectral library, MAT, HDF5 or NumPy");
        },
        false);
  }

  Format withLibraries(LibraryReader reader) {
    return new Format(claim, images, reader, variables);
  }

  Format withVariables() {
    return new Format(claim, images, libraries, true);
  }
}
