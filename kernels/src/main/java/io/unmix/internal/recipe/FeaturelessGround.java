package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.known.Featureless;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Gives ground without absorptions a material of its own, once the continuum is removed. */
final class FeaturelessGround {
  private FeaturelessGround() {}

  /**
   * Renames those that were found in such ground, or adds a flat spectrum to those that were given.
   * The user's own spectra keep their names.
   *
   * @param learned whether they are a model's, whose spectra may hold the depth that noise gave
   *     them
   */
  static Materials settle(
      Materials materials, boolean learned, Survey survey, Settings settings, Stages stages) {
    Endmembers endmembers = materials.endmembers();
    if (!TransformOptions.chosen(settings, TransformOptions.Name.CONTINUUM)
        || endmembers.names().contains(Featureless.NAME)) {
      return materials;
    }
    Sample sample = Sample.draw(survey.pixels(), settings.get(CommonOptions.SEED));
    Featureless ground =
        new Featureless(
            Transform.of(settings, survey.pixels().bandSet()),
            sample.rows().length > 0 ? sample.rows() : survey.probe());
    if (materials.origins().isEmpty() || materials.fixed() > 0) {
      List<String> names = new ArrayList<>(endmembers.names());
      Arrays.stream(ground.among(endmembers.spectra(), true))
          .filter(j -> j >= materials.fixed())
          .forEach(j -> names.set(j, Featureless.NAME));
      return materials.renamed(names);
    }
    if (!ground.isMissingFrom(endmembers.spectra(), learned)) {
      return materials;
    }
    stages.note(
        "featureless",
        "Some ground has weaker absorptions than any of the spectra, so a flat one is added as '"
            + Featureless.NAME
            + "'.");
    return new Materials(
        withFlat(endmembers),
        materials.reports(),
        Streams.joined(materials.origins(), List.of(materials.origins().get(0))),
        materials.price(),
        materials.weighting());
  }

  /** With a flat spectrum last, in a class of its own if they have classes. */
  static Endmembers withFlat(Endmembers given) {
    List<String> flat = List.of(Featureless.NAME);
    double[][] spectra = given.spectra();
    return Endmembers.of(
            Streams.joined(given.names(), flat),
            Stream.concat(
                    Arrays.stream(spectra), Stream.<double[]>of(Featureless.flatLike(spectra)))
                .toArray(double[][]::new))
        .with(
            given.grouped()
                ? Classes.ordered(
                    Streams.joined(given.classes().labels(), flat),
                    Streams.joined(given.classes().names(), flat))
                : Classes.NONE);
  }
}
