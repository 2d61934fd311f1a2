package io.unmix.internal.format.array;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.io.FilenameUtils;

/** Makes one image of the variables of a file that each hold a band. */
public final class Variables {
  /**
   * What ACOLITE calls the surface reflectance, which it stores beside that at the top of the
   * atmosphere.
   */
  private static final String SURFACE = "rhos_";

  private static final int LEAST_BANDS = 3;

  /** Opens the array that the options name. */
  public interface Opener {
    Raster open(ReadOptions options) throws IOException;
  }

  private Variables() {}

  /**
   * The variables that a list or a pattern names, or that are named as bands are; else the one
   * array that the options choose.
   *
   * @param coordinates finds a variable at the top of the file by its name
   */
  public static Raster open(
      Location file,
      List<NamedArray> arrays,
      Function<String, Optional<CfVariable>> coordinates,
      ReadOptions options,
      Opener opener)
      throws IOException {
    Raster image =
        ProcessingBaseline.applied(joined(file, arrays, options, opener), coordinates, options);
    return Companions.withLayers(image, file, arrays, options);
  }

  private static Raster joined(
      Location file, List<NamedArray> arrays, ReadOptions options, Opener opener)
      throws IOException {
    List<String> all =
        arrays.stream().filter(NamedArray::isMatrixOrCube).map(NamedArray::name).toList();
    String wanted = options.variable();
    boolean several = wanted.matches(".*[,*?].*") && !all.contains(wanted.replaceFirst("^/", ""));
    List<String> names =
        several
            ? listed(file, arrays, wanted)
            : wanted.isEmpty() && !options.ordersAxes() ? family(arrays) : List.of();
    Set<Notice> notices = new LinkedHashSet<>();
    List<Raster> parts = new ArrayList<>();
    for (String name : names) {
      parts.add(opener.open(options.forPart(name, notices::add)));
    }
    if (parts.isEmpty() || (!several && parts.stream().anyMatch(part -> part.info().bands() > 1))) {
      return opener.open(options);
    }
    ImageInfo first = parts.get(0).info();
    if (parts.stream()
        .anyMatch(
            part ->
                part.info().lines() != first.lines() || part.info().samples() != first.samples())) {
      throw file.refuse(
          "the variables "
              + String.join(", ", names)
              + " differ in size, so they make no image. Name those on one grid");
    }
    notices.forEach(options.notices());
    if (!parts.stream().allMatch(part -> part.info().wavelengths().known())) {
      double[] centres =
          BandNames.wavelengths(
                  file, names.stream().map(Variables::last).toList(), options.notices())
              .centres();
      for (int i = 0; i < centres.length && parts.get(i).info().bands() == 1; i++) {
        parts.set(
            i,
            new DescribedRaster(
                parts.get(i).info().with(Wavelengths.of(new double[] {centres[i]})), parts.get(i)));
      }
    }
    List<Raster> ordered = wanted.contains(",") ? parts : BandOrder.sorted(parts);
    Raster joined = JoinedRaster.of(ordered, JoinedRaster.bandsOf(ordered));
    if (!wanted.contains(",")) {
      options.note(
          "variable",
          "Reading the variables "
              + Words.listed(joined.info().bandNames(), 16)
              + " of "
              + file.name()
              + " as bands; --variable lists others.");
    }
    return new DescribedRaster(
        joined.info().named(first.format().replaceFirst(",.*", ", " + names.size() + " variables")),
        joined);
  }

  private static String last(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** A pattern takes its matches in the order of their numbers. */
  private static List<String> listed(Location file, List<NamedArray> arrays, String wanted) {
    List<String> names = new ArrayList<>();
    for (String part : wanted.split(",", -1)) {
      String name = part.strip().replaceFirst("^/", "");

      List<String> matches =
          arrays.stream()
              .filter(NamedArray::isMatrixOrCube)
              .map(NamedArray::name)
              .filter(path -> FilenameUtils.wildcardMatch(path, name))
              .sorted(
                  Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
              .toList();
      names.addAll(
          matches.isEmpty()
              ? List.of(
                  NamedArray.choose(file, arrays, name.isEmpty() ? wanted : name, "--variable")
                      .name())
              : matches);
    }
    return names.stream().distinct().toList();
  }

  /**
   * Those of the largest arrays that are named as the bands of one sensor; none if that is not
   * clear.
   */
  private static List<String> family(List<NamedArray> arrays) {
    double size = arrays.stream().mapToDouble(NamedArray::size).max().orElse(0);
    List<String> names =
        arrays.stream()
            .filter(array -> array.isMatrixOrCube() && array.size() == size)
            .map(NamedArray::name)
            .toList();
    Map<String, List<String>> families =
        names.stream()
            .collect(
                Collectors.groupingBy(
                    name -> {
                      String key = BandName.key(last(name));
                      return BandName.isCode(key)
                          ? "codes"
                          : BandName.isColour(key)
                              ? "colours"
                              : name.matches(".*[_ ]\\d{3,4}(\\.\\d+)?")
                                  ? name.replaceFirst("[\\d.]+$", "")
                                  : "";
                    }));
    families
        .entrySet()
        .removeIf(family -> family.getKey().isEmpty() || family.getValue().size() < LEAST_BANDS);
    return families
        .getOrDefault(
            SURFACE, families.size() == 1 ? List.copyOf(families.values()).get(0) : List.of())
        .stream()
        .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
        .toList();
  }
}
