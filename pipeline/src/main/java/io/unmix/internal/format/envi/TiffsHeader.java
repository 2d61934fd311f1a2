package io.unmix.internal.format.envi;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.sidecar.Description;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The ENVI header that ENVI and several providers put beside a TIFF file. */
public final class TiffsHeader {
  /** Wavelengths that differ by less than this part are the same ones. */
  private static final double ROUNDING = 0.01;

  private TiffsHeader() {}

  /** The TIFF file that a header, or a data file under any name, stands for. */
  public static Optional<Location> tiffOf(Location file) throws IOException {
    Neighbours neighbours = Neighbours.of(file, notice -> {});
    if (!EnviFiles.isHeader(file)) {
      return isTiff(file) && saysTiff(EnviFiles.of(file).orElseThrow().header())
          ? Optional.of(file)
          : Optional.empty();
    }
    String stem = neighbours.stem();
    Optional<Location> tiff =
        stem.matches("(?i).*\\.tiff?")
            ? neighbours.find(stem)
            : neighbours.find(stem + ".tif", stem + ".tiff");
    if (saysTiff(file) && tiff.isEmpty()) {
      tiff = EnviFiles.flatData(file).stream().findFirst();
    }
    return tiff.isPresent()
            && isTiff(tiff.get())
            && EnviHeader.find(file).isPresent()
            && belongs(file, tiff.get())
        ? tiff
        : Optional.empty();
  }

  private static boolean isTiff(Location file) throws IOException {
    return new String(file.head(4), StandardCharsets.ISO_8859_1).matches("II[*+]\0|MM\0[*+]");
  }

  private static boolean saysTiff(Location header) throws IOException {
    return EnviHeader.find(header)
        .filter(found -> found.text("file type", "").matches("(?i).*tiff?.*"))
        .isPresent();
  }

  /** A header beside both x.img and x.tif is that of x.img, unless it says otherwise. */
  private static boolean belongs(Location header, Location tiff) throws IOException {
    Optional<EnviHeader> fields = EnviHeader.find(header);
    if (fields.isEmpty() || saysTiff(header)) {
      return true;
    }
    double values =
        fields.get().number("lines", 1)
            * fields.get().number("samples", 1)
            * fields.get().number("bands", 1);
    for (Location other : EnviFiles.flatData(header)) {
      if (!other.equals(tiff) && other.isFile() && (double) other.length() >= values) {
        return false;
      }
    }
    return true;
  }

  /** The image with what its header adds, if it has one. */
  public static ImageInfo describe(ImageInfo info, Neighbours neighbours, Consumer<Notice> notices)
      throws IOException {
    Optional<Location> file =
        neighbours.find(info.file().name() + ".hdr", neighbours.stem() + ".hdr");
    if (file.isEmpty()) {
      return info;
    }
    Optional<EnviHeader> found = EnviHeader.find(file.get());
    if (found.isEmpty() || !belongs(file.get(), info.file())) {
      notices.accept(
          Notice.note(
              "header-ignored",
              file.get().name()
                  + " is not an ENVI header of "
                  + info.file().name()
                  + ", so it is not used for it."));
      return info;
    }
    EnviHeader header = found.get();
    String name = header.file().name();
    if (header.integer("bands", info.bands()) != info.bands()
        || header.integer("lines", info.lines()) != info.lines()
        || header.integer("samples", info.samples()) != info.samples()) {
      notices.accept(
          Notice.note(
              "header-ignored", name + " describes an image of another size, so it is ignored."));
      return info;
    }
    EnviImage image = new EnviImage(new EnviFiles(header.file(), info.file()), notices);
    boolean sameValues =
        header.raw("data type").isEmpty() || image.type().integral() == info.type().integral();
    Calibration calibration = image.calibration(info.bands());
    if (!sameValues && calibration.scaled()) {
      notices.accept(
          Notice.note(
              "header-scale-ignored",
              name
                  + " describes another data type than that of "
                  + info.file().name()
                  + ", so its scale is not applied."));
    }
    boolean scales = sameValues && calibration.scaled();
    Wavelengths wavelengths = wavelengths(image, info);
    ImageInfo described =
        new Description(
                header.file(),
                wavelengths,
                scales ? calibration.gains() : new double[0],
                scales ? calibration.offsets() : new double[0],
                IntStream.range(0, info.bands())
                    .mapToDouble(b -> calibration.good()[b] ? 1 : 0)
                    .toArray(),
                DoubleStream.generate(calibration::noData).limit(info.bands()).toArray())
            .under(info.with(Wavelengths.NONE))
            .withFiles(List.of(header.file()));
    return MapGrid.of(info.georeference()).isEmpty() && image.georeference().known()
        ? described.with(image.georeference())
        : described;
  }

  /** The header's, unless it has nothing to add. */
  private static Wavelengths wavelengths(EnviImage image, ImageInfo info) {
    Wavelengths wavelengths = image.wavelengths(info.bands());
    double[] listed = wavelengths.inNanometres().centres();
    double[] own = info.wavelengths().inNanometres().centres();
    if (listed.length == own.length
        && IntStream.range(0, own.length)
            .anyMatch(b -> Math.abs(own[b] / listed[b] - 1) > ROUNDING)) {
      throw image
          .header()
          .refuse(
              "it gives other wavelengths than "
                  + info.file().name()
                  + ". Move it away, or correct it; --wavelengths can then still name it");
    }
    return wavelengths.widths().length == 0 && own.length > 0 ? info.wavelengths() : wavelengths;
  }
}
