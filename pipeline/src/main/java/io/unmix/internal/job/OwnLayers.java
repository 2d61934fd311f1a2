package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.Regridded;
import io.unmix.internal.format.product.Catalogue;
import io.unmix.internal.format.product.QualityLayer;
import io.unmix.internal.format.product.SceneName;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SeveralSteps;
import io.unmix.internal.storage.Location;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the quality layers of an image: among its bands, the variables of its file and the files of
 * its stack, and else among the files beside it that are named as its scene.
 */
record OwnLayers(Raster image, Consumer<Notice> notices) {
  /** A band or a variable of such a name says which pixels are bad, whoever wrote it. */
  private static final Pattern FLAGS =
      Pattern.compile(
          "(?i)(.*/)?((clouds?|cld)([ _-]?(mask|flags?|prob\\w*))?|cl[mp]|cs_cdf|msk_cldprb|qa|qc|(qa|qc|quality|l2)[ _-]?(flags?|band|mask)|quality|state_1km|sur_refl_state\\w*)");

  /**
   * A file that may be a layer of the scene.
   *
   * @param sure whether no other scene beside it has as good a claim
   */
  private record Candidate(
      Location file, Optional<QualityLayer> kind, int distance, boolean sure) {}

  /** Those that are applied without being asked for, in the order of their table. */
  List<Layer> find() {
    List<Layer> layers = new ArrayList<>(inside(image));
    layers.removeIf(layer -> !layer.isAlwaysApplied());
    List<Optional<QualityLayer>> present = layers.stream().map(Layer::kind).toList();
    Map<Location, List<Layer>> opened = new LinkedHashMap<>();
    Map<Location, List<String>> listings = new HashMap<>();
    for (Location part : image.info().files()) {
      Set<Optional<QualityLayer>> settled = new HashSet<>(present);
      for (Candidate candidate : beside(part, listings)) {
        if (candidate.sure
            && !settled.contains(candidate.kind)
            && !image.info().files().contains(candidate.file)
            && !opened
                .computeIfAbsent(
                    candidate.file,
                    file -> applied(Layer.in(open(new ImageInfo.Layer(file, "")), file.name())))
                .isEmpty()) {
          settled.add(candidate.kind);
        }
      }
    }
    opened.values().forEach(layers::addAll);
    layers.sort(
        Comparator.comparingInt(layer -> QualityLayer.ALL.indexOf(layer.kind().orElseThrow())));
    return layers;
  }

  /** The recognized layers among the bands and the layers of this image or of a mask. */
  List<Layer> inside(Raster holder) {
    List<Layer> layers = new ArrayList<>(Layer.in(holder, ""));
    for (ImageInfo.Layer layer : holder.info().layers()) {
      if (QualityLayer.named(layer.name())
              .filter(kind -> kind.use() != QualityLayer.Use.NEVER)
              .isPresent()
          && layers.stream().noneMatch(own -> layer.name().equals(own.name()))) {
        layers.addAll(Layer.in(open(layer), layer.name()));
      }
    }
    return layers;
  }

  /** Of the layers in one file, those that are always applied, or else any. */
  static List<Layer> applied(List<Layer> layers) {
    return layers.stream().anyMatch(Layer::isAlwaysApplied)
        ? layers.stream().filter(Layer::isAlwaysApplied).toList()
        : layers;
  }

