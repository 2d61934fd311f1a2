package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * By reference material, the errors over the pixels that are valid on both sides. A material
 * without a partner counts as absent.
 *
 * @param order by material, its band of the reference
 * @param stored of the abundances as they are stored
 * @param fractions after rescaling each pixel on both sides to add up to one
 */
record AbundanceErrors(int[] order, Scores stored, Scores fractions)
    implements Overlay.Sums<AbundanceErrors> {
  /**
   * Pairs by place, and by name where the reference's bands have those of the materials.
   *
   * @param names those of the reference spectra
   * @param bandNames those that the user gives the reference's bands, or none
   */
  static AbundanceErrors of(
      Raster maps,
      Location file,
      String variable,
      int[] partners,
      List<String> names,
      List<String> bandNames,
      Consumer<Notice> notices)
      throws IOException {
    Raster image =
        RasterReference.folded(
            Formats.openImage(file, new ReadOptions(variable, "", partners.length, notices)),
            maps.info());
    ImageInfo info = image.info();
    boolean placed = info.georeference().known() && maps.info().georeference().known();
    if (info.bands() != partners.length
        || !(placed
            || (info.lines() == maps.info().lines() && info.samples() == maps.info().samples()))) {
      throw file.refuse(
          Text.format(
              "has %d lines x %d samples x %d materials, but the result and the reference endmembers call for %d x %d x %d",
              info.lines(),
              info.samples(),
              info.bands(),
              maps.info().lines(),
              maps.info().samples(),
              partners.length));
    }
    Reference reference = RasterReference.ofFractions(image, bandNames, notices);
    int[] order = order(reference, names, file);
    int[][] bands =
        Arrays.stream(partners)
            .mapToObj(j -> j < 0 ? new int[0] : new int[] {j})
            .toArray(int[][]::new);
    PlaceSample none = new PlaceSample(0);
    AbundanceErrors errors =
        reference
            .on(RasterValues.of(maps), notices)
            .gather(
                () -> new AbundanceErrors(order, new Scores(bands, none), new Scores(bands, none)));
    if (errors.stored.byClass().get(0).count() == 0) {
      throw file.refuse("has no valid pixel in common with the result");
    }
    return errors;
  }

  /** The reference's band for each of its spectra. */
  private static int[] order(Reference reference, List<String> names, Location file) {
    int[] places = ClassNames.places(names, reference.names());
    if (Arrays.stream(places).filter(place -> place >= 0).distinct().count() == places.length) {
      return places;
    }
    if (!reference.names().isEmpty() && !names.equals(Endmembers.defaultNames(names.size()))) {
      throw file.refuse(
          "its bands are named "
              + reference.names()
              + ", and the spectra "
              + names
              + ". Say which spectrum each band is with --reference-names");
    }
    return IntStream.range(0, reference.size()).toArray();
  }

  @Override
  public void accept(Pairs run) {
    double[][] truth =
        Arrays.stream(order).mapToObj(band -> run.truth()[band]).toArray(double[][]::new);
    Pairs ordered = new Pairs(run.id(), run.count(), truth, run.values());
    stored.accept(ordered);
    toShares(truth, run.sum(truth));
    toShares(run.values(), run.sum(run.values()));
    fractions.accept(ordered);
  }

  private static void toShares(double[][] planes, double[] totals) {
    for (double[] plane : planes) {
      for (int p = 0; p < totals.length; p++) {
        plane[p] *= totals[p] > 0 ? 1 / totals[p] : 0;
      }
    }
  }

  @Override
  public AbundanceErrors merge(AbundanceErrors later) {
    stored.merge(later.stored);
    fractions.merge(later.fractions);
    return this;
  }
}
