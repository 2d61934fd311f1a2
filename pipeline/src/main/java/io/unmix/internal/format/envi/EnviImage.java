package io.unmix.internal.format.envi;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.BandNames;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.FlatRaster;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.array.Strides;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.format.sidecar.Sidecars;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.bands.SpectralUnit;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Opens a flat image under an ENVI or ESRI header, and interprets the fields of the former. */
public final class EnviImage {
  private static final Map<Long, SampleType> TYPES =
      Map.of(
          1L, SampleType.UINT8,
          2L, SampleType.INT16,
          3L, SampleType.INT32,
          4L, SampleType.FLOAT32,
          5L, SampleType.FLOAT64,
          12L, SampleType.UINT16,
          13L, SampleType.UINT32,
          14L, SampleType.INT64,
          15L, SampleType.UINT64);

  private static final List<String> GEOREFERENCE_KEYS =
      List.of("map info", "coordinate system string", "projection info", "geo points", "rpc info");

  /** Where a PCI file names its interleave; by pixel, it pads each line to whole blocks. */
  private static final int PCI_LAYOUT = 360;

  private static final int PCI_BLOCK = 512;

  private final EnviHeader header;
  private final Location data;
  private final Consumer<Notice> notices;

  EnviImage(EnviFiles files, Consumer<Notice> notices) throws IOException {
    header = EnviHeader.read(files.header());
    data = files.data();
    this.notices = notices;
  }

  /** Whether the file is a header, or has one beside it and is not named as text. */
  public static boolean claims(Head head) throws IOException {
    Location file = head.file();
    return !head.directory()
        && !file.name().matches("(?i).*\\.(csv|tsv|txt)")
        && (EnviFiles.isHeader(file) || EnviFiles.of(file).isPresent());
  }

  /** A raw file can begin with any four bytes, so short marks do not count under its names. */
  public static boolean claimsAsRaw(Head head) throws IOException {
    return head.file().name().matches("(?i)[^.]*|.*\\.(img|dat|raw|bin|bsq|bil|bip|sli)(\\.gz)?")
        && !head.startsWith("EHFA_HEADER")
        && claims(head);
  }

  /** Opens the image that a header or a data file belongs to. */
  public static Raster open(Location file, ReadOptions options) throws IOException {
    EnviFiles files = EnviFiles.of(file).orElseThrow();
    Optional<FlatRaster> esri = EsriImage.open(files, options.notices());
    EnviImage envi = esri.isPresent() ? null : new EnviImage(files, options.notices());
    FlatRaster flat = envi == null ? esri.orElseThrow() : envi.image(file, options);
    options.requireAxes(file, Interleave.axes(flat.strides()));
    Raster raster = envi != null && envi.isCompressed() ? GzipChunks.of(flat) : flat;
    Sidecars sidecars =
        new Sidecars(Neighbours.of(files.data(), options.notices()), options.notices());
    return new DescribedRaster(sidecars.completing(raster.info(), esri.isEmpty()), raster);
  }

  /** The wavelengths of a header alone, which needs no data file. */
  public static Wavelengths wavelengthsIn(Location header) throws IOException {
    EnviImage image = new EnviImage(new EnviFiles(header, header), notice -> {});
    int listed = image.header.numbers(image.centresKey()).length;
    return image.wavelengths(listed > 0 ? listed : image.header.items("band names").size());
  }

  private FlatRaster image(Location named, ReadOptions options) throws IOException {
    if (isLibrary()) {
      throw named.refuse("this is an ENVI spectral library, not an image. Give it as --endmembers");
    }
    return raster(options);
  }

  EnviHeader header() {
    return header;
  }

  /** A file that was inflated by hand may have kept its header. */
  private boolean isCompressed() throws IOException {
    return header.integer("file compression", 0) != 0 && GzipChunks.isGzip(data);
  }

  boolean isLibrary() {
    return header.text("file type", "").toLowerCase(Locale.ROOT).contains("library");
  }

  FlatRaster raster() throws IOException {
    return raster(ReadOptions.automatic(notices));
  }

  private FlatRaster raster(ReadOptions options) throws IOException {
    refuseUnsupported();
    long lines = header.integer("lines");
    long samples = header.integer("samples");
    long bands = header.integer("bands");
    Limits.checkShape(header.file(), lines, samples, bands);
    String interleave = interleave(bands == 1 || lines * samples == 1, options);
    if (!interleave.matches("BSQ|BIL|BIP")) {
      throw header.refuse("interleave must be bsq, bil or bip, got " + Text.quote(interleave));
    }
    Strides strides = Interleave.valueOf(interleave).strides(lines, samples, bands);
    // In a library the spectrum runs along the samples of the only band.
    int spectral = (int) (isLibrary() ? samples : bands);
    ImageInfo info =
        ImageInfo.of(
                "ENVI " + interleave,
                List.of(data, header.file()),
                (int) lines,
                (int) samples,
                (int) bands,
                type())
            .with(wavelengths(spectral))
            .with(calibration(spectral))
            .with(georeference())
            .withBandNames(header.items("band names"))
            .with(
                new Acquisition(Acquisition.dateIn(header.text("acquisition time", "")), 0, null));
    long order = header.integer("byte order", 0);
    if (order > 1) {
      throw header.refuse("byte order must be 0 or 1, got " + order);
    }
    FlatRaster raster =
        new FlatRaster(info, header.integer("header offset", 0), order == 1, strides);
    if (header.text("file type", "").matches("(?i).*pci.*")) {
      checkPci(raster);
    } else if (!isCompressed()) {
      new EnviFiles(header.file(), data).checkLength(raster);
    }
    return header.raw("byte order").isPresent()
        ? raster
        : ByteOrders.settled(
            raster,
            flat -> isCompressed() ? GzipChunks.of(flat) : flat,
            header.file(),
            "'byte order = 0' for little-endian numbers, or 1 for big-endian");
  }

