package io.unmix.internal.format;

import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.JoinedRaster;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes one image of files that each hold some of its bands. */
public final class Stack {
  private static final Pattern SIDECAR =
      Pattern.compile("(?i).*\\.(xml|tfw|tifw|wld|prj|msk|ovr|stx|sta|enp)");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final int LISTED = 12;

  private Stack() {}

  /** Opens the files, or those that patterns match, and says in which order they are taken. */
  public static Raster open(List<Location> given, ReadOptions options) {
    return given.get(0).storage().listingOnce(() -> join(given, options));
  }

  private static Raster join(List<Location> given, ReadOptions options) {
    List<Raster> parts = new ArrayList<>();
    Set<Location> seen = new HashSet<>();
    Set<String> notices = new LinkedHashSet<>();
    for (Location file : ordered(given)) {
      // A pattern can match both the header and the data of one image.
      if (!seen.contains(file)) {
        Raster part =
            Formats.openBands(
                file, new ReadOptions(options.variable(), options.axes(), 0, notices::add));
        seen.addAll(part.info().files());
        parts.add(part);
      }
    }
    if (parts.size() < 2) {
      throw given
          .get(0)
          .refuse(
              "--stack joins several images, and this is the only one. Name the others too, or leave it out");
    }
    notices.stream().limit(LISTED).forEach(options.notices());
    ImageInfo placed =
        parts.stream()
            .map(Raster::info)
            .filter(info -> info.georeference().known())
            .findFirst()
            .orElse(parts.get(0).info());
    parts.forEach(part -> checkFit(part.info(), placed));
    Raster joined = JoinedRaster.of(parts, JoinedRaster.bandsOf(parts));
    options.notices().accept("Stacking the bands in this order: " + listed(parts) + ".");
    if (!joined.info().wavelengths().known()
        && parts.stream().anyMatch(part -> part.info().wavelengths().known())) {
      options
          .notices()
          .accept(
              "Only some of the stacked files give wavelengths, so none are used; --wavelengths gives them.");
    }
    if (parts.stream().map(part -> part.info().calibration().scaled()).distinct().count() > 1) {
      options
          .notices()
          .accept(
              Progress.WARNING
                  + "Only some of the stacked files give a scale, so the bands may be in different units.");
    }
    return new DescribedRaster(
        joined.info().named("Stack of " + parts.size() + " files").with(placed.georeference()),
        joined);
  }

  /** The given order, except that an alphabetical one, as a shell's, would put B10 before B2. */
  private static List<Location> ordered(List<Location> given) {
    List<Location> files = new ArrayList<>();
    for (Location each : given) {
      try {
        each.matches().stream().sorted(Comparator.comparing(Stack::byNumber)).forEach(files::add);
      } catch (IOException e) {
        throw each.refuse("cannot be read", e);
      }
    }
    files.removeIf(file -> files.size() > 1 && SIDECAR.matcher(file.name()).matches());
    List<String> names = files.stream().map(Location::toString).toList();
    List<String> collated =
        names.stream().map(name -> name.replaceAll("[\\W_]", "").toLowerCase(Locale.ROOT)).toList();
    if (Stream.of(names, collated).anyMatch(list -> list.equals(list.stream().sorted().toList()))) {
      // Only names that differ in nothing but their numbers change places.
      List<String> forms = names.stream().map(Stack::form).distinct().toList();
      Map<Location, Integer> kinds = new HashMap<>();
      files.forEach(file -> kinds.put(file, forms.indexOf(form(file.toString()))));
      files.sort(
          Comparator.<Location>comparingInt(file -> kinds.getOrDefault(file, 0))
              .thenComparing(Stack::byNumber));
    }
    return files;
  }

  /** A name without its numbers, which may end in a letter as Sentinel-2's B8A does. */
  private static String form(String name) {
    return name.replaceAll("\\d+[A-Za-z]?", "#").replaceFirst("\\.[^./]*$", "");
  }

  private static String byNumber(Location file) {
    return DIGITS
        .matcher(file.toString())
        .replaceAll(
            number -> "0".repeat(Math.max(0, 20 - number.group().length())) + number.group());
  }

  private static void checkFit(ImageInfo part, ImageInfo first) {
    if (part.lines() != first.lines() || part.samples() != first.samples()) {
      throw part.file()
          .refuse(
              Text.format(
                  "it has %d lines x %d samples, and %s has %d x %d. Leave it out of the stack, or resample it with gdalwarp",
                  part.lines(),
                  part.samples(),
                  first.file().name(),
                  first.lines(),
                  first.samples()));
    }
    Optional<MapGrid> grid = MapGrid.of(part.georeference());
    if (grid.isPresent()
        && !MapGrid.of(first.georeference())
            .orElse(grid.get())
            .matches(grid.get(), part.lines(), part.samples())) {
      throw part.file()
          .refuse(
              "it lies on another map grid than "
                  + first.file().name()
                  + ". Leave it out of the stack, or resample it with gdalwarp");
    }
  }

  private static String listed(List<Raster> parts) {
    List<String> names = parts.stream().map(part -> part.info().file().name()).toList();
    return names.size() <= LISTED
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, LISTED - 1)) + ", ..., " + names.get(names.size() - 1);
  }
}
