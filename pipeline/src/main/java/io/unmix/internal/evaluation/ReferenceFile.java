package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A reference as a user names it: an image, points or polygons.
 *
 * @param field the one with each feature's class
 * @param variable the array of an image, in a file that holds several; or empty
 * @param names the classes of an image's bands or values, or none
 * @param leastCover the share of a pixel that the reference must account for
 * @param within the days that a dated plot may be from an image, if the user has said so
 */
public record ReferenceFile(
    VectorFile source,
    Optional<String> field,
    String variable,
    List<String> names,
    Optional<Double> leastCover,
    Optional<Integer> within) {

  /** Opens it. Its classes are expected to be named as some materials are, if there are any. */
  Reference open(List<String> materials, Consumer<Notice> notices) throws IOException {
    Location file = source.file();
    if (source.hasCoordinates()) {
      if (!names.isEmpty()) {
        throw file.refuse("--reference-names is for an image, and this is none. Leave it out");
      }
      return VectorReference.of(
          new PlotDates(
              source.read(new VectorFile.Wanted(field.orElse(""), true), notices), within),
          field,
          materials,
          leastCover.orElse(CoverGrid.COVERED),
          notices);
    }
    if (field.isPresent()) {
      throw file.refuse(
          "--classes names a field of points or polygons, and this is neither. Leave it out");
    }
    if (within.isPresent()) {
      throw file.refuse(
          "--within is for the dates of points or polygons, and this is an image. Leave it out");
    }
    Raster image =
        Formats.openImage(file, new ReadOptions(variable, "", materials.size(), notices));
    Optional<ClassLegend> legend = ClassLegend.of(image, names, materials);
    if (legend.isPresent()) {
      return RasterReference.ofClasses(image, legend.get(), notices);
    }
    Reference reference = RasterReference.ofFractions(image, names, notices);
    return reference.names().isEmpty() && reference.size() == 1 && materials.size() == 1
        ? RasterReference.ofFractions(image, materials, notices)
        : reference;
  }
}
