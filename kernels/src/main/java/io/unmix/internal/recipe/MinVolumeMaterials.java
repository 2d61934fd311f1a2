package io.unmix.internal.recipe;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.method.minvolume.MinVolume;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.factorization.MinVolumeStages;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.transform.Transform;
import java.util.List;

/** Endmembers that are the corners of the smallest simplex around the pixels. */
record MinVolumeMaterials(Settings settings) implements MaterialSource {
  MinVolumeMaterials {
    MinVolumeStages.check(settings);
  }

  @Override
  public List<Option<?>> options() {
    return MinVolumeStages.OPTIONS;
  }

  @Override
  public BadInputException refusal(Option<?> option, List<Option<?>> offered) {
    return settings.refusal(
        "%s chooses a start, and %s min-volume makes its own", option, NmfOptions.METHOD);
  }

  @Override
  public Materials resolve(TaskInput input) {
    Survey survey = input.survey();
    MinVolumeStages found = MinVolumeStages.run(survey.pixels(), settings, input.stages());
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
        Transform.of(settings, survey.pixels().bandSet()).restore(fit.spectra()), survey, reports);
  }
}
