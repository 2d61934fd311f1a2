package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.stage.outcome.StageReports;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Endmembers that are left to a factorization, which draws its start at random. */
record DrawnMaterials(Settings settings) implements MaterialSource {
  DrawnMaterials {
    ExtractionOptions.GROUP.check(settings);
    settings.refuseIf(
        settings.find(ExtractionOptions.RANK).isEmpty(),
        "%s random needs the number of materials. Give %s",
        NmfOptions.INIT,
        ExtractionOptions.RANK);
  }

  @Override
  public Prepared prepare(BandSet bands, Consumer<Notice> notices) {
    int rank = settings.get(ExtractionOptions.RANK);
    return new Prepared(
        bands.used(),
        (survey, host) ->
            new Materials(
                Endmembers.of(new double[rank][survey.bands().length]),
                StageReports.NONE,
                List.of()));
  }

  @Override
  public Map<String, @Nullable Object> options() {
    return settings.describe(List.of(ExtractionOptions.RANK));
  }
}
