package io.unmix.internal.format;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.csv.CsvImage;
import io.unmix.internal.format.csv.CsvLibrary;
import io.unmix.internal.format.csv.Workbook;
import io.unmix.internal.format.envi.EnviImage;
import io.unmix.internal.format.envi.EnviLibrary;
import io.unmix.internal.format.envi.TiffsHeader;
import io.unmix.internal.format.hdf.HdfView;
import io.unmix.internal.format.mat.MatImage;
import io.unmix.internal.format.mat.MatLibrary;
import io.unmix.internal.format.npy.NpyImage;
import io.unmix.internal.format.parquet.ParquetImage;
import io.unmix.internal.format.product.Catalogue;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.format.tiff.TiffFile;
import io.unmix.internal.format.zarr.ZarrImage;
import io.unmix.internal.library.Library;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Opens images of every format. */
public final class Formats {
  private static final Format ENVI =
      new Format(EnviImage::claims, Formats::underHeader)
          .withLibraries((file, variable, notices) -> EnviLibrary.read(file, notices));

  static final Format TEXT =
      new Format(TextImage::claims, TextImage::open).withLibraries(Formats::inTable);

  static final Format WORKBOOK =
      new Format(Workbook::claims, CsvImage::open).withLibraries(Formats::inTable);

  /** The first that claims a file gets it, so those with the surest marks come first. */
  private static final List<Format> ALL =
      List.of(
          new Format(head -> head.directory() && ZarrImage.recognizes(head.file()), ZarrImage::open)
              .withVariables(),
          new Format(HdfView::claims, Formats::inHdf)
              .withVariables()
              .withLibraries(ArrayLibrary::inHdf),
          new Format(NpyImage::claims, NpyImage::open).withLibraries(ArrayLibrary::inNumPy),
          new Format(EnviImage::claimsAsRaw, ENVI.images()).withLibraries(ENVI.libraries()),
          new Format(MatImage::claims, MatImage::open)
              .withVariables()
              .withLibraries(MatLibrary::read),
          new Format(TiffFile::claims, TiffFile::open),
          new Format(ParquetImage::claims, ParquetImage::open).withVariables(),
          new Format(
                  GeoJsonLibrary::claims,
                  (file, options) -> {
                    throw file.refuse(
                        "this is GeoJSON, and no image. Give a spectral library as --endmembers");
                  })
              .withLibraries((file, variable, notices) -> GeoJsonLibrary.read(file)),
          WORKBOOK,
          new Format(
              Unsupported::claims,
              Unsupported::open,
              (file, variable, notices) -> {
                throw Unsupported.refusal(file);
              },
              true),
          ENVI,
          TEXT);

  private Formats() {}

  /** Refuses a file that no format claims. */
  static Format of(Location file) throws IOException {
    Head head = Head.of(file);
    for (Format format : ALL) {
      if (format.claim().test(head)) {
        return format;
      }
    }
    // Reading a directory refuses it.
    throw file.refuse(
        file.head(1).length == 0
            ? "the file is empty"
            : "this is no TIFF, HDF5, MAT, NumPy, Parquet or text file, and it has no ENVI header (.hdr) beside it");
  }

  /** Reads what the file, and those that go with it, say about its image. */
  public static Raster openImage(Location named, ReadOptions options) {
    try {
      return Catalogue.open(named, options, Formats::openFile);
    } catch (IOException e) {
      throw named.refuse("cannot be read", e);
    }
  }

  private static Raster openFile(Location file, ReadOptions options) throws IOException {
    Format format = of(file);
    if (!options.variable().isEmpty() && !format.variables()) {
      throw file.refuse(
          "it holds one array, so --variable cannot apply. Leave it out; --bands chooses bands");
    }
    return format.images().open(file, options);
  }

  private static Library inTable(Location file, String sheet, Consumer<Notice> notices)
      throws IOException {
    return CsvLibrary.read(file, sheet, Optional.empty(), notices);
  }

  private static Raster inHdf(Location file, ReadOptions options) throws IOException {
    return HdfView.read(file, hdf -> Catalogue.open(hdf, options));
  }

  private static Raster underHeader(Location file, ReadOptions options) throws IOException {
    Optional<Location> tiff = TiffsHeader.tiffOf(file);
    if (tiff.isPresent()) {
      return TiffFile.open(tiff.get(), options);
    }
    Raster flat = EnviImage.open(file, options);
    return TiffFile.withMaskFile(
        flat, Neighbours.of(flat.info().file(), notice -> {}), options.notices());
  }

  /** Reads a whole library from a file that needs no further word. */
  public static Library readLibrary(Location file) {
    return Libraries.read(file);
  }

  /** Reads a whole library; {@code variable} names its array, or is empty. */
  public static Library readLibrary(Location file, String variable, Consumer<Notice> notices) {
    return Libraries.read(file, variable, notices);
  }
}
