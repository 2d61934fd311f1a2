package io.unmix.internal.format;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.BandOrder;
import io.unmix.internal.format.array.BandStack;
import io.unmix.internal.format.array.JoinedRaster;
import io.unmix.internal.format.array.Probe;
import io.unmix.internal.format.product.Catalogue;
import io.unmix.internal.format.product.Encoding;
import io.unmix.internal.format.product.QualityLayer;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes one image of files that each hold some of its bands. */
public final class Stack {
  private static final Pattern SIDECAR =
      Pattern.compile("(?i).*\\.(xml|tfw|tifw|wld|prj|msk|ovr|stx|sta|enp)");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final int LISTED = 12;

  /** Bands of one scene are not so many times brighter than all the darker ones. */
  private static final double OTHER_SCALE = 30;

  private Stack() {}

  /**
   * Opens the files, or those that patterns match, and says in which order they are taken.
   *
   * @param wavelengths the user's list for the stack, if there is one
   */
  public static Raster open(
      List<Location> given, ReadOptions options, @Nullable Location wavelengths) {
    return given
        .get(0)
        .storage()
        .listingOnce(
            () -> {
              List<ImageInfo.Layer> layers = new ArrayList<>();
              List<Raster> parts = named(parts(given, options, layers));
              // A list that does not rise was written for the order of the files' names.
              boolean free =
                  isAlphabetical(given) && (wavelengths == null || rises(wavelengths, parts));
              List<Raster> ordered = free ? BandOrder.sorted(parts) : parts;
              options
                  .notices()
                  .accept(
                      Notice.note(
                          "stack-order",
                          "Stacking the bands in this order: " + listed(ordered) + "."));
              return BandStack.join(ordered, layers, options);
            });
  }

  /**
   * Bands are named as their product names them, or else by the words in which their files differ.
   */
  private static List<Raster> named(List<Raster> parts) {
    List<Raster> named = new ArrayList<>(BandOrder.named(parts));
    List<Optional<String>> bands =
        parts.stream()
            .map(
                part ->
                    Catalogue.bandIn(part.info().file()).filter(any -> part.info().bands() == 1))
            .toList();
    if (IntStream.range(0, parts.size())
        .allMatch(i -> bands.get(i).isPresent() || !BandOrder.isSpectral(named.get(i)))) {
      IntStream.range(0, parts.size())
          .forEach(
              i ->
                  bands
                      .get(i)
                      .ifPresent(name -> named.set(i, BandStack.called(name, parts.get(i)))));
    }
    return named;
  }

  private static boolean rises(Location list, List<Raster> parts) {
    double[] centres =
        WavelengthFile.read(list, JoinedRaster.of(parts, JoinedRaster.bandsOf(parts)).info())
            .wavelengths()
            .centres();
    return IntStream.range(1, centres.length)
        .allMatch(b -> centres[b] >= centres[b - 1] || centres[b] == centres[0]);
  }

  /** The images that hold bands. The quality layers among the files are added to the list. */
  private static List<Raster> parts(
      List<Location> given, ReadOptions options, List<ImageInfo.Layer> layers) {
    List<Raster> parts = new ArrayList<>();
    Set<Location> seen = new HashSet<>();
    Set<Notice> notices = new LinkedHashSet<>();
    for (Location file : ordered(given)) {
      // A pattern can match both the header and the data of one image.
      if (!seen.contains(file)) {
        Raster part = Formats.openImage(file, options.forPart(options.variable(), notices::add));
        seen.addAll(part.info().files());
        int bands = part.info().bands();
        if (QualityLayer.named(file.name())
            .filter(kind -> kind.bandsAmong(bands).length > 0)
            .isPresent()) {
          layers.add(new ImageInfo.Layer(file, ""));
        } else {
          parts.add(part);
          layers.addAll(part.info().layers());
        }
      }
    }
    if (parts.size() < 2) {
      throw given
          .get(0)
          .refuse(
              "--stack joins several images, and this is the only one. Name the others too, or leave it out");
    }
    notices.stream().limit(LISTED).forEach(options.notices());
    return parts;
  }

  /** Refuses a stack whose files differ in their type or scale, and are not in the same units. */
  public static void requireOneScale(Raster stack) {
    ImageInfo info = stack.info();
    Calibration own = info.calibration();
    int[] bands = Encoding.spectral(info);
    long unscaled = Arrays.stream(bands).filter(b -> own.gains()[b] == 1).count();
    if (unscaled == 0
        || (unscaled == bands.length && (stack.keepsType() || info.type() != SampleType.FLOAT64))) {
      return;
    }
    double[][] numbers = Probe.of(stack, number -> number > 0, bands);
    double[] levels =
        IntStream.range(0, bands.length)
            .filter(i -> numbers[i].length > 0)
            .mapToDouble(i -> numbers[i][numbers[i].length * 9 / 10] * own.gains()[bands[i]])
            .sorted()
            .toArray();
    for (int i = 1; i < levels.length; i++) {
      if (levels[i] > OTHER_SCALE * levels[i - 1]) {
        throw info.file()
            .refuse(
                "the stacked files are in different units: some bands are about "
                    + Words.rounded(levels[i], 2)
                    + ", and others "
                    + Words.rounded(levels[i - 1], 2)
                    + ". If all store the same numbers, give --scale and --offset; otherwise bring them to one scale");
      }
    }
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
    files.removeIf(
        file ->
            files.size() > 1
                && (SIDECAR.matcher(file.name()).matches() || Catalogue.named(file).isPresent()));
    List<String> names = files.stream().map(Location::toString).toList();
    if (isAlphabetical(files)) {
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

  /** Whether paths are in no order of the user's own: a pattern alone, or as a shell lists it. */
  private static boolean isAlphabetical(List<Location> paths) {
    List<String> names = paths.stream().map(Location::toString).toList();
    List<String> collated =
        names.stream().map(name -> name.replaceAll("[\\W_]", "").toLowerCase(Locale.ROOT)).toList();
    return Stream.of(names, collated)
        .anyMatch(list -> list.equals(list.stream().sorted().toList()));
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

  private static String listed(List<Raster> parts) {
    return Words.listed(parts.stream().map(part -> part.info().file().name()).toList());
  }
}
