package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Survey;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where the endmembers come from. */
sealed interface MaterialSource
    permits FoundMaterials,
        KnownMaterials,
        FixedMaterials,
        ChosenMaterials,
        MinVolumeMaterials,
        DrawnMaterials,
        ModelMaterials {
  /** The stage that gives the materials of one image. */
  interface Stage {
    Materials resolve(Survey survey, Host host);
  }

  /** The image's bands that the materials cover, and the stage that gives them. */
  record Prepared(int[] bands, Stage stage) {}

  /** Does what can be done for an image without reading its pixels. */
  Prepared prepare(BandSet bands, Consumer<Notice> notices);

  /** The options that decide the materials, with their values, in a new map. */
  Map<String, @Nullable Object> options();

  /** What else decides them. */
  default Optional<GivenSpectra> spectra() {
    return Optional.empty();
  }
}