  /** As the header states it, or else the options or the data file's extension. */
  private String interleave(boolean allAlike, ReadOptions options) {
    if (header.raw("interleave").isPresent() || allAlike) {
      return header.text("interleave", "bsq").toUpperCase(Locale.ROOT);
    }
    return Stream.of(Interleave.values())
        .filter(order -> options.ordersAxesAs(Interleave.axes(order.strides(2, 2, 2))))
        .findFirst()
        .or(() -> Interleave.named(data))
        .map(Interleave::name)
        .orElseThrow(
            () ->
                header.refuse(
                    "it gives no interleave. Add that line, or give --axes bands,lines,samples for bsq, lines,bands,samples for bil, or lines,samples,bands for bip"));
  }

  private void refuseUnsupported() throws IOException {
    String kind = header.text("file type", "");
    if (kind.matches("(?i).*(tiff|meta file|hdf|jpeg|nitf|erdas).*")) {
      throw header.refuse(
          "describes a file of type "
              + Text.quote(kind)
              + ", not flat data. Name that file itself if it is TIFF or HDF5, and else convert it with gdal_translate");
    }
    if (isCompressed() && isLibrary()) {
      throw data.refuse(
          "a compressed ENVI library is not supported. Decompress it and remove 'file compression' from the header");
    }
    for (String key : List.of("major frame offsets", "minor frame offsets")) {
      if (Arrays.stream(header.numbers(key)).anyMatch(offset -> offset != 0)) {
        throw header.refuse("'" + key + "' is not supported. Save the image without them");
      }
    }
  }

  SampleType type() {
    long code = header.integer("data type");
    SampleType type = TYPES.get(code);
    if (type == null) {
      throw header.refuse(
          "data type "
              + code
              + (code == 6 || code == 9 ? " (complex)" : "")
              + " is not supported. The real types are 1 to 5 and 12 to 15");
    }
    return type;
  }

  /** PCI Geomatics' files have a header of their own, and segments after the pixels. */
  private void checkPci(FlatRaster raster) throws IOException {
    String head = new String(data.head(PCI_LAYOUT + 8), StandardCharsets.ISO_8859_1);
    ImageInfo info = raster.info();
    long lineBytes = (long) info.samples() * info.bands() * info.type().bytes();
    if (head.startsWith("PCIDSK")
        && (raster.offset() == 0
            || head.startsWith("FILE", PCI_LAYOUT)
            || (head.startsWith("PIXEL", PCI_LAYOUT)
                && lineBytes % PCI_BLOCK != 0
                && data.length()
                    >= raster.offset() + (lineBytes / PCI_BLOCK + 1) * PCI_BLOCK * info.lines()))) {
      throw data.refuse(
          "the pixels of this PCI file are not stored flat, as its ENVI header has them. Convert it with gdal_translate -if PCIDSK");
    }
    raster.complete();
  }

  private String centresKey() {
    return header.raw("wavelength").isPresent() ? "wavelength" : "wavelengths";
  }

  Wavelengths wavelengths(int bands) {
    String unit = header.text("wavelength units", "");
    double[] centres = optionalList(centresKey(), bands);
    if (centres.length == 0 || unit.equalsIgnoreCase("index")) {
      List<String> names = header.items("band names");
      return names.size() == bands && !isLibrary()
          ? BandNames.wavelengths(header.file(), names, notices)
          : Wavelengths.NONE;
    }
    return SpectralUnit.of(
        centres, optionalList("fwhm", bands), unit.equalsIgnoreCase("unknown") ? "" : unit);
  }

  /** A list that the pixels can be read without. */
  private double[] optionalList(String key, int bands) {
    double[] values = header.numbers(key);
    if (values.length > 0
        && (values.length != bands || !Arrays.stream(values).allMatch(Double::isFinite))) {
      notices.accept(
          Notice.note(
              key.equals(centresKey()) ? "wavelengths-ignored" : "widths-ignored",
              header.file().name()
                  + " does not list one '"
                  + key
                  + "' for each of its "
                  + bands
                  + " bands; the list is ignored."));
      return new double[0];
    }
    return values;
  }

  /** A list that changes the pixels' values. */
  private double[] bandList(String key, int bands, double fallback) {
    double[] values = header.numbers(key);
    if (values.length == 0) {
      return DoubleStream.generate(() -> fallback).limit(bands).toArray();
    }
    if (values.length != bands || !Arrays.stream(values).allMatch(v -> Math.abs(v) < 1e30)) {
      throw header.refuse(
          "'"
              + key
              + "' must list "
              + bands
              + " finite numbers, one per band, and lists "
              + values.length
              + " values");
    }
    return values;
  }

  Calibration calibration(int bands) {
    double factor = header.number("reflectance scale factor", 1);
    // Some writers put 0 for "none".
    double scale = factor == 0 ? 1 : 1 / factor;
    if (!(scale > 1e-30 && scale < 1e30)) {
      throw header.refuse("reflectance scale factor must be positive, got " + factor);
    }
    return new Calibration(
            Spectra.scaled(bandList("data gain values", bands, 1), scale),
            Spectra.scaled(bandList("data offset values", bands, 0), scale),
            Calibration.none(bands).good(),
            header.number("data ignore value", Double.NaN))
        .withFlags(bandList("bbl", bands, 1));
  }

  Georeference georeference() {
    Map<String, String> fields = new TreeMap<>();
    GEOREFERENCE_KEYS.forEach(key -> header.raw(key).ifPresent(value -> fields.put(key, value)));
    return new Georeference(fields, Map.of());
  }
}
