package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.factorization.MinVolumeStages;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.stage.outcome.StageReports;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Solves for the abundances of {@link MinVolumeMaterials}, in the way that their simplex suggests.
 */
record UnmixMinVolume(NmfOptions nmf, Unmix asGiven) implements FitKind {
  @Override
  public Fit fit(Survey survey, Materials materials, Host host) {
    boolean evenlyLit = materials.reports().find(StageReports.MIN_VOLUME).orElseThrow().evenlyLit();
    return new Unmix(MinVolumeStages.abundances(nmf.settings(), evenlyLit, host.stages()))
        .fit(survey, materials, host);
  }

  @Override
  public List<Layer> layers() {
    return asGiven.layers();
  }

  @Override
  public Map<String, @Nullable Object> options() {
    Map<String, @Nullable Object> options =
        nmf.settings().describe(OptionGroup.all(NmfOptions.GROUP, CommonOptions.GROUP));
    options.putAll(asGiven.options());
    return options;
  }
}
