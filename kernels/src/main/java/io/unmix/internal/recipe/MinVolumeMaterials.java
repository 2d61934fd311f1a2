package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.method.minvolume.MinVolume;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.factorization.MinVolumeStages;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.transform.Transform;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Endmembers that are the corners of the smallest simplex around the pixels. */
record MinVolumeMaterials(Settings settings) implements MaterialSource {
  MinVolumeMaterials {
    MinVolumeStages.check(settings);
  }

  @Override
  public Prepared prepare(BandSet bands, Consumer<Notice> notices) {
    return new Prepared(bands.used(), this::enclose);
  }

  private Materials enclose(Survey survey, Host host) {
    MinVolumeStages found = MinVolumeStages.run(survey.pixels(), settings, host.stages());
    MinVolume fit = found.fit();
    StageReports reports =
        StageReports.ofSearch(found.estimate(), found.screen())
            .with(
                StageReports.MIN_VOLUME,
                new StageReports.Simplex(
                    fit.evenlyLit(),
                    fit.costs().length - 1,
                    fit.converged(),
                    fit.failed(),
                    fit.impossible()))
            .with(StageReports.COURSE, new StageReports.Course(fit.costs(), fit.converged()));
    return Materials.found(
        Transform.of(settings, survey.pixels().bandSet()).restore(fit.spectra()),
        survey,
        fit.spectra().length,
        reports);
  }

  @Override
  public Map<String, @Nullable Object> options() {
    return settings.describe(MinVolumeStages.OPTIONS);
  }
}
