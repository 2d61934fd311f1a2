package io.unmix.internal.recipe;

import io.unmix.internal.abundance.Layer;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.Survey;
import io.unmix.internal.transform.TransformOptions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Stops at the endmembers. */
record EndmembersOnly(Settings settings) implements FitKind {
  @Override
  public Fit fit(Survey survey, Materials materials, Host host) {
    return new Fit(
        materials.model(
            survey,
            Model.Kind.LINEAR,
            Settings.NONE.overlaidBy(settings, TransformOptions.GROUP.options())),
        survey.pixels(),
        materials.reports(),
        Optional.empty());
  }

  @Override
  public List<Layer> layers() {
    return List.of();
  }

  @Override
  public Map<String, @Nullable Object> options() {
    return Map.of();
  }
}
