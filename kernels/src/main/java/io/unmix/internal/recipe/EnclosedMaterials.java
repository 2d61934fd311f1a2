package io.unmix.internal.recipe;

import io.unmix.internal.bands.BandSet;
import io.unmix.internal.evidence.Evidence;
import io.unmix.internal.nmf.Enclosure;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.Survey;
import io.unmix.internal.transform.Transform;
import io.unmix.internal.volume.MinVolume;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Endmembers that are the corners of the smallest simplex around the pixels. */
record EnclosedMaterials(Settings settings) implements MaterialSource {
  EnclosedMaterials {
    Enclosure.check(settings);
  }

  @Override
  public Prepared prepare(BandSet bands, Consumer<String> notices) {
    return new Prepared(bands.used(), this::enclose);
  }

  private Materials enclose(Survey survey, Host host) {
    Enclosure found = Enclosure.run(survey.pixels(), settings, host.stages());
    MinVolume fit = found.fit();
    Evidence evidence =
        Evidence.ofSearch(found.estimate(), found.screen())
            .with(
                Evidence.MIN_VOLUME,
                new Evidence.Simplex(fit.evenlyLit(), fit.costs().length - 1, fit.converged()))
            .with(Evidence.COURSE, new Evidence.Course(fit.costs(), fit.converged()));
    return Materials.found(
        Transform.of(settings, survey.pixels().bandSet()).restore(fit.spectra()),
        survey,
        fit.spectra().length,
        evidence);
  }

  @Override
  public Map<String, @Nullable Object> options() {
    return settings.describe(Enclosure.OPTIONS);
  }
}
