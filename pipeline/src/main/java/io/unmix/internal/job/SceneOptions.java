package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.Stack;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.BandStack;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.product.Catalogue;
import io.unmix.internal.format.product.QualityLayer;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/**
 * Which part of a file is the scene.
 *
 * @param variable the array's name, or empty
 * @param axes the meaning of its axes, or empty
 * @param bands the bands to use, or empty for all
 * @param time one image of a series, or empty
 * @param resolution the pixel size at which bands are joined, or 0
 * @param stack whether the files are the bands of one image
 * @param orthorectify whether the maps are placed through the product's lookup table
 */
public record SceneOptions(
    String variable,
    String axes,
    String bands,
    String time,
    double resolution,
    Masks masks,
    Overrides overrides,
    boolean stack,
    boolean orthorectify) {
  public static final SceneOptions WHOLE =
      new SceneOptions("", "", "", "", 0, Masks.NONE, Overrides.NONE, false, false);

  /** These options for one image of a series, counted from 1; unchanged for 0. */
  public SceneOptions at(int step) {
    return step == 0
        ? this
        : new SceneOptions(
            variable,
            axes,
            bands,
            Integer.toString(step),
            resolution,
            masks,
            overrides,
            stack,
            orthorectify);
  }

  /** Opens the scene without reading its pixels. */
  public Scene open(Location file, int expectedBands, Consumer<Notice> notices) {
    return open(List.of(file), expectedBands, notices);
  }

  /** Opens the files of a stack, or one file. */
  public Scene open(List<Location> files, int expectedBands, Consumer<Notice> notices) {
    if (files.size() > 1 && !stack) {
      throw new BadInputException(
          "Give one image, or add --stack if these files are the bands of one image");
    }
    Stages aside = new Stages(notices::accept);
    ReadOptions options =
        new ReadOptions(variable, axes, expectedBands, aside::notice, time)
            .with(overrides.offset() != null, resolution);
    Raster raster =
        stack
            ? Stack.open(files, options, overrides.wavelengths())
            : Formats.openImage(files.get(0), options);
    if (!stack && axes.equals(ArrayLayout.PLANE) && raster.info().bands() > 1) {
      throw files
          .get(0)
          .refuse(
              "--axes "
                  + axes
                  + " does not fit an image of "
                  + raster.info().bands()
                  + " bands. Name the axis of the bands too");
    }
    if (resolution > 0 && !(Math.abs(BandStack.pixelSize(raster.info()) / resolution - 1) < 1e-6)) {
      throw raster
          .info()
          .file()
          .refuse(
              "--resolution applies to the band files of a product, a STAC Item or a stack on a map. Leave it out, or resample this image with gdalwarp");
    }
    if (!time.isEmpty() && raster.info().acquisition().step() == 0) {
      throw raster
          .info()
          .file()
          .refuse("it has no time axis, so --time cannot apply. Leave it out");
    }
    requireSpectra(raster.info());
    Raster described = Catalogue.describe(overrides.encodingOf(raster), notices);
    requireSettled(aside.notices(), described, expectedBands > 0);
    Raster mask = masks.open(described, notices);
    Raster image = overrides.applyTo(masks.withoutDefects(described, notices), options);
    if (stack) {
      Stack.requireOneScale(image);
    }
    ImageInfo info = placed(image.info(), notices);
    Scene whole =
        Scene.of(
            new DescribedRaster(mask == null ? info : info.withFiles(masks.ownFiles(mask)), image));
    return new Scene(
        whole.raster(),
        bands.isEmpty() ? spectral(whole, notices) : chosen(whole.info(), notices),
        whole.noData(),
        mask,
        new Scene.Choices(overrides.noData() == null, bands.isEmpty()));
  }

  /** Refuses an image whose metadata does not fit it, unless the job has no need of that part. */
  private void requireSettled(List<Notice> heard, Raster image, boolean paired) {
    ImageInfo info = image.info();
    if (paired
        && overrides.wavelengths() == null
        && !info.wavelengths().known()
        && !BandName.areBands(BandName.plain(info.bandNames()))) {
      refuseIfIgnored(heard, "wavelengths-ignored", "Correct it, or give --wavelengths");
    }
    if (bands.isEmpty()) {
      refuseIfIgnored(heard, "bad-bands-ignored", "Name the good ones with --bands");
    }
    if (heard.stream().anyMatch(notice -> notice.code().equals("header-scale-ignored"))
        && overrides.encodingOf(image).lacksScale(info)) {
      refuseIfIgnored(
          heard,
          "header-scale-ignored",
          "Its values seem to need one: give --scale and --offset, or --offset 0 to read them as they are");
    }
  }

  /** A reader sets aside what does not fit the image. Only a job knows whether it needs that. */
  private static void refuseIfIgnored(List<Notice> heard, String code, String remedy) {
    for (Notice notice : heard) {
      if (notice.code().equals(code)) {
        throw new BadInputException(notice.text() + " " + remedy);
      }
    }
  }

  /** A layer of several bands would pass for an image. */
  private static void requireSpectra(ImageInfo info) {
    if (info.bands() > 1
        && QualityLayer.named(info.file().name())
            .filter(kind -> kind.bandsAmong(info.bands()).length > 0)
            .isPresent()) {
      throw info.file()
          .refuse("this is a quality layer. Name the image beside it, which then finds it");
    }
  }

  private int[] chosen(ImageInfo info, Consumer<Notice> notices) {
    int[] wanted = BandRanges.parse(bands, info);
    int[] used = Arrays.stream(wanted).filter(band -> info.calibration().good()[band]).toArray();
    if (used.length < wanted.length) {
      notices.accept(
          Notice.note(
              "bad-bands",
              "Leaving out "
                  + (wanted.length - used.length)
                  + " of --bands, which the file marks as bad."));
    }
    return used;
  }

  /**
   * The good bands less those whose names give them another role, unless that would leave no
   * spectrum.
   */
  private static int[] spectral(Scene whole, Consumer<Notice> notices) {
    List<String> names = whole.info().bandNames();
    IntPredicate spectral =
        band -> names.isEmpty() || BandName.role(names.get(band)) == BandName.Role.SPECTRAL;
    int[] used = Arrays.stream(whole.bands()).filter(spectral).toArray();
    if (used.length < 2 || used.length == whole.bands().length) {
      return whole.bands();
    }
    notices.accept(
        Notice.note(
            "not-spectral",
            "Leaving out the bands that are not spectral: "
                + Arrays.stream(whole.bands())
                    .filter(spectral.negate())
                    .mapToObj(
                        band ->
                            names.get(band) + " (" + Words.of(BandName.role(names.get(band))) + ")")
                    .collect(Collectors.joining(", "))
                + ". --bands names the bands to use."));
    return used;
  }

  /** The image keeps its lookup table only if the maps are to go through it. */
  private ImageInfo placed(ImageInfo info, Consumer<Notice> notices) {
    Raster lookup = info.georeference().lookup();
    if (orthorectify && lookup == null) {
      throw info.file()
          .refuse(
              "it has no lookup table, such as EMIT's GLT, for --orthorectify to use. Leave that option out");
    }
    if (orthorectify || lookup == null) {
      return info;
    }
    notices.accept(
        Notice.note(
            "sensor-geometry",
            info.file().name()
                + " is in the sensor's geometry; --orthorectify places its maps through its lookup table."));
    return info.with(info.georeference().through(null));
  }
}
