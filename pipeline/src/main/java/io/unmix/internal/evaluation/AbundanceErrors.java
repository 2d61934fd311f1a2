package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.FoldedMatrix;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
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
 * By reference material, the root-mean-square error over the pixels that are valid on both sides. A
 * material without a partner counts as absent.
 *
 * @param stored of the abundances as they are stored
 * @param fractions after rescaling each pixel on both sides to add up to one
 */
record AbundanceErrors(double[] stored, double[] fractions) {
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
        folded(
            maps.info(),
            Formats.openImage(file, new ReadOptions(variable, "", partners.length, notices)));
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
    double[] stored = new double[partners.length];
    double[] fractions = new double[partners.length];
    long[] pixels = {0};
    try (MapLines lines = new MapLines(maps)) {
      reference.pair(
          lines,
          (truth, mapped) -> {
            double[] wanted = Arrays.stream(order).mapToDouble(band -> truth[band]).toArray();
            pixels[0]++;
            add(wanted, mapped, partners, stored);
            add(shares(wanted), shares(mapped), partners, fractions);
          });
    }
    if (pixels[0] == 0) {
      throw file.refuse("has no valid pixel in common with the result");
    }
    return new AbundanceErrors(roots(stored, pixels[0]), roots(fractions, pixels[0]));
  }

  /** The reference's band for each of its spectra. */
  private static int[] order(Reference reference, List<String> names, Location file) {
    int[] places = Reference.places(names, reference.names());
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

  /**
   * A list of as many pixels as the maps have, in their shape. MATLAB lists them column by column.
   */
  static Raster folded(ImageInfo maps, Raster reference) throws IOException {
    ImageInfo info = reference.info();
    boolean byColumn = info.format().startsWith("MAT");
    return info.samples() == 1 && maps.samples() > 1 && info.pixels() == maps.pixels()
        ? FoldedMatrix.of(
            new ArrayLayout(maps.lines(), maps.samples(), info.bands(), 0, 0, 1, byColumn)
                .info(info)
                .withBandNames(info.bandNames()),
            byColumn,
            reference)
        : reference;
  }

  private static void add(double[] wanted, double[] found, int[] partners, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      double difference = wanted[i] - (partners[i] < 0 ? 0 : found[partners[i]]);
      sums[i] += difference * difference;
    }
  }

  private static double[] shares(double[] abundances) {
    double total = Spectra.total(abundances);
    return Spectra.scaled(abundances, total > 0 ? 1 / total : 0);
  }

  private static double[] roots(double[] sums, long pixels) {
    return Arrays.stream(sums).map(sum -> Math.sqrt(sum / (double) pixels)).toArray();
  }
}
