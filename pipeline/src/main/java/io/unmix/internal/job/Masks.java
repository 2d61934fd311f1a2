package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.Flags;
import io.unmix.internal.format.array.MaskedRaster;
import io.unmix.internal.format.product.Inventory;
import io.unmix.internal.format.product.QualityLayer;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which pixels to leave out: those of the user's mask, and those that a product flags itself.
 *
 * @param file what {@code --mask} names
 * @param band the band or variable of that file, or without one of the image; empty for its own
 *     choice
 * @param flags how to decode that, or else the product's first layer; empty for their own codes
 * @param own whether the product's layers are applied
 */
public record Masks(@Nullable Location file, String band, Flags flags, boolean own) {
  public static final Masks NONE = new Masks(null, "", Flags.NONE, true);

  /** A one-band image on the scene's grid that is zero where pixels are left out; null for none. */
  @Nullable Raster open(Raster image, Consumer<Notice> notices) {
    OwnLayers finder = new OwnLayers(image, notices);
    List<Layer> found = own ? finder.find() : List.of();
    List<Layer> chosen = chosen(finder, found);
    // Where the user has named flags, those stand for whatever else the image may have.
    boolean settled =
        !own
            || !band.isEmpty()
            || (file != null && (!flags.isEmpty() || chosen.get(0).kind().isPresent()));
    if (!settled) {
      Inventory.requireLayers(
          image.info(), found.stream().flatMap(layer -> layer.kind().stream()).toList());
    }
    List<Raster> masks = new ArrayList<>();
    List<String> meanings = new ArrayList<>();
    for (Layer layer : chosen) {
      masks.add(layer.mask(flags));
      meanings.add(layer.label() + ": " + layer.meaning(flags));
    }
    for (Layer layer : found) {
      if (chosen.stream().noneMatch(other -> other.replaces(layer, image.info().file()))) {
        masks.add(layer.mask(Flags.NONE));
        meanings.add(layer.label() + ": " + layer.meaning(Flags.NONE));
      }
    }
    if (!masks.isEmpty()) {
      notices.accept(
          Notice.note(
              "masked",
              "Leaving out the pixels that are flagged by " + String.join("; ", meanings) + "."));
    }
    if (!settled && found.isEmpty() && flags.isEmpty()) {
      finder.unknown(file).forEach(layer -> masks.add(layer.requiringOneValue()));
      if (masks.isEmpty()
          && QualityLayer.ALL.stream()
              .anyMatch(kind -> image.info().format().startsWith(kind.provider()))) {
        notices.accept(
            Notice.note(
                "no-quality-layer",
                "No quality layer comes with "
                    + image.info().file().name()
                    + ", so no pixel is left out for cloud."));
      }
    }
    return masks.stream()
        .map(mask -> new MaskPlacement(mask.info().file(), image.info(), notices).place(mask))
        .reduce(
            (first, next) ->
                new MaskedRaster(
                    new DescribedRaster(first.info().withFiles(next.info().files()), first), next))
        .orElse(null);
  }

  /** The image without the single values that its product flags as defective. */
  Raster withoutDefects(Raster image, Consumer<Notice> notices) {
    Raster sound = image.info().acquisition().quality();
    if (!own || sound == null) {
      return image;
    }
    notices.accept(
        Notice.note(
            "masked",
            "The values that "
                + image.info().file().name()
                + " flags as invalid or saturated are missing."));
    return new MaskedRaster(image, sound);
  }

  /** The files of a mask that came with the image. The user's may be another image of a batch. */
  List<Location> ownFiles(Raster mask) {
    return mask.info().files().stream().filter(each -> !each.equals(file)).toList();
  }

  /** The layers that --mask, --mask-band, --mask-bits and --mask-values refer to. */
  private List<Layer> chosen(OwnLayers finder, List<Layer> found) {
    if (!band.isEmpty()) {
      return List.of(file == null ? ownBand(finder, found) : bandOf(finder, file));
    }
    if (file != null) {
      Raster mask = finder.open(new ImageInfo.Layer(file, ""));
      List<Layer> known = Layer.in(mask, file.name());
      known =
          OwnLayers.applied(
              known.isEmpty() && mask.info().bands() > 1 ? finder.inside(mask) : known);
      if (known.isEmpty() && mask.info().bands() > 1) {
        throw file.refuse(
            "a mask needs one band, and this has "
                + listed(mask.info())
                + ". Choose one with --mask-band");
      }
      return known.isEmpty()
          ? List.of(
              new Layer(
                  mask,
                  new int[1],
                  mask.info().bandNames().stream().findFirst().orElse(file.name()),
                  Optional.empty()))
          : flags.isEmpty() ? known : firstKind(known);
    }
    if (flags.isEmpty()) {
      return List.of();
    }
    List<Layer> layers = found.isEmpty() && own ? finder.unknown(null) : firstKind(found);
    if (layers.isEmpty() || (found.isEmpty() && layers.size() > 1)) {
      throw new BadInputException(
          "--mask-bits and --mask-values need a --mask, a --mask-band, or a product with a quality layer");
    }
    return layers;
  }

  private static List<Layer> firstKind(List<Layer> layers) {
    return layers.stream().filter(layer -> layer.kind().equals(layers.get(0).kind())).toList();
  }

  private Layer ownBand(OwnLayers finder, List<Layer> found) {
    List<Raster> holders = new ArrayList<>();
    found.forEach(layer -> holders.add(layer.image()));
    holders.add(finder.image());
    finder.image().info().layers().stream()
        .filter(layer -> names(layer.name()))
        .forEach(layer -> holders.add(0, finder.open(layer)));
    return holders.stream()
        .flatMap(holder -> among(holder).stream())
        .findFirst()
        .orElseThrow(() -> lacking(finder.image().info()));
  }

  private Layer bandOf(OwnLayers finder, Location mask) {
    Raster holder;
    try {
      holder = finder.open(new ImageInfo.Layer(mask, band));
    } catch (BadInputException noSuchVariable) {
      holder = finder.open(new ImageInfo.Layer(mask, ""));
    }
    ImageInfo info = holder.info();
    return among(holder).orElseThrow(() -> lacking(info));
  }

  private Optional<Layer> among(Raster holder) {
    List<String> names = holder.info().bandNames();
    return IntStream.range(0, holder.info().bands())
        .filter(
            b -> band.equals(Integer.toString(b + 1)) || (!names.isEmpty() && names(names.get(b))))
        .mapToObj(b -> Layer.at(holder, b))
        .findFirst();
  }

  private boolean names(String name) {
    return name.replaceFirst(".*/", "").strip().equalsIgnoreCase(band.replaceFirst(".*/", ""));
  }

  private BadInputException lacking(ImageInfo info) {
    return info.file().refuse("it has no band '" + band + "' for --mask-band, but " + listed(info));
  }

  private static String listed(ImageInfo info) {
    return info.bands()
        + " bands"
        + (info.bandNames().isEmpty()
            ? ", counted from 1"
            : ": " + Words.listed(info.bandNames(), 16));
  }
}
