package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.stage.abundance.Layer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a recipe does once it has its materials. */
sealed interface FitKind
    permits EndmembersOnly, Unmix, UnmixMinVolume, Factorize, FitModels, Detect {
  /** Runs whatever must come before the final pass. */
  Fit fit(Survey survey, Materials materials, Host host);

  /** The maps that it makes. */
  List<Layer> layers();

  /** The options that decide the fit, with their values. */
  Map<String, @Nullable Object> options();
}
