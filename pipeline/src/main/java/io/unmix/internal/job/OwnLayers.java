package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.product.Missions;
import io.unmix.internal.format.product.QualityLayer;
import io.unmix.internal.format.product.SceneName;
import io.unmix.internal.format.sidecar.Neighbours;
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

/**
 * Finds the quality layers of an image: among its bands, the variables of its file and the files of
 * its stack, and else among the files beside it that are named as its scene.
 */
record OwnLayers(Raster image, Consumer<Notice> notices) {
  /** A band or a variable of such a name says which pixels are bad, whoever wrote it. */
  private static final Pattern FLAGS =
      Pattern.compile(
          "(?i)(.*/)?((clouds?|cld)([ _-]?(mask|flags?))?|clm|qa|qc|(qa|qc|quality)[ _-]?(flags?|band|mask)|quality)");

  /** A file that may be a layer of the scene. */
  private record Candidate(Location file, Optional<QualityLayer> kind, int distance) {}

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
        if (!settled.contains(candidate.kind)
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

  /** The bands and layers that are named as flags, and whose codes are unknown. */
  List<Layer> unknown() {
    ImageInfo info = image.info();
    return Stream.concat(
            IntStream.range(0, info.bandNames().size())
                .filter(band -> flags(info.bandNames().get(band)))
                .mapToObj(band -> Layer.at(image, band)),
            info.layers().stream()
                .filter(layer -> flags(layer.name()))
                .map(this::open)
                .filter(
                    layer -> layer.info().bands() == 1 && layer.info().pixels() == info.pixels())
                .map(layer -> Layer.at(layer, 0)))
        .toList();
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
    for (Location directory : Missions.directoriesOf(part)) {
      List<String> names =
          listings.computeIfAbsent(
              directory, key -> Neighbours.of(key.child("-"), notice -> {}).names());
      for (String name : names) {
        SceneName scene = SceneName.of(name, emit).filter(OwnLayers::isApplied).orElse(null);
        int distance = scene == null ? -1 : scene.distanceFrom(words).orElse(-1);
        if (scene != null
            && (distance == 0
                || (distance > 0 && (scene.isIdentified() || !scene.hasImageAmong(names))))) {
          found.add(new Candidate(directory.child(name), scene.kind(), distance));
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