  /**
   * For an image without any known layer: the bands, layers and files that are named as its flags.
   * Refuses a file that may as well be another scene's.
   *
   * @param given the user's mask, which is not among them
   */
  List<Layer> unknown(@Nullable Location given) {
    ImageInfo info = image.info();
    List<ImageInfo.Layer> named =
        new ArrayList<>(info.layers().stream().filter(layer -> flags(layer.name())).toList());
    for (Candidate candidate : beside(info.file(), new HashMap<>())) {
      if (!candidate.sure && !candidate.file.equals(given)) {
        throw candidate.file.refuse(
            "by its name this may be the quality layer of "
                + info.file().name()
                + ", or of another image beside it. Give it as --mask, or give --no-mask");
      }
      candidate.kind.ifPresent(any -> named.add(new ImageInfo.Layer(candidate.file, "")));
    }
    List<String> names = info.bandNames();
    return Stream.concat(
            IntStream.range(0, names.size())
                .filter(band -> flags(names.get(band)) || names.get(band).equalsIgnoreCase("mask"))
                .mapToObj(band -> Layer.at(image, band)),
            named.stream()
                .distinct()
                .filter(layer -> !layer.file().equals(given))
                .map(layer -> new Layer(open(layer), new int[1], layer.name(), Optional.empty()))
                .filter(
                    layer ->
                        layer.image().info().bands() == 1
                            && (layer.image().info().pixels() == info.pixels()
                                || covers(layer.image()))))
        .toList();
  }

  private boolean covers(Raster layer) {
    ImageInfo info = image.info();
    return MapGrid.of(info.georeference())
        .flatMap(grid -> Regridded.onto(layer, grid, info.lines(), info.samples()))
        .isPresent();
  }

  private static boolean flags(String name) {
    return QualityLayer.named(name)
        .map(kind -> kind.use() == QualityLayer.Use.ALWAYS)
        .orElseGet(() -> FLAGS.matcher(name).matches());
  }

  /** The files whose names belong to one of the image's, the nearest first. */
  private List<Candidate> beside(Location part, Map<Location, List<String>> listings) {
    if (!part.equals(image.info().file()) && !SceneName.isImage(part.name())) {
      return List.of();
    }
    boolean emit = image.info().format().startsWith("EMIT") || SceneName.isEmit(part.name());
    List<String> words = SceneName.words(part.name());
    List<Candidate> found = new ArrayList<>();
    for (Location directory : Catalogue.directoriesOf(part)) {
      List<String> names =
          listings.computeIfAbsent(
              directory, key -> Neighbours.of(key.child("-"), notice -> {}).names());
      for (String name : names) {
        SceneName scene = SceneName.of(name, emit).filter(OwnLayers::isApplied).orElse(null);
        int distance = scene == null ? -1 : scene.distanceFrom(words).orElse(-1);
        if (scene != null && distance >= 0) {
          int others =
              distance == 0 || scene.isIdentified()
                  ? Integer.MAX_VALUE
                  : scene.distanceFromOthers(names, words);
          if (distance <= others) {
            found.add(
                new Candidate(directory.child(name), scene.kind(), distance, distance < others));
          }
        }
      }
    }
    String resolution = part.name().replaceFirst("(?:.*(_\\d0m))?.*", "$1");
    found.sort(
        Comparator.comparing((Candidate each) -> each.file.name().matches("(?i).*\\.jp2"))
            .thenComparing(Candidate::distance)
            .thenComparing(each -> !each.file.name().contains(resolution)));
    return found;
  }

  private static boolean isApplied(SceneName name) {
    return name.kind().isEmpty() || name.kind().get().use() == QualityLayer.Use.ALWAYS;
  }

  /** Of a series of masks, the one of the image's step or date. */
  Raster open(ImageInfo.Layer layer) {
    Location file = layer.file();
    boolean same = file.equals(image.info().file());
    Consumer<Notice> heard = same ? notice -> {} : notices;
    try {
      return Formats.openImage(
          file, new ReadOptions(layer.variable(), ArrayLayout.PLANE, 1, heard));
    } catch (SeveralSteps series) {
      Acquisition when = image.info().acquisition();
      if (when.step() == 0 && when.date().isEmpty()) {
        throw file.refuse(
            layer.name()
                + " is a series of masks, and "
                + image.info().file().name()
                + " has no date to choose one by. Give the wanted mask alone as --mask, with --no-mask");
      }
      boolean dated = !same && !when.date().isEmpty() && series.labels().get(0).contains("-");
      return Formats.openImage(
          file,
          new ReadOptions(
              layer.variable(),
              ArrayLayout.PLANE,
              1,
              heard,
              dated ? when.date() : Integer.toString(when.step())));
    }
  }
}
