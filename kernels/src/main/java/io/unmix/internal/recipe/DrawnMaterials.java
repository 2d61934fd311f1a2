package io.unmix.internal.recipe;

import io.unmix.error.BadInputException;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.stage.outcome.StageReports;
import java.util.List;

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
  public List<Option<?>> options() {
    return List.of(ExtractionOptions.RANK);
  }

  @Override
  public BadInputException refusal(Option<?> option, List<Option<?>> offered) {
    return settings.refusal(
        "%s chooses a start, and so does %s random. Use one or the other", option, NmfOptions.INIT);
  }

  @Override
  public Materials resolve(TaskInput input) {
    double[][] zeros =
        new double[settings.get(ExtractionOptions.RANK)][input.survey().bands().length];
    return new Materials(Endmembers.of(zeros), StageReports.NONE, List.of());
  }
}
