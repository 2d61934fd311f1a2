package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.Option;
import io.unmix.internal.stage.known.LibraryOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The spectra from outside an image, matched with its bands.
 *
 * @param aligned those that become materials; none if all are to be found
 * @param whole whether they are a model's, on the very bands that it was learned on
 * @param naming the library after which found materials are named
 */
public record KnownSpectra(
    GivenSpectra.Aligned aligned, boolean whole, Optional<GivenSpectra> naming) {
  /** For a search that starts from nothing. */
  static KnownSpectra none(BandSet bands) {
    return new KnownSpectra(
        new GivenSpectra.Aligned(bands, Endmembers.of(new double[0][]), List.of(), List.of()),
        false,
        Optional.empty());
  }

  /** Matches the spectra of those options that a source reads. */
  static KnownSpectra of(
      MaterialSource source,
      Map<Option<?>, GivenSpectra> spectra,
      BandSet bands,
      Consumer<Notice> notices) {
    Map<Option<?>, GivenSpectra> own = new HashMap<>(spectra);
    own.keySet().retainAll(source.options());
    Optional<GivenSpectra> naming = Optional.ofNullable(own.remove(LibraryOptions.IDENTIFY));
    GivenSpectra.Aligned aligned =
        own.values().stream()
            .findFirst()
            .map(given -> TransformedSpectra.align(given, bands, source.settings(), notices))
            .orElseGet(() -> none(bands).aligned);
    // A library that does not fit the image is refused before any work is done.
    naming.ifPresent(
        library -> TransformedSpectra.align(library, bands, source.settings(), notice -> {}));
    List<String> labels = ClassNames.distinct(aligned.labels(), notices);
    return new KnownSpectra(
        new GivenSpectra.Aligned(aligned.bands(), aligned.endmembers(), labels, aligned.origins()),
        false,
        naming);
  }

  /** The image's bands that they cover. No other need be read. */
  public int[] bands() {
    return aligned.bands().used();
  }
}
