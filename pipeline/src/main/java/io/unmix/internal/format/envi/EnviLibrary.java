package io.unmix.internal.format.envi;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.FlatRaster;
import io.unmix.internal.format.csv.MetadataCsv;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.RasterCursor;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads ENVI spectral libraries, which hold one spectrum per line. */
public final class EnviLibrary {
  private EnviLibrary() {}

  /** Reads the library that a header or a data file belongs to. Bad bands become missing values. */
  public static Library read(Location file, Consumer<Notice> notices) throws IOException {
    EnviFiles files = EnviFiles.of(file).orElseThrow();
    EnviImage image = new EnviImage(files, notices);
    if (!image.isLibrary()) {
      throw file.refuse(
          "this is an ENVI image. A library's header says 'file type = ENVI Spectral Library'");
    }
    FlatRaster raster = image.raster();
    ImageInfo info = raster.info();
    if (info.bands() != 1 || info.samples() > Limits.BANDS) {
      throw file.refuse("a spectral library has one band and at most " + Limits.BANDS + " samples");
    }
    double[][] spectra =
        Products.unflatten(RasterCursor.readAll(raster)[0], info.lines(), info.samples());
    Calibration calibration = info.calibration();
    double noData = info.type().asStored(calibration.noData());
    for (double[] spectrum : spectra) {
      Arrays.setAll(
          spectrum,
          b ->
              spectrum[b] == noData || !calibration.good()[b]
                  ? Double.NaN
                  : spectrum[b] * calibration.gains()[b] + calibration.offsets()[b]);
    }
    List<String> names = image.header().items("spectra names");
    if (!names.isEmpty() && names.size() != spectra.length) {
      notices.accept(
          Notice.note(
              "names-ignored",
              file.name()
                  + " has "
                  + names.size()
                  + " names for "
                  + spectra.length
                  + " spectra; they are ignored."));
    }
    Library library =
        new Library(
            file,
            names.size() == spectra.length ? names : Endmembers.defaultNames(spectra.length),
            spectra,
            info.wavelengths(),
            new int[0],
            true);
    Optional<Location> table = table(files);
    return table.isEmpty()
        ? library
        : library.with(MetadataCsv.read(table.get(), library, notices));
  }

  /** The files that make up the library of a header or a data file. */
  public static List<Location> files(Location file) throws IOException {
    Optional<EnviFiles> files = EnviFiles.of(file);
    if (files.isEmpty()) {
      return List.of(file);
    }
    return Stream.concat(
            Stream.of(files.get().header(), files.get().data()), table(files.get()).stream())
        .toList();
  }

  /** The CSV file of the same name, in which EnMAP-Box and VIPER Tools keep the classes. */
  private static Optional<Location> table(EnviFiles files) throws IOException {
    Location directory = files.data().parent();
    String data = files.data().name();
    List<String> wanted = List.of(data.replaceFirst("\\.[^.]*$", "") + ".csv", data + ".csv");
    return directory.list().stream()
        .filter(name -> wanted.stream().anyMatch(name::equalsIgnoreCase))
        .findFirst()
        .map(directory::child);
  }
}
